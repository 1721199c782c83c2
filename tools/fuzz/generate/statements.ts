/** Statements and the blocks, branches and loops that hold them. */

import * as c from "../model/build.ts";
import type { Expression, Statement, Variable } from "../model/tree.ts";
import { arrayOf, isInteger, isPlainData, S16, type Type, U16, U8 } from "../model/types.ts";
import { constant, constantValue } from "./constants.ts";
import {
  anyConstant,
  callOf,
  condition,
  divisor,
  initializerFor,
  integer,
  leaf,
  punned,
  shiftCount,
  UPDATES,
  valueOf,
} from "./expressions.ts";
import { idiom } from "./idioms.ts";
import { isWritable, place, scalar, stepped, target } from "./places.ts";
import { attempted, choose, newLocal, oneOf, type Scope, withVariables } from "./scope.ts";

/** Each changes only what compiled code may not count on across it. */
const ASSEMBLY = [
  [8, "NOP"],
  [2, "CLRWDT"],
  [1, "MOVLW 0x5A MULLW 7 ADDLW 0xF0"],
  [1, "MOVLB 9 LFSR 0, 0x123"],
] as const;

export function simpleStatement(scope: Scope): Statement {
  const { dice, registers } = scope;
  const depth = dice.pick([0, 1, 1, 2, 2, 3]);
  const update = (operators: readonly string[], value: () => c.Operand) => (): Statement =>
    c.set(target(scope).node, dice.pick(operators), value());
  const hasRegisters = registers ? 1 : 0;
  const statement = attempted(() =>
    choose(scope, {
      assignment: [16, update(["="], () => integer(scope, depth))],
      constantAssignment: [4, update(["="], () => anyConstant(scope))],
      update: [10, update(UPDATES, () => integer(scope, depth - 1))],
      constantUpdate: [5, update(UPDATES, () => anyConstant(scope))],
      shiftUpdate: [3, update(["<<=", ">>="], () => shiftCount(scope, 1))],
      productUpdate: [1, update(["*=", "*=", "/=", "%="], () => divisor(scope, 1))],
      bitUpdate: [3, () => {
        const { node, type } = target(scope);
        const bit = c.hex(2 ** dice.below(8 * type.size));
        return dice.chance(40)
          ? c.set(node, "&=", c.unary("~", bit))
          : c.set(node, dice.pick(["|=", "^="]), bit);
      }],
      selfUpdate: [2, () => {
        const { node } = target(scope);
        const value = dice.chance(50)
          ? c.unary(dice.pick(["!", "~", "-"]), node)
          : c.binary(integer(scope, 1), dice.pick(["-", "+", "|"]), node);
        return c.set(node, "=", value);
      }],
      stepStatement: [6, () => c.run(stepped(scope, target(scope).node))],
      punnedAssignment: [2, () =>
        c.set(punned(scope, true), dice.pick(["=", "=", ...UPDATES]), integer(scope, 1))],
      otherAssignment: [7, () => {
        const isOther = (type: Type): type is Type =>
          type.kind !== "array" && !isInteger(type);
        const { node, type } = place(scope, { type: isOther, qualifier: isWritable });
        if (type.kind === "pointer" && dice.chance(25)) {
          return c.set(node, dice.pick(["+=", "+=", "-="]), c.binary(leaf(scope), "&", 3));
        }
        return c.set(node, "=", valueOf(scope, type, depth));
      }],
      callStatement: [7, () => c.run(callOf(scope, () => true, 2))],
      output: [6 * hasRegisters, () =>
        c.set(registers!.output, dice.pick(["=", "=", ...UPDATES]), integer(scope, depth))],
      outputBit: [3 * hasRegisters, () => {
        const { outputBits } = registers!;
        const fields = outputBits.type.kind === "struct" ? outputBits.type.fields : [];
        const bit = c.member(outputBits, dice.pick(fields));
        return c.set(bit, "=", dice.pick([dice.below(2), c.unary("!", bit), condition(scope, 0)]));
      }],
      stateChange: [5, () => {
        const [state, bound] = oneOf(scope, [...scope.states]);
        return dice.weighted<() => Statement>([
          [5, () =>
            c.set(state, "=", dice.below(bound))],
          [2, () =>
            c.set(state, "=", c.unary("!", dice.chance(50) ? state : integer(scope, 1)))],
          [1, () => c.set(state, "=", c.binary(integer(scope, 1), "&", bound - 1))],
          [1, () => c.set(state, "=", c.binary(c.binary(state, "+", 1), "%", bound))],
          [
            2,
            () => c.when(c.binary(c.step(state, "++", false), ">=", bound), c.set(state, "=", 0)),
          ],
        ])();
      }],
      assembly: [
        1,
        (): Statement => ({ kind: "verbatim", text: `_asm ${dice.weighted(ASSEMBLY)} _endasm` }),
      ],
      saying: [6, () => oneOf(scope, scope.sayings)],
    })
  ) ?? { kind: "empty" };
  scope.sayings.push(statement);
  return statement;
}

export function statement(scope: Scope, depth: number): Statement {
  if (depth <= 0) return simpleStatement(scope);
  return attempted(() =>
    choose(scope, {
      simple: [30, () => simpleStatement(scope)],
      guarded: [5, () => c.when(condition(scope, 0), simpleStatement(scope))],
      branch: [8, () => branch(scope, depth)],
      loop: [7, () => countedLoop(scope, depth)],
      switch: [2, () => selection(scope, depth)],
      jump: [3, () => c.when(condition(scope, 1), jump(scope))],
      idiom: [9, () => idiom(scope)],
      block: [1, () => declaringBlock(scope, depth - 1, scope.dice.between(2, 3))],
    })
  ) ?? simpleStatement(scope);
}

function statements(scope: Scope, depth: number): Statement[] {
  return scope.dice.several(1, scope.dice.between(1, 3), () => statement(scope, depth));
}

function jump(scope: Scope): Statement {
  if (scope.func!.name === "main" || scope.dice.chance(75)) return { ...oneOf(scope, scope.jumps) };
  const { result } = scope.func!.signature;
  return { kind: "return", value: result && valueOf(scope, result, 1) };
}

function localFor(scope: Scope): Variable {
  const { dice } = scope;
  const number = dice.pick(scope.integers);
  const type = dice.weighted<Type>([
    [12, number],
    [2, arrayOf(number, dice.between(2, 6))],
    [scope.others.length > 0 ? 5 : 0, dice.pick(scope.others)],
  ]);
  const initial = initializerFor(scope, type);
  const local = newLocal(scope, type, initial, isInteger(type) && dice.chance(5) ? "volatile" : "");
  if (!scope.registers || !isPlainData(type) || dice.chance(90)) return local;
  const kept: Variable = { ...local, storage: "static local" };
  scope.addStatic(kept);
  return kept;
}

/** `ending` gives the last statements, which see the block's variables. */
export function declaringBlock(
  outer: Scope,
  depth: number,
  length: number,
  ending: (scope: Scope) => Statement[] = () => [],
): Statement {
  const { dice } = outer;
  const locals = dice.several(1, 4, () => attempted(() => localFor(outer)) ?? []).flat();
  const inner = c.block([]);
  const declared = withVariables(outer, locals);
  const scope: Scope = { ...declared, jumps: [...outer.jumps, { kind: "goto", past: inner }] };
  // Constant locals would be folded away, along with most of what uses them.
  const starts = locals.filter(({ type }) => isInteger(type) && dice.chance(70))
    .map((local) => c.set(local, "=", integer(outer, dice.below(2))));
  for (let count = 0; count < length; count++) inner.body.push(statement(scope, depth));
  return c.block([...starts, inner, ...ending(declared)], locals);
}

function branch(scope: Scope, depth: number): Statement {
  const { dice } = scope;
  const common = (): Statement[] => dice.chance(20) ? [simpleStatement(scope)] : [];
  const [head, tail] = [common(), common()];
  const arms = dice.several(
    1,
    2,
    () => c.block([...head, ...statements(scope, depth - 1), ...tail]),
  );
  return c.when(condition(scope, dice.below(3)), ...arms);
}

function countedLoop(outer: Scope, depth: number): Statement {
  const { dice } = outer;
  const own = newLocal(outer, dice.pick([U8, U8, S16, U16, ...outer.integers]));
  const counter = dice.chance(20) && attempted(() => scalar(outer)) || own;
  const isLong = outer.counters.size === 0 && dice.chance(8);
  const turns = isLong
    ? dice.pick([127, 128, 255, 256, 257, 300])
    : dice.pick([1, 2, 3, 4, 4, 5, 8]);
  const limit = isLong || dice.chance(65) ? c.node(turns) : c.binary(leaf(outer), "&", turns);
  // With no body it is a delay loop, which is compiled to take its time.
  const body = dice.chance(6) ? [] : statements({
    ...withVariables(outer, dice.chance(80) ? [counter] : []),
    counters: new Map([...outer.counters, [counter, turns]]),
    jumps: [...outer.jumps, { kind: "break" }, { kind: "continue" }],
  }, isLong ? 0 : depth - 1);
  const counting = (from: c.Operand, test: c.Operand, next: Expression): Statement[] => [
    { kind: "for", start: c.assign(counter, "=", from), test: c.node(test), next, body },
  ];
  const down = c.step(counter, "--");
  const shapes: (readonly [number, Statement[]])[] = [
    [8, [c.countUp(counter, limit, ...body)]],
    [1, counting(1, c.binary(counter, "<=", limit), c.step(counter, "++", false))],
    [1, counting(0, c.binary(counter, "!=", limit), c.step(counter, "++"))],
    [
      1,
      counting(
        dice.below(3),
        c.binary(counter, "<", limit),
        c.assign(counter, "+=", dice.between(2, 3)),
      ),
    ],
    [2, counting(limit, dice.chance(50) ? counter : c.binary(counter, ">", 0), down)],
    [
      1,
      counting(
        c.binary(limit, "-", 1),
        c.binary(
          counter,
          counter.type.name[0] === "s" ? ">=" : "<",
          counter.type.name[0] === "s" ? 0 : turns,
        ),
        down,
      ),
    ],
    [1, counting(c.hex(0x80), counter, c.assign(counter, ">>=", 1))],
    [1, counting(1, c.cast(U8, counter), c.assign(counter, "<<=", 1))],
    [1, [
      c.set(counter, "=", 0),
      c.loop(
        "while",
        1,
        c.when(c.binary(c.step(counter, "++"), ">=", limit), { kind: "break" }),
        ...body,
      ),
    ]],
    [3, [c.set(counter, "=", limit), c.loop("while", down, ...body)]],
    [body.length > 0 ? 1 : 0, [c.set(counter, "=", turns), {
      ...c.loop("do", c.step(counter, "--", false), ...body, simpleStatement(outer)),
      shortCut: condition(outer, 0),
    }]],
    [2, [c.set(counter, "=", limit), c.loop("do", c.step(counter, "--", false), ...body)]],
    [1, [
      c.set(counter, "=", 0),
      c.loop("do", c.binary(c.step(counter, "++", dice.chance(50)), "<", limit), ...body),
    ]],
  ];
  const after = dice.chance(15) ? [c.set(target(outer).node, "+=", counter)] : [];
  return c.block([...dice.weighted(shapes), ...after], [own]);
}

function selection(outer: Scope, depth: number): Statement {
  const { dice } = outer;
  const scope: Scope = { ...outer, jumps: [...outer.jumps, { kind: "break" }] };
  const type = dice.pick([U8, ...scope.integers.filter(({ signed }) => signed !== undefined)]);
  const isDense = dice.chance(65);
  const first = dice.pick([0, 0, 1, 48, 100, type.signed ? -3 : 120, type.size > 1 ? 250 : 0]);
  const values = dice.several(
    2,
    isDense ? dice.pick([4, 8, 18]) : 6,
    (position) =>
      isDense
        ? first + position + Number(dice.chance(15))
        : constantValue(dice, type.size) >>> Number(type.signed),
  );
  const labels: (number | undefined)[] = [...new Set(values)];
  if (dice.chance(65)) {
    labels.splice(dice.chance(75) ? labels.length : dice.below(labels.length), 0, undefined);
  }
  const value = integer(scope, dice.below(2));
  const near = isDense
    ? c.binary(c.binary(value, "&", values.length > 8 ? 15 : 7), "+", c.cast(type, first))
    : c.conditional(c.binary(leaf(scope), "&", 1), c.cast(type, dice.pick(values)), value);
  // Arms that only choose a constant can become a table.
  const chosen = dice.chance(40) || labels.length > 8 ? target(scope, 0) : undefined;
  const body = labels.map(() => {
    if (dice.chance(10)) return c.block([]);
    const work = chosen && dice.chance(96)
      ? c.set(chosen.node, "=", constant(dice, chosen.type.size))
      : statement(scope, depth - 2);
    return c.block(dice.chance(90) ? [work, { kind: "break" }] : [work]);
  });
  return { kind: "switch", test: c.cast(type, dice.chance(75) ? near : value), labels, body };
}
