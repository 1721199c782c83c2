/** Places and pointers: paths from a variable through arrays, records and pointers. */

import * as c from "../model/build.ts";
import type { Expression, Variable } from "../model/tree.ts";
import {
  type ArrayType,
  CHAR,
  isConstant,
  isInRom,
  isInteger,
  isRecord,
  membersOf,
  type PointerType,
  type Qualifier,
  type Type,
  U16,
  U8,
} from "../model/types.ts";
import { text } from "./constants.ts";
import { callGiving, integer } from "./expressions.ts";
import { choose, oneOf, type Scope } from "./scope.ts";

export interface Place<T extends Type = Type> {
  readonly node: Expression;
  readonly type: T;
  readonly qualifier: Qualifier;
  readonly isBitField?: boolean;
}

/** What is asked of a place. */
export interface Want<T extends Type> {
  readonly type: (type: Type) => type is T;
  readonly qualifier?: (qualifier: Qualifier) => boolean;
  /** Its address will be taken. */
  readonly addressed?: boolean;
}

export function isWritable(qualifier: Qualifier): boolean {
  return !isConstant(qualifier);
}

export function sameAs<T extends Type>({ name }: T): (type: Type) => type is T {
  return (type): type is T => type.name === name;
}

export function isArrayOf(
  isElement: (type: Type) => boolean,
): (type: Type) => type is ArrayType {
  return (type): type is ArrayType => type.kind === "array" && isElement(type.element);
}

function isBounded({ counters, states }: Scope, variable: Variable): boolean {
  return counters.has(variable) || states.has(variable);
}

function isMatch(want: Want<Type>, type: Type, qualifier: Qualifier): boolean {
  return want.type(type) && (want.qualifier?.(qualifier) ?? true);
}

function leadsTo(want: Want<Type>, type: Type, qualifier: Qualifier): boolean {
  if (isMatch(want, type, qualifier)) return true;
  if (type.kind === "pointer") return leadsTo(want, type.target, type.qualifier);
  if (want.addressed && isRecord(type) && type.fields[0].bits) return false;
  return membersOf(type).some((member) => leadsTo(want, member, qualifier));
}

/** `depth` bounds the expressions in its subscripts. */
export function place<T extends Type>(scope: Scope, want: Want<T>, depth = 1): Place<T> {
  const { dice } = scope;
  const fitting = scope.variables.filter((variable) =>
    !(want.qualifier && isBounded(scope, variable)) &&
    leadsTo(want, variable.type, variable.qualifier)
  );
  const variable = oneOf(scope, dice.chance(45) ? fitting.slice(-3) : fitting);
  let found: Place = { node: c.node(variable), type: variable.type, qualifier: variable.qualifier };
  while (!isMatch(want, found.type, found.qualifier)) found = within(scope, found, want, depth);
  return found as Place<T>;
}

function within(scope: Scope, outer: Place, want: Want<Type>, depth: number): Place {
  const { node, type, qualifier } = outer;
  const { dice } = scope;
  if (type.kind === "array") {
    const position = subscript(scope, type.length, depth);
    return { node: c.index(node, position), type: type.element, qualifier };
  }
  if (type.kind === "pointer") {
    const target = dice.weighted<() => Expression>([
      [6, () => c.dereference(node)],
      [3, () => c.index(node, subscript(scope, dice.between(2, 4), depth))],
      [isWritable(qualifier) ? 2 : 0, () => c.dereference(stepped(scope, node))],
    ])();
    return { node: target, type: type.target, qualifier: type.qualifier };
  }
  const fields = isRecord(type) ? type.fields : [];
  const field = oneOf(scope, fields.filter((field) => leadsTo(want, field.type, qualifier)));
  return { node: c.member(node, field), type: field.type, qualifier, isBitField: !!field.bits };
}

export function stepped({ dice }: Scope, target: c.Operand): Expression {
  return c.step(target, dice.chance(70) ? "++" : "--", dice.chance(65));
}

/** Most likely within `length`. What turns out not to be is repaired later. */
export function subscript(scope: Scope, length: number, depth: number): Expression {
  const { dice } = scope;
  const counters = [...scope.counters, ...depth > 0 && dice.chance(30) ? scope.states : []].filter((
    [, bound],
  ) => bound <= length);
  if (counters.length > 0 && dice.chance(70)) {
    const [counter, bound] = dice.pick(counters);
    if (dice.chance(10)) return c.binary(length - 1, "-", counter);
    if (bound === length || dice.chance(60)) return c.node(counter);
    return c.binary(counter, "+", dice.between(1, length - bound));
  }
  if (depth <= 0 || dice.chance(45)) return c.node(dice.below(length));
  const value = integer(scope, depth - 1);
  return dice.weighted<() => Expression>([
    [8, () => c.binary(value, "&", 2 ** Math.floor(Math.log2(length)) - 1)],
    [1, () => c.binary(c.cast(length < 128 ? U8 : U16, value), "%", length)],
    [length > 255 ? 8 : 1, () => c.cast(U8, value)],
    [1, () => value],
  ])();
}

/** Whether a pointer with the qualifier `own` may point to an object with `other`. */
export function mayPointTo(own: Qualifier): (other: Qualifier) => boolean {
  return (other) =>
    isInRom(own) ? isInRom(other) : other === "" || other === "near" || other === own;
}

export function pointer(scope: Scope, type: PointerType, depth: number): Expression {
  const { dice } = scope;
  const qualifier = mayPointTo(type.qualifier);
  const isTarget = sameAs(type.target);
  const array = (): Place<ArrayType> =>
    place(scope, { type: isArrayOf(isTarget), qualifier }, depth);
  return choose(scope, {
    decayed: [8, () => array().node],
    element: [4, () => {
      const { node, type: { length } } = array();
      const position = subscript(scope, Math.max(length - 2, 1), depth);
      return dice.chance(50) ? c.binary(node, "+", position) : c.address(c.index(node, position));
    }],
    address: [
      4,
      () => c.address(place(scope, { type: isTarget, qualifier, addressed: true }, depth).node),
    ],
    copied: [6, () => place(scope, { type: sameAs(type) }, depth).node],
    text: [type.target === CHAR && isInRom(type.qualifier) ? 8 : 0, () => text(dice)],
    returned: [depth > 0 ? 2 : 0, () => callGiving(scope, sameAs(type), depth)],
    chosen: [depth > 0 ? 1 : 0, () => {
      const [a, b] = [0, 0].map(() => c.cast(type, pointer(scope, type, 0)));
      return c.conditional(integer(scope, depth - 1), a, b);
    }],
  });
}

export function target(scope: Scope, depth = 1): Place {
  return place(scope, { type: isInteger, qualifier: isWritable }, depth);
}

/** An integer variable that may be changed, and named many times at no risk. */
export function scalar(scope: Scope, size?: number): Variable {
  return oneOf(
    scope,
    scope.variables.filter((variable) =>
      isInteger(variable.type) && isWritable(variable.qualifier) && !isBounded(scope, variable) &&
      variable.type.size === (size ?? variable.type.size)
    ),
  );
}
