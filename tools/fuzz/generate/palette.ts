/** The types of one program, and its leanings. */

import type { Dice } from "../dice.ts";
import type { Variable } from "../model/tree.ts";
import {
  arrayOf,
  CHAR,
  type Field,
  FLOAT,
  INTEGERS,
  type IntegerType,
  isPlainData,
  pointerTo,
  type RecordType,
  S16,
  S24,
  S32,
  S8,
  type Type,
  U16,
  U24,
  U32,
  U8,
} from "../model/types.ts";
import type { Palette } from "./scope.ts";

export function randomPalette(dice: Dice, addStatic: (variable: Variable) => void): Palette {
  const leanings = new Map<string, number>();
  let names = 0;
  const freshName = (prefix: string): string => `${prefix}${names++}`;
  const usual = [U8, U8, U8, S8, CHAR, U16, U16, S16, S16, ...INTEGERS];
  const integers = [U8, ...dice.several(2, 7, () => dice.pick(usual))];
  if (dice.chance(20)) integers.push(U32, S32, dice.pick([U24, S24]));
  const others: Type[] = dice.chance(15) ? [FLOAT, FLOAT] : [];
  for (let count = dice.below(7); count > 0; count--) {
    const plain = [...integers, ...others.filter(isPlainData)];
    others.push(
      dice.weighted<() => Type>([
        [
          2,
          () => bitFields(freshName("Bits"), randomWidths(dice), () => dice.chance(20) ? S8 : U8),
        ],
        [3, () => structure(dice, freshName("Struct"), [...integers, ...others])],
        [1, () => union(freshName("Union"), dice.several(1, 3, () => dice.pick(plain)))],
        [3, () =>
          pointerTo(
            dice.pick([...plain, ...others]),
            dice.pick(["", "", "", "const", "volatile"] as const),
          )],
        [2, () =>
          pointerTo(
            dice.pick([CHAR, ...plain]),
            dice.pick(["const rom", "const rom", "const far rom"] as const),
          )],
      ])(),
    );
  }
  return {
    dice,
    integers,
    others,
    freshName,
    addStatic,
    weightOf(production: string, usual: number): number {
      if (!leanings.has(production)) leanings.set(production, dice.pick([0, 2, 2, 2, 2, 2, 2, 8]));
      return usual * leanings.get(production)!;
    },
  };
}

/** They fill whole bytes, so no bit is padding. */
function randomWidths(dice: Dice): number[] {
  return dice.several(1, 2, () => {
    const widths: number[] = [];
    for (let left = 8; left > 0; left -= widths.at(-1)!) {
      widths.push(dice.chance(55) ? 1 : dice.between(1, left));
    }
    return widths;
  }).flat();
}

export function bitFields(
  name: string,
  widths: readonly number[],
  typeOf: () => IntegerType,
): RecordType {
  let position = 0;
  const fields = widths.map((width, index): Field => {
    const [offset, shift] = [position >> 3, position & 7];
    position += width;
    return { name: `b${index}`, type: typeOf(), offset, bits: { shift, width } };
  });
  return { kind: "struct", name, size: position / 8, fields };
}

function structure(dice: Dice, name: string, types: readonly Type[]): RecordType {
  let size = 0;
  const fields = dice.several(1, 5, (index): Field => {
    const element = dice.pick(types.filter((type) => type.size <= 8));
    const type = element.size <= 2 && dice.chance(20)
      ? arrayOf(element, dice.between(2, 4))
      : element;
    size += type.size;
    return { name: `m${index}`, type, offset: size - type.size };
  });
  return { kind: "struct", name, size, fields };
}

/** Its first member is all its bytes, so that an initialiser gives each a value. */
function union(name: string, types: readonly Type[]): RecordType {
  const size = Math.max(...types.map((type) => type.size));
  const fields = [arrayOf(U8, size), ...types].map((type, index) => ({
    name: `m${index}`,
    type,
    offset: 0,
  }));
  return { kind: "union", name, size, fields };
}
