/** Multiplication as a sum of the hardware's 8 by 8 bit products, leaving out those known to be 0. */

import type { Value } from "../../ir/ir.ts";
import { type Byte, CORE, isFile } from "../machine/files.ts";
import { add, logic, padded, subtract } from "./arithmetic.ts";
import type { Emitter } from "./emitter.ts";

/** A factor's bytes, and how many of them are not merely its sign. */
interface Factor {
  readonly bytes: readonly Byte[];
  readonly signedSize?: number;
}

export function factorOf(value: Value, bytes: readonly Byte[]): Factor {
  const isWidened = value.kind === "instruction" && value.op === "sext" && value.args[0].width >= 8;
  return { bytes, signedSize: isWidened ? value.args[0].width / 8 : undefined };
}

/** A negative factor is its low bytes less a power of two, which spares the products with its sign. */
export function multiply(out: Emitter, left: Factor, right: Factor): Byte[] {
  const [a, b] = [left, right].map(({ bytes }) =>
    bytes.length === 1 ? bytes : bytes.map((byte) => out.steady(byte))
  );
  const [lowA, lowB] = [
    padded(a.slice(0, left.signedSize), a.length),
    padded(b.slice(0, right.signedSize), b.length),
  ];
  const result = sumOfProducts(out, lowA, lowB);
  for (
    const [rank, factor, other] of [[left.signedSize, a, b], [right.signedSize, b, lowA]] as const
  ) {
    if (rank === undefined) continue;
    const excess = logic(out, "and", other.slice(0, a.length - rank), factor.slice(rank));
    result.splice(rank, Infinity, ...subtract(out, result.slice(rank), excess));
  }
  return result;
}

function sumOfProducts(out: Emitter, a: readonly Byte[], b: readonly Byte[]): Byte[] {
  const size = a.length;

  const terms = a.flatMap((x, i) =>
    b.slice(0, size - i).map((y, j) => ({ x, y, rank: i + j, even: i === j }))
  )
    .filter(({ x, y }) => x !== 0 && y !== 0);
  // Products of equal ranks do not overlap, so taking them first spares their additions.
  terms.sort((p, q) => Number(q.even) - Number(p.even));
  const reach = Math.min(size, a.findLastIndex(isNotZero) + b.findLastIndex(isNotZero) + 2);
  const sum = padded([], Math.max(reach, 0));
  for (const { x, y, rank } of terms) {
    const term = product(out, x, y, sum.length - rank);
    sum.splice(rank, Infinity, ...add(out, sum.slice(rank), term));
  }
  return padded(sum, size);
}

function isNotZero(byte: Byte): boolean {
  return byte !== 0;
}

/** At most `size` bytes of the product. */
function product(out: Emitter, x: Byte, y: Byte, size: number): Byte[] {
  if (x === 1 || y === 1) return [x === 1 ? y : x];
  const [factor, loaded] = !isFile(x) || isFile(y) && !out.justStored(y) ? [x, y] : [y, x];
  out.loadW(loaded);
  if (isFile(factor)) out.file("MULWF", factor);
  else out.literal("MULLW", factor);
  return [CORE.PRODL, CORE.PRODH].slice(0, size).map((byte) => out.copy(byte));
}
