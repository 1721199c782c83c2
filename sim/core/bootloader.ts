/** Lets an application that was linked to sit above a bootloader run without one. */

import { encode } from "../../target/encoding.ts";
import { INSTRUCTIONS } from "../../target/instructions.ts";
import { HIGH_VECTOR, LOW_VECTOR } from "../../target/memory_map.ts";
import type { Flash } from "./flash.ts";

/** Bootloaders fill whole erase blocks. */
const ALIGNMENT = 64;

/**
 * If flash is empty up to the start of a block, adds the jumps by which a bootloader passes on
 * reset and interrupts, and returns that address.
 */
export function forwardVectors(flash: Flash): number | undefined {
  const base = flash.bytes.findIndex((byte) => byte !== 0xFF);
  if (base <= 0 || base % ALIGNMENT !== 0) return undefined;
  for (const vector of [0, HIGH_VECTOR, LOW_VECTOR]) {
    const words = Uint16Array.from(encode(INSTRUCTIONS.GOTO, [(base + vector) / 2]));
    flash.bytes.set(new Uint8Array(words.buffer), vector);
  }
  return base;
}
