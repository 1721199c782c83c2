/** Truth values: comparisons, `!`, `&&`, `||` and `?:`. */

import type { Location } from "../../base/source.ts";
import { type Checker, invalid, isInvalid } from "./checker.ts";
import { interchangeable } from "./compatibility.ts";
import { convert, isNullPointer, settle, suited } from "./conversions.ts";
import { constantOf, relationHolds } from "./fold.ts";
import { mayBeNegative } from "./operators.ts";
import type { Comparison, Expression } from "./tree.ts";
import {
  CONST,
  holds,
  integerType,
  isArithmetic,
  isBool,
  isScalar,
  isSigned,
  qualified,
  sizeOf,
  spaceOf,
  spell,
  type Type,
  UNSIGNED_CHAR,
  VOID,
  VOLATILE,
} from "./types.ts";

// deno-fmt-ignore
export const RELATION_NAMES: Readonly<Record<string, string>> = {
  "==": "eq", "!=": "ne", "<": "lt", "<=": "le", ">": "gt", ">=": "ge",
};

function comparisonOf(relation: string, type: Type): Comparison {
  if (type.kind === "float") return `f${relation}` as Comparison;
  if (relation === "eq" || relation === "ne") return relation;
  return `${isSigned(type) ? "s" : "u"}${relation}` as Comparison;
}

function truthConstant(c: Checker, value: boolean, location: Location): Expression {
  return constantOf(Number(value), c.dialect.smallType, location);
}

/** Whether a scalar is not zero. `code` is the error for anything else. */
export function truthOf(c: Checker, value: Expression, code: number): Expression {
  const { kind, type, location } = value;
  if (isInvalid(value) || kind === "compare" || kind === "not" || kind === "and" || kind === "or") {
    return value;
  }
  if (!isScalar(type)) return c.fail(code, location, `'${spell(type)}' is neither true nor false`);
  return compareNode(c, "ne", value, constantOf(0, type, location), location);
}

export function negation(c: Checker, value: Expression, location: Location): Expression {
  const operand = truthOf(c, value, 1122);
  if (operand.kind === "constant") return truthConstant(c, operand.value === 0, location);
  return isInvalid(operand) ? operand : { kind: "not", type: operand.type, location, operand };
}

export function logical(
  c: Checker,
  kind: "and" | "or",
  left: Expression,
  right: Expression,
  location: Location,
): Expression {
  const code = kind === "and" ? 1124 : 1123;
  const [first, second] = [truthOf(c, left, code), truthOf(c, right, code)];
  if (isInvalid(first) || isInvalid(second)) return invalid(location);
  if (first.kind === "constant") return (first.value !== 0) === (kind === "or") ? first : second;
  if (first.kind !== kind) return { kind, type: first.type, location, operands: [first, second] };
  first.operands.push(second);
  return first;
}

export function comparison(
  c: Checker,
  operator: string,
  left: Expression,
  right: Expression,
  location: Location,
): Expression {
  if (isInvalid(left) || isInvalid(right)) return invalid(location);
  const [a, b] = [left.type, right.type];
  const relation = RELATION_NAMES[operator];
  const both = (): string => `'${spell(a)}' is compared with '${spell(b)}'`;
  let type: Type;
  if (isArithmetic(a) && isArithmetic(b)) {
    type = c.dialect.commonType(a, b);
    if (type.kind === "float" && (relation === "eq" || relation === "ne")) {
      c.report(3000, location, "floating-point values are rarely exactly equal");
    } else if (type.kind === "integer" && !type.signed && [left, right].some(mayBeNegative)) {
      c.report(3002, location, `${both()}, as unsigned values`);
    }
  } else if ([a, b].every(({ kind }) => kind === "pointer" || kind === "integer")) {
    if (a.kind !== b.kind && !isNullPointer(a.kind === "integer" ? left : right)) {
      c.report(2054, location, `${both()} without a cast`);
    }
    if (left.kind === "address" && right.kind === "address" && left.entity === right.entity) {
      const op = comparisonOf(relation, a);
      return truthConstant(c, relationHolds(op, left.offset, right.offset), location);
    }
    type = sizeOf(a) > sizeOf(b) || sizeOf(a) === sizeOf(b) && a.kind === "pointer" ? a : b;
  } else {
    return c.fail(1128, location, `'${operator}' cannot take '${spell(a)}' and '${spell(b)}'`);
  }
  return compareNode(c, relation, settle(c, left, type), settle(c, right, type), location);
}

/** The operands have one type. */
function compareNode(
  c: Checker,
  relation: string,
  left: Expression,
  right: Expression,
  location: Location,
  workType = left.type,
): Expression {
  const op = comparisonOf(relation, left.type);
  if (left.kind === "constant" && right.kind === "constant") {
    return truthConstant(c, relationHolds(op, left.value, right.value), location);
  }
  const narrow = right.kind === "constant" && beforeWidening(left);
  if (narrow && holds(narrow.type, right.value)) {
    return compareNode(c, relation, narrow, convert(right, narrow.type), location, workType);
  }
  if (right.kind === "constant" && left.type.kind === "integer") {
    warnIfDecided(c, op, narrow ? narrow.type : left.type, right.value, location);
  }
  return { kind: "compare", type: c.dialect.smallType, location, op, left, right, workType };
}

/** The operand of a conversion between integers that changes no value. */
function beforeWidening(value: Expression): Expression | undefined {
  if (value.kind !== "convert") return undefined;
  const [from, to] = [value.operand.type, value.type];
  if (from.kind !== "integer" || to.kind !== "integer" || from.size >= to.size) return undefined;
  // As a byte, or the constant that it is compared with would become 0 or 1 to match.
  if (isBool(from)) return convert(value.operand, UNSIGNED_CHAR);
  return to.signed || !from.signed ? value.operand : undefined;
}

/** Warns of a comparison with `bound` that comes out the same for every value of `type`. */
function warnIfDecided(
  c: Checker,
  op: Comparison,
  type: Type,
  bound: number,
  location: Location,
): void {
  const count = 256 ** sizeOf(type);
  const lowest = isSigned(type) ? -count / 2 : 0;
  const always = relationHolds(op, lowest, bound);
  if (always !== relationHolds(op, lowest + count - 1, bound)) return;
  if (holds(type, bound) && always !== relationHolds(op, bound, bound)) return;
  const name = spell(integerType(sizeOf(type), isSigned(type)));
  c.report(always ? 2056 : 2055, location, `this is ${always} for every '${name}'`);
}

export function conditional(
  c: Checker,
  test: Expression,
  first: Expression,
  second: Expression,
  location: Location,
): Expression {
  if ([test, first, second].some(isInvalid)) return invalid(location);
  const [a, b] = [suited(c, first, second.type), suited(c, second, first.type)];
  const type = armsType(c, a, b, location);
  if (!type) {
    const text = `'?:' cannot choose between '${spell(a.type)}' and '${spell(b.type)}'`;
    return c.fail(1127, location, text);
  }
  const [ifTrue, ifFalse] = type.kind === "record"
    ? [a, b]
    : [a, b].map((arm) => settle(c, arm, type));
  if (test.kind === "constant") return test.value ? ifTrue : ifFalse;
  return { kind: "conditional", type, location, test, ifTrue, ifFalse };
}

function armsType(
  c: Checker,
  first: Expression,
  second: Expression,
  location: Location,
): Type | undefined {
  const [a, b] = [first.type, second.type];
  if (isArithmetic(a) && isArithmetic(b)) return c.dialect.commonType(a, b);
  if (a.kind === "void" || b.kind === "void") return VOID;
  if (a.kind === "record") return interchangeable(a, b) ? a : undefined;
  if (a.kind === "pointer" && isNullPointer(second)) return a;
  if (b.kind === "pointer" && isNullPointer(first)) return b;
  const mixture = (): string => `'?:' mixes '${spell(a)}' and '${spell(b)}'`;
  if (a.kind === "pointer" && b.kind === "pointer") {
    if (spaceOf(a.target) !== spaceOf(b.target)) c.report(2066, location, mixture());
    const chosen = b.size > a.size || b.size === a.size && b.target.kind === "void" ? b : a;
    const shared = (a.target.qualifiers | b.target.qualifiers) & (CONST | VOLATILE);
    return { ...chosen, target: qualified(chosen.target, shared) };
  }
  const pointer = [a, b].find(({ kind }) => kind === "pointer");
  if (!pointer || a.kind !== "integer" && b.kind !== "integer") return undefined;
  c.report(2054, location, mixture());
  return pointer;
}
