/** Functions: their signatures, bodies and results. */

import * as c from "../model/build.ts";
import {
  EMPTY,
  type Expression,
  type Func,
  type Placement,
  type Statement,
} from "../model/tree.ts";
import {
  FLOAT,
  isInteger,
  isRecord,
  POINTER_SIZE,
  S16,
  type Signature,
  type Type,
} from "../model/types.ts";
import { argumentsFor, initializerFor, valueOf } from "./expressions.ts";
import { attempted, newLocal, type Palette, type Scope, withVariables } from "./scope.ts";
import { declaringBlock } from "./statements.ts";

export function randomSignature(
  { dice, integers, others, freshName }: Palette,
  mayVary: boolean,
): Signature {
  const anyType = (): Type => dice.pick(others.length > 0 && dice.chance(35) ? others : integers);
  const isVariadic = mayVary && dice.chance(6);
  return {
    kind: "function",
    name: freshName("Function"),
    size: POINTER_SIZE,
    result: dice.chance(80) ? anyType() : undefined,
    parameters: dice.several(Number(isVariadic), 4, anyType),
    rest: isVariadic
      ? dice.several(
        1,
        3,
        () => dice.pick([...integers, ...others.includes(FLOAT) ? [FLOAT] : []]),
      )
      : undefined,
  };
}

export function randomFunction(
  outer: Scope,
  signature: Signature,
  place: Placement,
  mayRecur: boolean,
): Func {
  const { dice } = outer;
  const { result, rest = [] } = signature;
  const parameters = signature.parameters.map((type) => newLocal(outer, type));
  const extras = rest.map((type) => newLocal(outer, type));
  // Gives a function something to return when nothing else in its scope has the type.
  const spare = result && isRecord(result) &&
    attempted(() => newLocal(outer, result, initializerFor(outer, result)));
  const locals = spare ? [spare, ...extras] : extras;
  const func: Func = {
    name: outer.freshName("f"),
    signature,
    parameters,
    place,
    body: EMPTY,
  };
  const scope = { ...withVariables(outer, [...parameters, ...locals]), func };
  const fetches = rest.map((type, position) =>
    c.set(extras[position], "=", {
      kind: "argument",
      type: type.size > 1 ? type : S16,
      operands: [],
    })
  );
  const body = declaringBlock(scope, dice.between(1, 2), dice.between(0, 4), (inner) => [
    ...mayRecur && dice.chance(15) ? [attempted(() => recursion(inner, func)) ?? { ...EMPTY }] : [],
    { kind: "return", value: result && attempted(() => resultOf(inner, result)) },
  ]);
  func.body = c.block([...fetches, body], locals);
  return func;
}

/** An integer result depends on the latest variables, so that the work on them counts. */
function resultOf(scope: Scope, type: Type): Expression {
  const value = valueOf(scope, type, 1);
  if (!isInteger(type)) return value;
  return scope.variables.slice(-4).filter((variable) =>
    isInteger(variable.type) && scope.dice.chance(60)
  )
    .reduce((sum, variable) => c.binary(sum, scope.dice.pick(["+", "^"]), variable), value);
}

/** A function calls itself with fewer bits in its first parameter. */
function recursion(scope: Scope, func: Func): Statement {
  const [first] = func.parameters;
  if (!isInteger(first?.type)) return { ...EMPTY };
  const left = c.binary(first, "&", 3);
  const [, ...others] = argumentsFor(scope, func.signature, 1);
  const call = c.call(c.named(func), [c.binary(left, "-", 1), ...others]);
  const kept = scope.variables.at(-1)!;
  const isKept = isInteger(func.signature.result) && isInteger(kept.type) &&
    kept.storage === "local";
  return c.when(left, isKept ? c.set(kept, "+=", call) : c.run(call));
}
