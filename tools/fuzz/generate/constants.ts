/** Literals, leaning to the values at which carries, signs and widths change. */

import type { Dice } from "../dice.ts";
import { literal, unary } from "../model/build.ts";
import type { Expression } from "../model/tree.ts";

const ROUND_NUMBERS = [10, 16, 24, 48, 60, 100, 200, 250, 1000, 3600, 10000, 60000, 1000000];
const WORDS = ["", "A", "OK", "ready", "not ready", "0123456789ABCDEF", "T=25.0 C"];

export function constantValue(dice: Dice, size: number): number {
  const bits = 8 * size;
  const value = dice.weighted<() => number>([
    [6, () => dice.below(4)],
    [4, () => dice.below(20)],
    [3, () => 2 ** dice.below(bits)],
    [2, () => 2 ** dice.between(1, bits) - 1],
    [3, () => 2 ** (8 * dice.between(1, size) - dice.below(2)) + dice.between(-2, 1)],
    [2, () => dice.pick(ROUND_NUMBERS)],
    [2, () => dice.below(256) * 256 ** dice.below(size)],
    [5, () => dice.next()],
  ])();
  return value % 2 ** bits;
}

export function constant(dice: Dice, size: number): Expression {
  const value = constantValue(dice, size);
  const digits = dice.weighted([
    [10, String(value)],
    [8, `0x${value.toString(16).toUpperCase()}`],
    [value < 256 ? 1 : 0, `0b${value.toString(2)}`],
  ]);
  const text = literal(digits + dice.weighted([[24, ""], [4, "U"], [1, "L"], [1, "UL"]]));
  return dice.chance(10) ? unary(dice.pick(["-", "-", "~"]), text) : text;
}

export function floatConstant(dice: Dice): Expression {
  const text = dice.pick([
    "0.0",
    "1.0",
    "0.5",
    "2.0",
    "10.0",
    "0.1",
    (dice.below(1e6) / 997).toFixed(3),
  ]);
  return dice.chance(20) ? unary("-", literal(text)) : literal(text);
}

export function text(dice: Dice): Expression {
  return { kind: "string", text: dice.pick(WORDS), operands: [] };
}
