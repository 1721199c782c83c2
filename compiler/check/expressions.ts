/** From an expression's syntax to its typed tree. */

import { type Location, stringBytes } from "../../base/source.ts";
import { didYouMean } from "../../base/suggest.ts";
import type * as Syntax from "../parse/syntax.ts";
import { isCoreRegister, predeclared } from "./assembly.ts";
import { assignment, increment } from "./assignments.ts";
import { checkCall } from "./calls.ts";
import { type Checker, invalid, isInvalid } from "./checker.ts";
import {
  comparison,
  conditional,
  logical,
  negation,
  RELATION_NAMES,
  truthOf,
} from "./conditions.ts";
import { cast, settle } from "./conversions.ts";
import { typeNameType } from "./declarators.ts";
import { constantOf } from "./fold.ts";
import { characterLiteral, numberLiteral, stringLiteral, stringLiteralBytes } from "./literals.ts";
import { compoundLiteral } from "./objects.ts";
import { arithmetic, unaryArithmetic } from "./operators.ts";
import { memberOf, placeOf, pointerAt, valueOf } from "./places.ts";
import type { Expression } from "./tree.ts";
import {
  holds,
  isComplete,
  LONG,
  type Member,
  type RecordType,
  sizeOf,
  spell,
  type Type,
  UNSIGNED_SHORT_LONG,
} from "./types.ts";

export function checkValue(c: Checker, syntax: Syntax.Expression): Expression {
  return valueOf(c, checkExpression(c, syntax));
}

/** The value of an integer constant expression. `code` is the error if it is not one. */
export function checkInteger(
  c: Checker,
  syntax: Syntax.Expression,
  what: string,
  code = 1219,
): number | undefined {
  const value = checkValue(c, syntax);
  if (value.kind === "constant" && value.type.kind === "integer") {
    if (value.isoValue !== undefined) settle(c, value, LONG);
    return value.value;
  }
  if (!isInvalid(value)) c.report(code, syntax.location, `${what} must be an integer constant`);
  return undefined;
}

/** The result may be a place. */
export function checkExpression(c: Checker, syntax: Syntax.Expression): Expression {
  const { location } = syntax;
  switch (syntax.kind) {
    case "name":
      return nameReference(c, syntax.text, location);
    case "number":
      return numberLiteral(c, syntax.text, location);
    case "character":
      return characterLiteral(c, syntax.text, location);
    case "string":
      return stringLiteral(c, stringLiteralBytes(c, syntax.pieces, location), location);
    case "unary":
      return unary(c, syntax.operator, checkExpression(c, syntax.operand), location);
    case "increment": {
      const target = checkExpression(c, syntax.operand);
      return increment(c, syntax.operator, target, syntax.postfix, location);
    }
    case "binary":
      return binaryChain(c, syntax);
    case "assignment": {
      const target = checkExpression(c, syntax.left);
      return assignment(c, syntax.operator, target, checkValue(c, syntax.right), location);
    }
    case "conditional": {
      const test = truthOf(c, checkValue(c, syntax.test), 1121);
      const ifTrue = checkValue(c, syntax.ifTrue);
      return conditional(c, test, ifTrue, checkValue(c, syntax.ifFalse), location);
    }
    case "cast": {
      const type = typeNameType(c, syntax.type);
      return cast(c, checkValue(c, syntax.operand), type, location);
    }
    case "sizeofType":
      return sizeConstant(c, typeNameType(c, syntax.type), location);
    case "sizeofValue":
      return sizeConstant(c, checkExpression(c, syntax.operand).type, location);
    case "index":
      return element(c, checkValue(c, syntax.array), checkValue(c, syntax.index), location);
    case "member":
      return memberAccess(c, syntax);
    case "call":
      return checkCall(c, syntax);
    case "compoundLiteral":
      return compoundLiteral(c, typeNameType(c, syntax.type), syntax.list);
  }
}

function nameReference(c: Checker, name: string, location: Location): Expression {
  const binding = c.lookUp(name);
  switch (binding?.kind) {
    case "enumerator":
      return constantOf(binding.value, c.dialect.enumeratorType(binding.value), location);
    case "function":
      binding.firstUse ??= location;
      return placeOf(c, binding, location);
    case "object":
      return placeOf(c, binding, location);
    case "typedef":
      c.reporter.syntaxError(location, `expected a value, but '${name}' is a type`);
      return invalid(location);
  }
  if (name === "__func__" && c.function) {
    return stringLiteral(c, stringBytes(`${c.function.entity.name}\0`), location);
  }
  // C18 declares the core's registers itself, and libraries that suit any part rely on it.
  if (isCoreRegister(name)) return placeOf(c, predeclared(c, name, location)!, location);
  c.undeclared(name, location, "value");
  return invalid(location);
}

function unary(c: Checker, operator: string, operand: Expression, location: Location): Expression {
  if (isInvalid(operand)) return invalid(location);
  if (operator === "&") {
    if (operand.kind !== "place") return c.fail(1101, location, "only an object has an address");
    if (operand.bits) return c.fail(1200, location, "a bit-field has no address");
    return pointerAt(c, operand.address, operand.type);
  }
  const value = valueOf(c, operand);
  if (operator === "!") return negation(c, value, location);
  return operator === "*"
    ? dereference(c, value, location)
    : unaryArithmetic(c, operator, value, location);
}

function dereference(c: Checker, address: Expression, location: Location): Expression {
  const { type } = address;
  if (isInvalid(address)) return address;
  if (type.kind !== "pointer") return c.fail(1130, location, `'${spell(type)}' is not a pointer`);
  if (type.target.kind === "void" && !c.dialect.iso) {
    return c.fail(1201, location, "a pointer to void must be cast before it is followed");
  }
  return { kind: "place", type: type.target, location, address };
}

function element(c: Checker, array: Expression, index: Expression, location: Location): Expression {
  if (isInvalid(array) || isInvalid(index)) return invalid(location);
  const kinds = [array.type.kind, index.type.kind];
  if (!kinds.includes("pointer") || !kinds.includes("integer")) {
    const text = `'${spell(array.type)}' cannot be indexed by '${spell(index.type)}'`;
    return c.fail(1129, location, text);
  }
  return dereference(c, arithmetic(c, "+", array, index, location), location);
}

/** Works up from the leftmost operand, so that a long chain needs no deep recursion. */
function binaryChain(c: Checker, last: Syntax.Binary): Expression {
  const chain: Syntax.Binary[] = [];
  let first: Syntax.Expression = last;
  for (; first.kind === "binary"; first = first.left) chain.push(first);
  return chain.reduceRight(
    (left, { operator, right, location }) =>
      binary(c, operator, left, checkValue(c, right), location),
    checkValue(c, first),
  );
}

function binary(
  c: Checker,
  operator: string,
  left: Expression,
  right: Expression,
  location: Location,
): Expression {
  if (operator === ",") {
    const effects = left.kind === "sequence" ? left.effects : [];
    effects.push(left.kind === "sequence" ? left.last : left);
    return { kind: "sequence", type: right.type, location, effects, last: right };
  }
  if (operator === "&&") return logical(c, "and", left, right, location);
  if (operator === "||") return logical(c, "or", left, right, location);
  return (operator in RELATION_NAMES ? comparison : arithmetic)(c, operator, left, right, location);
}

function sizeConstant(c: Checker, type: Type, location: Location): Expression {
  if (type.kind === "invalid") return invalid(location);
  if (!isComplete(type)) return c.fail(1165, location, `the size of '${spell(type)}' is not known`);
  const size = sizeOf(type);
  const { sizeType } = c.dialect;
  return constantOf(size, holds(sizeType, size) ? sizeType : UNSIGNED_SHORT_LONG, location);
}

function memberAccess(c: Checker, { record, arrow, name, location }: Syntax.Member): Expression {
  let whole = checkExpression(c, record);
  const isPointer = whole.type.kind === "pointer" || whole.type.kind === "array";
  if (isPointer) whole = valueOf(c, whole);
  const type = whole.type.kind === "pointer" ? whole.type.target : whole.type;
  if (type.kind === "invalid") return invalid(location);
  if (type.kind !== "record") {
    return c.fail(1151, location, `'${spell(type)}' is no structure or union, so has no '${name}'`);
  }
  if (isPointer && !arrow) c.report(2062, location, "'.' on a pointer is taken as '->'");
  if (!isPointer && arrow) c.report(2063, location, "'->' on a structure is taken as '.'");
  const member = findMember(c, type, name, location);
  if (!member) return invalid(location);
  return memberOf(c, isPointer ? dereference(c, whole, location) : whole, member, location);
}

export function findMember(
  c: Checker,
  { record }: RecordType,
  name: string,
  location: Location,
): Member | undefined {
  const member = record.members.get(name);
  if (member) return member;
  const owner = record.tag ? `'${record.kind} ${record.tag}'` : `this ${record.kind}`;
  if (record.complete) {
    const hint = didYouMean(name, record.members.keys());
    c.report(record.tag ? 1205 : 1206, location, `${owner} has no member '${name}'`, hint);
  } else {
    c.report(1207, location, `${owner} has not been defined, so has no member '${name}'`);
  }
  return undefined;
}
