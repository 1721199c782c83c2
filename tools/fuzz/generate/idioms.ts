/** The small routines that all firmware has, which the code generator has patterns for. */

import * as c from "../model/build.ts";
import type { Statement, Variable } from "../model/tree.ts";
import {
  type ArrayType,
  CHAR,
  isInRom,
  isInteger,
  isPlainData,
  pointerTo,
  type Type,
  U16,
  U8,
} from "../model/types.ts";
import { constant, text } from "./constants.ts";
import { anyConstant, condition, integer, leaf, UPDATES } from "./expressions.ts";
import {
  isArrayOf,
  isWritable,
  mayPointTo,
  type Place,
  place,
  scalar,
  subscript,
  target,
} from "./places.ts";
import { choose, newLocal, type Scope, withVariables } from "./scope.ts";
import { simpleStatement } from "./statements.ts";

export function idiom(scope: Scope): Statement {
  return choose(scope, {
    copyLoop: [4, () => copyLoop(scope)],
    walk: [4, () => walk(scope)],
    optional: [2, () => optional(scope)],
    textLoop: [2, () => textLoop(scope)],
    blockMove: [2, () => blockMove(scope)],
    shiftLoop: [3, () => shiftLoop(scope)],
    divider: [3, () => divider(scope)],
    clamp: [2, () => clamp(scope)],
    queue: [2, () => queue(scope)],
    swap: [1, () => swap(scope)],
    digits: [1, () => digits(scope)],
    poll: [scope.registers ? 1 : 0, () => poll(scope)],
  });
}

function anyArray(scope: Scope, isWritten: boolean): Place<ArrayType> {
  return place(scope, {
    type: isArrayOf(isInteger),
    qualifier: isWritten ? isWritable : undefined,
  });
}

function cursorOver(scope: Scope, { type, qualifier }: Place<ArrayType>): Variable {
  return newLocal(scope, pointerTo(type.element, qualifier === "near" ? "" : qualifier));
}

function copyLoop(scope: Scope): Statement {
  const { dice } = scope;
  const [to, from] = [anyArray(scope, true), anyArray(scope, false)];
  const length = Math.min(to.type.length, from.type.length);
  const count = newLocal(scope, length > 127 || dice.chance(25) ? U16 : U8);
  const limit = dice.chance(60) ? c.node(length) : subscript(scope, length + 1, 1);
  const operator = dice.chance(75) ? "=" : dice.pick(UPDATES);
  if (dice.chance(35)) {
    const move = c.set(c.index(to.node, count), operator, c.index(from.node, count));
    return c.block([c.countUp(count, limit, move)], [count]);
  }
  const [p, q] = [cursorOver(scope, to), cursorOver(scope, from)];
  const isBackward = dice.chance(20);
  const [write, read] = [p, q].map((cursor) =>
    c.dereference(c.step(cursor, isBackward ? "--" : "++", !isBackward))
  );
  const body = [
    c.set(write, operator, read),
    ...dice.several(0, dice.below(2), () => simpleStatement(scope)),
  ];
  return c.block([
    c.set(p, "=", c.binary(to.node, "+", isBackward ? length : 0)),
    c.set(q, "=", c.binary(from.node, "+", isBackward ? length : 0)),
    c.set(count, "=", limit),
    c.loop("while", c.step(count, "--"), ...body),
  ], [p, q, count]);
}

/** A pointer runs over an array of anything, and the body works through it. */
function walk(scope: Scope): Statement {
  const { dice } = scope;
  const array = place(scope, { type: isArrayOf((type) => type.kind !== "array") });
  const cursor = cursorOver(scope, array);
  const end = c.binary(array.node, "+", dice.between(1, array.type.length));
  const inner = withVariables(scope, [cursor, cursor, cursor]);
  const body = dice.several(1, 2, () => simpleStatement(inner));
  if (isInteger(array.type.element)) {
    body.unshift(c.set(target(scope, 0).node, dice.pick(UPDATES), c.dereference(cursor)));
  }
  const [start, test] = [
    c.assign(cursor, "=", array.node),
    c.binary(cursor, dice.pick(["<", "!="]), end),
  ];
  return c.block([{ kind: "for", start, test, next: c.step(cursor, "++"), body }], [cursor]);
}

/** A pointer that may be null, and is tested before it is used. */
function optional(scope: Scope): Statement {
  const qualifier = scope.dice.pick(["", "", "const rom"] as const);
  const { node, type } = place(scope, {
    type: isInteger,
    qualifier: mayPointTo(qualifier),
    addressed: true,
  });
  const kept = newLocal(scope, pointerTo(type, qualifier));
  const use = c.set(target(scope).node, "^=", c.dereference(kept));
  return c.block([
    c.set(kept, "=", c.conditional(condition(scope, 0), c.address(node), 0)),
    c.when(kept, use, simpleStatement(scope)),
  ], [kept]);
}

function textLoop(scope: Scope): Statement {
  const { dice, registers } = scope;
  const cursor = newLocal(
    scope,
    pointerTo(CHAR, dice.pick(["const rom", "const far rom"] as const)),
  );
  const letter = newLocal(scope, dice.pick([CHAR, U8]));
  const use = (value: c.Operand): Statement =>
    registers && dice.chance(50)
      ? c.set(registers.output, "=", value)
      : c.set(target(scope).node, "+=", value);
  const next = c.dereference(c.step(cursor, "++"));
  return c.block([
    c.set(cursor, "=", c.conditional(condition(scope, 0), text(dice), text(dice))),
    dice.chance(50)
      ? c.loop("while", c.dereference(cursor), use(next))
      : c.loop("while", c.assign(letter, "=", next), simpleStatement(scope), use(letter)),
  ], [cursor, letter]);
}

function blockMove(scope: Scope): Statement {
  const { dice } = scope;
  const isBlock = (type: Type): type is Type => !isInteger(type) && isPlainData(type);
  const [to, from] = [
    mayPointTo(""),
    (other: Variable["qualifier"]) => !isInRom(other) && other !== "volatile",
  ]
    .map((qualifier) => place(scope, { type: isBlock, qualifier }));
  const startOf = ({ node, type }: Place): c.Operand =>
    type.kind === "array" ? node : c.address(node);
  const name = dice.pick(["memcpy", "memset"] as const);
  const most = name === "memset" ? to.type.size : Math.min(to.type.size, from.type.size);
  const size = dice.chance(50) ? most : subscript(scope, most + 1, 1);
  const source = name === "memset" ? c.cast(U8, dice.pick([0, 0xFF, leaf(scope)])) : startOf(from);
  return c.run({ kind: "library", name, operands: [startOf(to), source, size].map(c.node) });
}

/** A checksum, or bits going out on a pin. */
function shiftLoop(scope: Scope): Statement {
  const { dice } = scope;
  const [value, count] = [scalar(scope), newLocal(scope, U8)];
  const isLeft = dice.chance(50);
  const [operator, edge] = isLeft ? ["<<", 2 ** (8 * value.type.size - 1)] : [">>", 1];
  const test = c.binary(value, "&", c.hex(edge));
  const shift = c.set(value, `${operator}=`, 1);
  const mixed = c.binary(c.binary(value, operator, 1), "^", constant(dice, value.type.size));
  const body = dice.pick([
    [c.when(test, c.set(value, "=", mixed), shift)],
    [c.when(test, simpleStatement(scope), simpleStatement(scope)), shift],
    [shift, c.when(condition(scope, 0), c.set(value, "|=", c.hex(isLeft ? 1 : 0x80)))],
  ]);
  return c.block([c.countUp(count, dice.pick([3, 8, 8, 16]), ...body)], [count]);
}

/** Does something every so many times. */
function divider(scope: Scope): Statement {
  const { dice } = scope;
  const { node } = target(scope, 0);
  const test = dice.pick([
    c.binary(c.step(node, "++", dice.chance(30)), dice.pick([">=", "==", ">"]), anyConstant(scope)),
    c.binary(
      c.step(node, dice.pick(["++", "--"] as const), dice.chance(30)),
      dice.pick(["==", "!="]),
      0,
    ),
    c.binary(node, "&&", c.unary("!", c.step(node, "--", false))),
  ]);
  const restart = c.set(node, "=", dice.below(3));
  return c.when(test, dice.chance(50) ? restart : c.block([restart, simpleStatement(scope)]));
}

function clamp(scope: Scope): Statement {
  const { node } = target(scope, 0);
  const [high, low] = [0, 0].map(() => scope.dice.chance(70) ? anyConstant(scope) : leaf(scope));
  const raise = c.when(c.binary(node, "<", low), c.set(node, "=", low));
  return c.when(c.binary(node, ">", high), c.set(node, "=", high), raise);
}

function queue(scope: Scope): Statement {
  const { node, type: { length } } = anyArray(scope, true);
  const head = scalar(scope, length > 127 ? 2 : undefined);
  const slot = c.index(node, c.step(head, "++"));
  return c.block([
    c.when(
      c.binary(c.binary(head, "<", 0), "||", c.binary(head, ">=", length)),
      c.set(head, "=", 0),
    ),
    scope.dice.chance(50)
      ? c.set(slot, "=", integer(scope, 1))
      : c.set(target(scope).node, "=", slot),
  ]);
}

function swap(scope: Scope): Statement {
  const [a, b] = [target(scope), target(scope)];
  const kept = newLocal(scope, a.type);
  return c.block([c.set(kept, "=", a.node), c.set(a.node, "=", b.node), c.set(b.node, "=", kept)], [
    kept,
  ]);
}

function digits(scope: Scope): Statement {
  const value = newLocal(scope, scope.dice.pick(scope.integers));
  const base = scope.dice.pick([10, 10, 16, 7]);
  const digit = c.set(target(scope).node, "+=", c.binary(c.binary(value, "%", base), "+", 48));
  return c.block([
    c.set(value, "=", leaf(scope)),
    c.loop("do", value, digit, c.set(value, "/=", base)),
  ], [value]);
}

function poll({ dice, registers }: Scope): Statement {
  const bit = c.binary(registers!.input, "&", c.hex(1 << dice.below(8)));
  return c.loop("while", dice.chance(50) ? bit : c.unary("!", bit));
}
