/**
 * Keeps the least used locals in their slots where more are alive at once than there should be
 * temporaries. A lifetime is taken to run from a slot's first mention to its last.
 *
 * Needs: slots not yet promoted. Preserves: all code.
 */

import type { Func, Slot } from "../../ir/ir.ts";
import { forEachUser } from "../../ir/references.ts";
import { promotableSlots } from "./promote_slots.ts";

/**
 * Bytes that may be alive at once. A unit's temporaries must fit in access RAM. A program's may lie
 * anywhere, but allocating them takes time that grows with the square of their number.
 */
export const LARGEST_CROWD = { unit: 40, program: 128 };

interface Lifetime {
  readonly slot: Slot;
  readonly first: number;
  last: number;
  mentions: number;
}

export function thinCrowds(func: Func, largest: number): void {
  if (bytesIn(func.slots) <= largest) return;
  let alive: Lifetime[] = [];
  for (const lifetime of lifetimesOf(func)) {
    alive = [...alive.filter(({ last }) => last >= lifetime.first), lifetime];
    while (bytesIn(alive.map(({ slot }) => slot)) > largest) {
      alive.sort((a, b) => densityOf(b) - densityOf(a)).pop()!.slot.staysInMemory = true;
    }
  }
}

function bytesIn(slots: readonly Slot[]): number {
  return slots.reduce((sum, { size }) => sum + size, 0);
}

function densityOf({ slot, first, last, mentions }: Lifetime): number {
  return mentions / slot.size / (last - first + 1);
}

/** In the order in which they begin. */
function lifetimesOf(func: Func): Iterable<Lifetime> {
  const promotable = promotableSlots(func);
  const lifetimes = new Map<Slot, Lifetime>();
  let position = 0;
  const mention = (slot: Slot | undefined): void => {
    if (!slot || !promotable.has(slot)) return;
    const lifetime = lifetimes.get(slot) ?? { slot, first: position, last: 0, mentions: 0 };
    lifetime.last = position;
    lifetime.mentions++;
    lifetimes.set(slot, lifetime);
  };
  for (const { slot } of func.parameters) mention(slot);
  forEachUser(func, ({ args }) => {
    position++;
    for (const arg of args) if (arg.kind === "slot") mention(arg.slot);
  });
  return lifetimes.values();
}
