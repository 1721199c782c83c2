/** Makes operator nodes, folding those whose operands are constant. */

import type { Location } from "../../base/source.ts";
import { SMALLEST_NORMAL } from "../ir/evaluate.ts";
import type { BinaryOp, Comparison, Constant, Expression } from "./tree.ts";
import { INT, isBool, sizeOf, type Type, wrap } from "./types.ts";

type Operation<Result> = (a: number, b: number) => Result;

/** On the operands' values, which carry their signs. The caller wraps the result. */
const OPERATIONS: Readonly<Record<BinaryOp, Operation<number>>> = {
  add: (a, b) => a + b,
  offset: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: Math.imul,
  udiv: (a, b) => Math.trunc(a / b),
  sdiv: (a, b) => Math.trunc(a / b),
  urem: (a, b) => a % b,
  srem: (a, b) => a % b,
  qrem: (a, b) => a % b * Math.sign(b),
  and: (a, b) => a & b,
  or: (a, b) => a | b,
  xor: (a, b) => a ^ b,
  shl: (a, b) => b < 32 ? a << b : 0,
  lshr: (a, b) => b < 32 ? a >>> b : 0,
  ashr: (a, b) => a >> Math.min(b, 31),
  fadd: (a, b) => a + b,
  fsub: (a, b) => a - b,
  fmul: (a, b) => a * b,
  fdiv: (a, b) => a / b,
};

/** What ISO C does in place of C18's operation on a negative value. */
const ISO_OPERATIONS: Partial<Record<BinaryOp, BinaryOp>> = { lshr: "ashr", qrem: "srem" };

const RELATIONS: Readonly<Record<string, Operation<boolean>>> = {
  eq: (a, b) => a === b,
  ne: (a, b) => a !== b,
  lt: (a, b) => a < b,
  le: (a, b) => a <= b,
  gt: (a, b) => a > b,
  ge: (a, b) => a >= b,
};

export function relationHolds(op: Comparison, a: number, b: number): boolean {
  return RELATIONS[op.slice(-2)](a, b);
}

export function isDivision(op: BinaryOp): boolean {
  return /^[usq](div|rem)$/.test(op);
}

/** Rounds to single precision, in which subnormals are zero. */
export function floatValue(value: number): number {
  const rounded = Math.fround(value);
  return Math.abs(rounded) < SMALLEST_NORMAL ? rounded * 0 : rounded;
}

/** The bits of a constant, as an unsigned number. */
export function bitsOf({ type, value }: Constant): number {
  if (type.kind !== "float") return value >>> 0;
  return Number.isNaN(value) ? 0x7FFFFFFF : new Uint32Array(Float32Array.of(value).buffer)[0];
}

export function constantOf(
  value: number,
  type: Type,
  location: Location,
  isoValue?: number,
): Constant {
  return {
    kind: "constant",
    type,
    location,
    value,
    isoValue: isoValue === value ? undefined : isoValue,
  };
}

export function convertedValue(value: number, type: Type): number {
  if (type.kind === "float") return floatValue(value);
  return isBool(type) ? Number(value !== 0) : wrap(Math.trunc(value), type);
}

export function binaryNode(
  op: BinaryOp,
  left: Expression,
  right: Expression,
  type: Type,
  location: Location,
): Expression {
  if (
    left.kind !== "constant" || right.kind !== "constant" || right.value === 0 && isDivision(op)
  ) {
    return { kind: "binary", type, location, op, left, right };
  }
  if (type.kind === "float") {
    return constantOf(floatValue(OPERATIONS[op](left.value, right.value)), type, location);
  }
  const size = sizeOf(type);
  const first = op === "lshr" && left.value < 0 ? left.value + 256 ** size : left.value;
  const value = wrap(OPERATIONS[op](first, right.value), type);
  const isoFirst = left.isoValue ?? left.value;
  const isoOp = isoFirst < 0 || op === "qrem" ? ISO_OPERATIONS[op] ?? op : op;
  const isoValue = OPERATIONS[isoOp](isoFirst, right.isoValue ?? right.value);
  return constantOf(value, type, location, wrap(isoValue, size === 1 ? INT : type));
}
