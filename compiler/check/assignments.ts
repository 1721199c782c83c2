/** Simple and compound assignment, `++` and `--`. */

import type { Location } from "../../base/source.ts";
import { type Checker, invalid, isInvalid } from "./checker.ts";
import { ASSIGNMENT, coerce, convert, expose } from "./conversions.ts";
import { constantOf } from "./fold.ts";
import { planOperation } from "./operators.ts";
import { valueOf } from "./places.ts";
import type { BinaryOp, Expression, Place } from "./tree.ts";
import {
  CONST,
  isBool,
  isComplete,
  isScalar,
  SIGNED_CHAR,
  sizeOf,
  spell,
  unqualified,
} from "./types.ts";

/** Operations whose low bits depend only on the low bits of the operands. */
const MODULAR: ReadonlySet<BinaryOp> = new Set(["add", "sub", "mul", "and", "or", "xor"]);

function modifiable(c: Checker, target: Expression, location: Location): Place | undefined {
  const { type } = target;
  if (isInvalid(target)) return undefined;
  if (type.kind === "array") {
    c.report(1153, location, "an array cannot be assigned to");
  } else if (target.kind !== "place" || target.temporary || !isComplete(type)) {
    c.report(1101, location, "only an object can be changed, and this is not one");
  } else {
    if (!(type.qualifiers & CONST)) return target;
    const text = `a '${spell(type)}' cannot be changed`;
    const { address } = target;
    // C18 does not notice that a member of a constant structure is constant.
    if (
      address.type.kind === "pointer" && address.type.target.kind === "record" &&
      address.type.target !== type
    ) {
      c.tolerate(1102, location, text);
      expose(address);
      return target;
    }
    c.report(1102, location, text);
  }
  return undefined;
}

export function assignment(
  c: Checker,
  operator: string,
  target: Expression,
  given: Expression,
  location: Location,
): Expression {
  const place = modifiable(c, target, location);
  if (!place || isInvalid(given)) return invalid(location);
  if (operator !== "=") return update(c, operator, place, given, false, location);
  const value = coerce(c, given, place.type, ASSIGNMENT);
  return { kind: "assign", type: unqualified(place.type), location, place, value };
}

export function increment(
  c: Checker,
  operator: string,
  target: Expression,
  postfix: boolean,
  location: Location,
): Expression {
  if (!isInvalid(target) && !isScalar(target.type)) {
    const text = `'${operator}' cannot take '${spell(target.type)}'`;
    return c.fail(operator === "++" ? 1147 : 1148, location, text);
  }
  const place = modifiable(c, target, location);
  if (!place) return invalid(location);
  // C18 keeps the old value in W, which for WREG itself is then the new one.
  const isW = place.address.kind === "address" && place.address.entity.name === "WREG";
  const givesOld = postfix && (c.dialect.iso || !isW);
  return update(c, operator[0], place, constantOf(1, SIGNED_CHAR, location), givesOld, location);
}

function update(
  c: Checker,
  operator: string,
  place: Place,
  given: Expression,
  postfix: boolean,
  location: Location,
): Expression {
  const operation = planOperation(c, operator, valueOf(c, place), given, location);
  if (!operation) return invalid(location);
  const type = unqualified(place.type);
  const { op } = operation;
  let { type: workType, right: operand } = operation;
  if (type.kind === "integer" && !isBool(type) && sizeOf(workType) > type.size) {
    if (MODULAR.has(op)) {
      workType = type;
      operand = convert(operand.kind === "convert" ? given : operand, type);
    } else if (op === "shl" || !type.signed && (op === "lshr" || op === "ashr")) {
      const shift = op === "shl" ? op : "lshr";
      return { kind: "update", type, location, place, op: shift, operand, workType: type, postfix };
    }
  }
  return { kind: "update", type, location, place, op, operand, workType, postfix };
}
