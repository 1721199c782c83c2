/** Seeded operands that favour the places where arithmetic goes wrong, and floats as bits. */

import { Random } from "../../tests/support/random.ts";

export type Pair = readonly [number, number];

export class Operands extends Random {
  /** Every length is as likely as any other, and runs of equal bits are common. */
  integer(bits = 32): number {
    const sparse = this.next() & this.next() & this.next();
    const value = this.pick([this.next(), this.next(), sparse, ~0]) >>> 32 - bits >>>
      this.below(bits);
    return this.below(4) === 0 ? 2 ** bits - 1 - value : value;
  }

  /** Mostly of magnitudes near enough to one another that all their bits count in a sum. */
  float(): number {
    const exponent = this.below(4) === 0 ? this.below(256) : 114 + this.below(28);
    const fraction = this.below(2) ? this.next() >>> 9 : this.integer(23);
    return (this.below(2) << 31 | exponent << 23 | fraction) >>> 0;
  }

  between(low: number, high: number): number {
    return low + this.next() / 2 ** 32 * (high - low);
  }
}

export function integerEdges(bits: number): number[] {
  const powers = [0, 1, 4, 7, 8, 12, 15, 16, 23, 24, 28, 31, 32].filter((power) => power <= bits);
  const values = powers.flatMap((power) => [2 ** power - 1, 2 ** power, 2 ** power + 1]);
  return [...new Set([...values, 2 ** bits - 2].map((value) => value % 2 ** bits))];
}

export const FLOAT_EDGES = [0, 1, 2, 63, 64, 102, 103, 126, 127, 128, 150, 157, 158, 253, 254, 255]
  .flatMap((exponent) => [0, 1, 0x400000, 0x7FFFFF].map((fraction) => exponent << 23 | fraction))
  .flatMap((bits) => [bits, bits + 2 ** 31]);

export function allPairs(values: readonly number[]): Pair[] {
  return values.flatMap((a) => values.map((b): Pair => [a, b]));
}

export const NAN_BITS = 0x7FFFFFFF;

const view = new DataView(new ArrayBuffer(4));
const flush = (bits: number): number => (bits & 0x7F800000 ? bits : bits & 0x80000000) >>> 0;

/** Both conversions flush subnormals, as the library does. */
export function floatOf(bits: number): number {
  view.setUint32(0, flush(bits));
  return view.getFloat32(0);
}

export function bitsOf(number: number): number {
  view.setFloat32(0, number);
  return Number.isNaN(number) ? NAN_BITS : flush(view.getUint32(0));
}
