/** Expressions, weighted toward what firmware writes: masks, shifts, bytes of words, small sums. */

import * as c from "../model/build.ts";
import type { Expression, Initializer } from "../model/tree.ts";
import {
  FLOAT,
  isInRom,
  isInteger,
  isPlainData,
  isRecord,
  pointerTo,
  type PointerType,
  S16,
  S24,
  S32,
  S8,
  type Signature,
  type Type,
  U16,
  U24,
  U32,
  U8,
} from "../model/types.ts";
import { constant, floatConstant } from "./constants.ts";
import { isWritable, place, pointer, sameAs, stepped, target } from "./places.ts";
import { attempted, choose, oneOf, type Scope } from "./scope.ts";

const RELATIONS = ["==", "!=", "<", "<=", ">", ">="];
export const UPDATES = ["+=", "+=", "-=", "-=", "&=", "|=", "^="];

export function anyConstant(scope: Scope): Expression {
  return constant(scope.dice, scope.dice.chance(50) ? 1 : scope.dice.pick(scope.integers).size);
}

export function leaf(scope: Scope, depth = 0): Expression {
  if (scope.registers && scope.dice.chance(7)) return c.node(scope.registers.input);
  return attempted(() => place(scope, { type: isInteger }, depth).node) ?? anyConstant(scope);
}

export function shiftCount(scope: Scope, depth: number): Expression {
  const { dice } = scope;
  if (dice.chance(20)) {
    return c.binary(integer(scope, depth - 1), "&", dice.pick([3, 7, 7, 15, 31]));
  }
  const bits = 8 * dice.pick(scope.integers).size;
  return c.node(dice.chance(30) ? dice.pick([1, 1, 4, 7, 8, 8, bits - 1]) : dice.below(bits));
}

export function divisor(scope: Scope, depth: number): Expression {
  if (scope.dice.chance(35)) return integer(scope, depth - 1);
  return c.node(scope.dice.pick([2, 3, 4, 7, 8, 10, 10, 16, 60, 100, 128, 256, 1000, -2, -7]));
}

export function integer(scope: Scope, depth: number): Expression {
  if (depth <= 0) return leaf(scope);
  const { dice } = scope;
  const inner = (): Expression => integer(scope, dice.below(depth));
  const other = (): Expression => dice.chance(45) ? anyConstant(scope) : inner();
  const either = (operators: readonly string[]) => (): Expression => {
    const [a, b] = dice.chance(85) ? [inner(), other()] : [other(), inner()];
    return c.binary(a, dice.pick(operators), b);
  };
  return attempted(() =>
    choose(scope, {
      leaf: [14, () => leaf(scope, depth)],
      sum: [16, either(["+", "-"])],
      logic: [14, either(["&", "&", "|", "^"])],
      product: [4, either(["*"])],
      wideProduct: [2, () => {
        const [narrow, wide] = dice.pick([[U8, U16], [S8, S16], [U16, U32], [S16, S32], [U8, U24]]);
        return c.binary(c.cast(wide, c.cast(narrow, inner())), "*", c.cast(narrow, other()));
      }],
      quotient: [2, () => c.binary(inner(), dice.pick(["/", "%"]), divisor(scope, depth))],
      // Several calls of the library in one expression, with values alive across them.
      scaled: [2, () => {
        const product = c.binary(
          c.cast(dice.pick([S32, U32, S32, U32, S24, U24]), inner()),
          "*",
          other(),
        );
        const by = dice.chance(70) ? c.binary(leaf(scope), "|", 1) : divisor(scope, 0);
        return c.binary(c.binary(product, dice.pick(["/", "%"]), by), "+", leaf(scope));
      }],
      shift: [10, () => c.binary(inner(), dice.pick(["<<", ">>"]), shiftCount(scope, depth))],
      oneBit: [1, () =>
        c.binary(dice.pick([c.node(1), c.cast(U16, 1)]), "<<", shiftCount(scope, depth))],
      field: [3, () => {
        const shifted = c.binary(inner(), ">>", shiftCount(scope, 0));
        return c.binary(shifted, "&", c.hex(dice.pick([1, 1, 3, 7, 15, 0xFF])));
      }],
      joined: [3, () => {
        const high = c.binary(c.cast(dice.pick([U16, S16, U24, U32]), inner()), "<<", 8);
        return c.binary(high, dice.pick(["|", "+"]), c.cast(U8, inner()));
      }],
      rotated: [1, () => {
        const { node, type } = place(scope, { type: isInteger }, 0);
        const count = dice.pick([1, 4, 8 * type.size - 1]);
        return c.binary(
          c.binary(node, "<<", count),
          "|",
          c.binary(node, ">>", 8 * type.size - count),
        );
      }],
      negated: [4, () =>
        c.unary(dice.pick(["-", "~"]), inner())],
      cast: [8, () => c.cast(dice.pick(scope.integers), integer(scope, depth - 1))],
      truth: [5, () => truth(scope, depth - 1)],
      conditional: [4, () => c.conditional(condition(scope, depth - 1), other(), other())],
      extreme: [1, () => {
        const [a, b] = [leaf(scope), leaf(scope)];
        return c.conditional(
          c.binary(a, dice.pick(RELATIONS), b),
          a,
          dice.chance(70) ? b : c.unary("-", a),
        );
      }],
      step: [3, () => stepped(scope, target(scope, depth - 1).node)],
      assigned: [2, () => c.assign(target(scope, 0).node, dice.pick(["=", ...UPDATES]), other())],
      comma: [1, () => c.binary(stepped(scope, target(scope, 0).node), ",", inner())],
      call: [5, () => callGiving(scope, isInteger, depth)],
      resultMember: [1, () => {
        const type = oneOf(scope, scope.others.filter(isRecord));
        const field = oneOf(scope, type.fields.filter((field) => isInteger(field.type)));
        return c.member(callGiving(scope, sameAs(type), depth), field);
      }],
      punned: [2, () => punned(scope, false)],
      distance: [1, () => c.cast(S16, betweenPointers(scope, ["-"]))],
      truncated: [scope.others.includes(FLOAT) ? 8 : 0, () =>
        c.cast(dice.pick([S32, S16]), float(scope, depth - 1))],
    })
  ) ?? leaf(scope);
}

/** Part of an object, reached as an integer through a cast of its address. */
export function punned(scope: Scope, isWritten: boolean): Expression {
  const { node, type, qualifier } = place(scope, {
    type: (type): type is Type => type.size > 1 && isPlainData(type),
    qualifier: (qualifier) => !isWritten || isWritable(qualifier),
    addressed: true,
  }, 0);
  const part = scope.dice.pick([U8, U8, ...scope.integers.filter(({ size }) => size <= type.size)]);
  const start = type.kind === "array" ? node : c.address(node);
  const view = c.cast(pointerTo(part, qualifier === "near" ? "" : qualifier), start);
  return c.index(view, scope.dice.below(Math.floor(type.size / part.size)));
}

function betweenPointers(scope: Scope, operators: readonly string[]): Expression {
  const isPointer = (type: Type): type is PointerType => type.kind === "pointer";
  const { node, type } = place(scope, { type: isPointer }, 0);
  return c.binary(node, scope.dice.pick(operators), c.cast(type, pointer(scope, type, 0)));
}

/** Something whose value is 0 or 1. */
function truth(scope: Scope, depth: number): Expression {
  const { dice } = scope;
  const value = (): Expression => integer(scope, dice.below(Math.max(depth, 0) + 1));
  const nested = depth > 0 ? 1 : 0;
  return choose(scope, {
    limit: [10, () => c.binary(value(), dice.pick(RELATIONS), anyConstant(scope))],
    relation: [8, () => c.binary(value(), dice.pick(RELATIONS), value())],
    sign: [2, () => c.binary(value(), dice.pick(RELATIONS), 0)],
    masked: [3, () => {
      const mask = anyConstant(scope);
      return c.binary(
        c.binary(value(), "&", mask),
        dice.pick(["==", "!="]),
        dice.chance(50) ? mask : 0,
      );
    }],
    range: [2, () => {
      const [tested, low] = [leaf(scope), dice.between(-5, 130)];
      return c.binary(
        c.binary(tested, ">=", low),
        "&&",
        c.binary(tested, "<=", low + dice.below(200)),
      );
    }],
    not: [3, () => c.unary("!", condition(scope, depth - 1))],
    both: [
      5 * nested,
      () =>
        c.binary(condition(scope, depth - 1), dice.pick(["&&", "||"]), condition(scope, depth - 1)),
    ],
    pointers: [1, () => betweenPointers(scope, ["==", "!=", ...RELATIONS])],
    floats: [
      scope.others.includes(FLOAT) ? 3 : 0,
      () => c.binary(float(scope, depth), dice.pick(RELATIONS), float(scope, 0)),
    ],
  });
}

export function condition(scope: Scope, depth: number): Expression {
  const { dice } = scope;
  if (dice.chance(15)) {
    return c.binary(leaf(scope), "&", c.hex(2 ** dice.below(8 * dice.pick(scope.integers).size)));
  }
  return dice.chance(75) && attempted(() => truth(scope, depth)) || integer(scope, depth);
}

function float(scope: Scope, depth: number): Expression {
  const { dice } = scope;
  const inner = (): Expression => float(scope, depth - 1);
  const nested = depth > 0 ? 1 : 0;
  return choose(scope, {
    floatPlace: [4, () => place(scope, { type: sameAs(FLOAT) }, depth).node],
    floatConstant: [2, () => floatConstant(dice)],
    converted: [2, () => c.cast(FLOAT, integer(scope, depth - 1))],
    floatOperation: [
      6 * nested,
      () =>
        c.binary(inner(), dice.pick(["+", "-", "*", "/"]), dice.chance(70) ? inner() : leaf(scope)),
    ],
    floatNegated: [nested, () => c.unary("-", inner())],
    floatCall: [nested, () => callGiving(scope, sameAs(FLOAT), depth)],
  });
}

export function callGiving(
  scope: Scope,
  isResult: (type: Type) => boolean,
  depth: number,
): Expression {
  const fits = ({ result }: Signature): boolean => !!result && isResult(result);
  return callOf(scope, fits, depth);
}

export function callOf(
  scope: Scope,
  fits: (signature: Signature) => boolean,
  depth: number,
): Expression {
  const isFitting = (type: Type): type is Signature => type.kind === "function" && fits(type);
  const indirect = scope.dice.chance(40) && attempted(() => place(scope, { type: isFitting }));
  if (indirect) return c.call(indirect.node, argumentsFor(scope, indirect.type, depth));
  const func = oneOf(scope, scope.callable.filter(({ signature }) => fits(signature)));
  return c.call(c.named(func), argumentsFor(scope, func.signature, depth));
}

export function argumentsFor(
  scope: Scope,
  { parameters, rest = [] }: Signature,
  depth: number,
): Expression[] {
  const argument = (type: Type): Expression =>
    valueOf(scope, type, depth - scope.dice.between(1, 2));
  return [...parameters.map(argument), ...rest.map((type) => c.cast(type, argument(type)))];
}

/** Something that can be assigned to `type`. */
export function valueOf(scope: Scope, type: Type, depth: number): Expression {
  const { dice } = scope;
  const stored = (): Expression => place(scope, { type: sameAs(type) }, depth).node;
  switch (type.kind) {
    case "integer":
      return dice.chance(15) ? constant(dice, type.size) : integer(scope, depth);
    case "float":
      return float(scope, depth);
    case "pointer":
      return pointer(scope, type, depth);
    case "function":
      return dice.chance(25)
        ? stored()
        : c.named(oneOf(scope, scope.callable.filter(({ signature }) => signature === type)));
    default:
      return choose(scope, {
        record: [6, stored],
        recordCall: [depth > 0 ? 4 : 0, () => callGiving(scope, sameAs(type), depth)],
        recordChosen: [
          depth > 0 ? 1 : 0,
          () => c.conditional(condition(scope, 0), stored(), stored()),
        ],
      });
  }
}

/** Constant, so that it serves a static too. Long arrays are left partly to be cleared. */
export function initializerFor(scope: Scope, type: Type): Initializer {
  const { dice } = scope;
  switch (type.kind) {
    case "integer":
      return constant(dice, type.size);
    case "float":
      return floatConstant(dice);
    case "array": {
      const isPartial = isPlainData(type) && (type.length > 40 || dice.chance(15));
      const length = isPartial ? dice.between(1, Math.min(type.length, 40)) : type.length;
      return Array.from({ length }, () => initializerFor(scope, type.element));
    }
    case "struct":
      return type.fields.map((field) => initializerFor(scope, field.type));
    case "union":
      return [initializerFor(scope, type.fields[0].type)];
    default: {
      // Without pointers or calls to go through, only the addresses of statics are left.
      const variables = scope.variables.filter((variable) =>
        variable.storage !== "local" && isPlainData(variable.type) &&
        (type.kind !== "pointer" || isInRom(variable.qualifier) === isInRom(type.qualifier))
      );
      const fixed = { ...scope, variables, counters: new Map() };
      return valueOf(fixed, type, 0);
    }
  }
}
