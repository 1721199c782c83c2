/** Orders routines so that as many calls as possible are within the reach of RCALL. */

import { reversePostorder } from "../../ir/cfg.ts";
import type { Op } from "../machine/ops.ts";
import type { Listing } from "./linearize.ts";

/** How far RCALL and BRA reach, in words, less a margin for what is not yet known. */
export const NEAR = 1000;
const ROUNDS = 4;

/** An op's length if its target, should it have one, is near. */
export function shortWords(op: Op): number {
  return !op.verbatim && (op.name === "CALL" || op.name === "GOTO") ? 1 : op.spec.words;
}

export function wordsOf({ ops }: Listing): number {
  return ops.reduce((sum, op) => sum + shortWords(op), 0);
}

interface Placed {
  readonly listing: Listing;
  readonly size: number;
  start: number;
  /** The calls that it makes or takes: the place within it, and the place at the other end. */
  readonly links: { own: number; other: Placed; offset: number }[];
}

export function orderByCalls(listings: readonly Listing[]): Listing[] {
  const byName = new Map<string, Placed>();
  for (const listing of listings) {
    byName.set(listing.name, { listing, size: wordsOf(listing), start: 0, links: [] });
  }
  const callees = new Map<Placed, Placed[]>();
  for (const caller of byName.values()) {
    let offset = 0;
    callees.set(caller, []);
    for (const op of caller.listing.ops) {
      const callee = typeof op.target === "string" ? byName.get(op.target) : undefined;
      if (callee && callee !== caller) {
        callees.get(caller)!.push(callee);
        caller.links.push({ own: offset, other: callee, offset: 0 });
        callee.links.push({ own: 0, other: caller, offset });
      }
      offset += shortWords(op);
    }
  }
  const called = new Set([...callees.values()].flat());
  const roots = [...byName.values()].sort((a, b) => Number(called.has(b)) - Number(called.has(a)));
  let order = reversePostorder(roots, (placed) => callees.get(placed)!);
  let best = { order, near: assignStarts(order) };
  const total = order.reduce((sum, { size }) => sum + size, 0);
  for (let round = 0; round < ROUNDS && total > NEAR; round++) {
    // Only some move in each round, so that the others are where the movers expect them.
    for (const phase of [0, 1, 2]) {
      const wanted = new Map<Placed, number>();
      for (const [index, placed] of order.entries()) {
        wanted.set(placed, (index + round) % 3 === phase ? bestStart(placed) : placed.start);
      }
      order = order.toSorted((a, b) => wanted.get(a)! + a.size / 2 - wanted.get(b)! - b.size / 2);
      const near = assignStarts(order);
      if (near > best.near) best = { order, near };
    }
  }
  return best.order.map(({ listing }) => listing);
}

/** Returns how many links are then near. */
function assignStarts(order: readonly Placed[]): number {
  let start = 0;
  for (const placed of order) {
    placed.start = start;
    start += placed.size;
  }
  return order.reduce((sum, placed) => sum + nearLinks(placed, placed.start), 0);
}

function nearLinks({ links }: Placed, start: number): number {
  return links.filter(({ own, other, offset }) =>
    Math.abs(start + own - other.start - offset) < NEAR
  ).length;
}

function bestStart(placed: Placed): number {
  if (placed.links.length === 0) return placed.start;
  const { centre, count } = densestWindow(
    placed.links.map(({ own, other, offset }) => other.start + offset - own).sort((a, b) => a - b),
  );
  return count > nearLinks(placed, placed.start) ? centre : placed.start;
}

/** The place that is near the most of these ascending positions, and the stretch of them. */
export function densestWindow(
  positions: readonly number[],
): { centre: number; first: number; count: number } {
  let best = { centre: 0, first: 0, count: 0 };
  for (let first = 0, last = 0; last < positions.length; last++) {
    while (positions[last] - positions[first] > 1.8 * NEAR) first++;
    if (last - first >= best.count) {
      best = { centre: (positions[first] + positions[last]) / 2, first, count: last - first + 1 };
    }
  }
  return best;
}
