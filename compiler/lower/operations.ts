/** Conversions, arithmetic and comparisons on values that have been computed. */

import { MAX_VALUE_SIZE } from "../check/dialect.ts";
import type { BinaryOp, Comparison } from "../check/tree.ts";
import { isBool, isSigned, sizeOf, type Type } from "../check/types.ts";
import type { Value, Width } from "../ir/ir.ts";
import { constant, undefinedValue, widthOf } from "../ir/values.ts";
import type { Builder } from "./builder.ts";

/** Whether values of a type stay in memory, being too large to travel as integers. */
export function isLarge(type: Type): boolean {
  return sizeOf(type) > MAX_VALUE_SIZE;
}

export function widthOfType(type: Type): Width {
  return isLarge(type) ? 0 : widthOf(sizeOf(type));
}

export function converted(b: Builder, value: Value, from: Type, to: Type): Value {
  const width = widthOfType(to);
  if (width === 0 || value.width === 0) return undefinedValue(width);
  if (isBool(to) && !isBool(from)) {
    const op = from.kind === "float" ? "fne" : "ne";
    return b.resize(compared(b, op, value, constant(value.width, 0)), width, false);
  }
  if (from.kind === "float") {
    return to.kind === "float" ? value : b.resize(b.pure("ftoi", 32, value), width, false);
  }
  if (to.kind !== "float") return b.resize(value, width, isSigned(from));
  return b.pure(isSigned(from) ? "itof" : "utof", 32, b.resize(value, 32, isSigned(from)));
}

export function operated(b: Builder, op: BinaryOp, left: Value, right: Value): Value {
  const { width } = left;
  if (op !== "qrem") return b.pure(op, width, left, right);
  // A negative divisor negates ISO C's remainder.
  const remainder = b.pure("srem", width, left, right);
  const sign = b.pure("ashr", width, right, constant(8, width - 1));
  return b.pure("sub", width, b.pure("xor", width, remainder, sign), sign);
}

export function compared(b: Builder, op: Comparison, left: Value, right: Value): Value {
  switch (op) {
    case "fgt":
      return b.pure("flt", 1, right, left);
    case "fge":
      return b.pure("fle", 1, right, left);
    case "fne":
      return inverted(b, b.pure("feq", 1, left, right));
    default:
      return b.pure(op, 1, left, right);
  }
}

export function inverted(b: Builder, truth: Value): Value {
  return b.pure("xor", 1, truth, constant(1, 1));
}
