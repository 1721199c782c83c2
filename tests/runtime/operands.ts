/** Seeded operands that favour the places where arithmetic goes wrong, and floats as bits. */

import { Random } from "../support/random.ts";

export function randomSource(seed) {
  const random = new Random(seed);
  const word = () => random.next();
  const below = (limit) => random.below(limit);
  const pick = (items) => random.pick(items);
  /** Every length is as likely as any other, and runs of equal bits are common. */
  const integer = (bits = 32) => {
    const pattern = pick([word, word, word, () => word() & word() & word(), () => ~0])();
    const value = pattern >>> 32 - bits >>> below(bits);
    return below(4) === 0 ? 2 ** bits - 1 - value : value;
  };
  const float = () => {
    const exponent = below(4) === 0 ? below(256) : 114 + below(28);
    return (below(2) << 31 | exponent << 23 | (below(2) ? word() >>> 9 : integer(23))) >>> 0;
  };
  return { word, below, pick, integer, float };
}

export function integerEdges(bits) {
  const powers = [0, 1, 4, 7, 8, 12, 15, 16, 23, 24, 28, 31, 32].filter((power) => power <= bits);
  const values = powers.flatMap((power) => [2 ** power - 1, 2 ** power, 2 ** power + 1]);
  return [...new Set([...values, 2 ** bits - 2].map((value) => value % 2 ** bits))];
}

export const FLOAT_EDGES = [0, 1, 2, 63, 64, 102, 103, 126, 127, 128, 150, 157, 158, 253, 254, 255]
  .flatMap((exponent) => [0, 1, 0x400000, 0x7FFFFF].map((fraction) => exponent << 23 | fraction))
  .flatMap((bits) => [bits, bits + 2 ** 31]);

export function allPairs(values) {
  return values.flatMap((a) => values.map((b) => [a, b]));
}

export const NAN_BITS = 0x7FFFFFFF;

const view = new DataView(new ArrayBuffer(4));
const flush = (bits) => (bits & 0x7F800000 ? bits : bits & 0x80000000) >>> 0;

/** Both conversions flush subnormals, as the library does. */
export function floatOf(bits) {
  view.setUint32(0, flush(bits));
  return view.getFloat32(0);
}

export function bitsOf(number) {
  view.setFloat32(0, number);
  return Number.isNaN(number) ? NAN_BITS : flush(view.getUint32(0));
}
