/** Pointers carry their bounds, so that the model can refuse one that strays. */

import { RELATIONS, Undefined } from "./dialect.ts";
import type { Pointer, Value } from "./memory.ts";
import type { Type } from "./types.ts";

/** A pointer that may range only over the part of `type` at `offset`. */
export function narrowed(place: Pointer, offset: number, { size }: Type): Pointer {
  const start = place.offset + offset;
  if (start + size > place.end) throw new Undefined("outside");
  return { storage: place.storage, offset: start, start, end: start + size };
}

export function operateOnPointer(
  operator: string,
  a: Pointer,
  b: Pointer | number,
  stride: number,
): Value {
  if (!a.storage) throw new Undefined("null");
  if (typeof b === "number") {
    if (operator in RELATIONS) throw new Undefined("null");
    const offset = a.offset + (operator === "-" ? -b : b) * stride;
    if (offset < a.start || offset > a.end) throw new Undefined("outside");
    return { ...a, offset };
  }
  if (a.storage === b.storage && (a.offset - b.offset) % stride === 0) {
    if (operator === "-") return (a.offset - b.offset) / stride;
    return Number(RELATIONS[operator](a.offset, b.offset));
  }
  const isApart = a.storage !== b.storage &&
    [a, b].every(({ storage, offset }) => storage.variable && offset < storage.cells.length);
  if (!isApart || operator !== "==" && operator !== "!=") throw new Undefined("unrelated");
  return Number(operator === "!=");
}
