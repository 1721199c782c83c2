/** Tells from a bare image which instruction set its code was built for. */

import { targetOf } from "../../target/disassemble.ts";
import { decode } from "../../target/encoding.ts";
import type { Flash } from "./flash.ts";

/** Follows the code from the reset vector, as far as direct jumps and calls lead. */
export function usesExtendedSet(flash: Flash): boolean {
  const reached = new Set([0]);
  for (const address of reached) {
    const instruction = decode(flash.word(address), flash.word(address + 2), true);
    if (!instruction || address >= flash.bytes.length) continue;
    const { spec } = instruction;
    if (spec.extended) return true;
    const next = address + 2 * spec.words;
    reached.add(targetOf(instruction, address) ?? address);
    if (spec.flow === "skip") {
      reached.add(next + 2 * (decode(flash.word(next), 0, true)?.spec.words ?? 1));
    }
    if (spec.flow !== "jump" && spec.flow !== "return") reached.add(next);
  }
  return false;
}
