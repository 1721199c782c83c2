/** Arithmetic on ranges of addresses. */

import { BANK_SIZE } from "./core_registers.ts";
import type { AddressRange } from "./object.ts";

export function lengthOf({ start, end }: AddressRange): number {
  return end - start;
}

export function totalLength(ranges: readonly AddressRange[]): number {
  return ranges.reduce((sum, range) => sum + lengthOf(range), 0);
}

export function contains(outer: AddressRange, inner: AddressRange): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

export function overlap(a: AddressRange, b: AddressRange): boolean {
  return Math.max(a.start, b.start) < Math.min(a.end, b.end);
}

/** The parts of `range` that lie outside `hole`. */
export function without<Range extends AddressRange>(range: Range, hole: AddressRange): Range[] {
  if (!overlap(range, hole)) return [range];
  return [{ ...range, end: hole.start }, { ...range, start: hole.end }]
    .filter(({ start, end }) => start < end);
}

/** The parts of `ranges` that lie outside every hole. */
export function withoutAll(
  ranges: readonly AddressRange[],
  holes: readonly AddressRange[],
): AddressRange[] {
  return holes.reduce<AddressRange[]>(
    (left, hole) => left.flatMap((range) => without(range, hole)),
    [...ranges],
  );
}

/** Ranges in address order, with those that touch or overlap made one. */
export function joined(ranges: readonly AddressRange[]): AddressRange[] {
  const runs: AddressRange[] = [];
  for (const { start, end } of ranges) {
    const last = runs.at(-1);
    if (last && start <= last.end) last.end = Math.max(last.end, end);
    else runs.push({ start, end });
  }
  return runs;
}

/** The ranges, cut at every bank boundary. */
export function byBank(ranges: readonly AddressRange[]): AddressRange[] {
  const pieces: AddressRange[] = [];
  for (let { start, end } of ranges) {
    while (start < end) {
      const boundary = start - start % BANK_SIZE + BANK_SIZE;
      pieces.push({ start, end: Math.min(end, boundary) });
      start = boundary;
    }
  }
  return pieces;
}
