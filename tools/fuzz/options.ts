/** The ways in which a random program is built. */

import type { Dice } from "./dice.ts";

export interface Way {
  readonly flags: readonly string[];
  /** More sources, which take up room. */
  readonly ballast: Readonly<Record<string, string>>;
  /** The first source is compiled by itself with these flags too, and perhaps loses its IR. */
  readonly first?: { readonly flags: readonly string[]; readonly foreign: boolean };
  /** The IR is verified after every pass, which is slow. */
  readonly verifying: boolean;
}

const SWITCHES = ["m", "b", "n", "w", "s", "t", "u", "p", "r", "d", "pa"];

/** Leaves the access bank too small, so that temporaries and variables need banks. */
function crowd(dice: Dice): string {
  return `#pragma udata access crowd\nnear char crowd[${dice.between(24, 48)}];\n` +
    `#pragma udata spacer=0x80\nchar spacer[${dice.between(90, 128)}];\n`;
}

export function randomWay(dice: Dice): Way {
  const level = (): string[] =>
    dice.weighted([
      [10, []],
      [4, ["--opt=speed"]],
      [1, ["--opt=debug"]],
      [1, ["-O-"]],
      [1, dice.several(1, 4, () => `-O${dice.pick(SWITCHES)}-`)],
    ]);
  const sometimes = (percent: number, flag: string): string[] => dice.chance(percent) ? [flag] : [];
  const [isLarge, isExtended] = [dice.chance(30), dice.chance(20)];
  return {
    flags: [
      `-p=${
        dice.pick(isLarge ? ["18F8722", "18F8722", "18F4620"] : ["18F4620", "18F4620", "18F4682"])
      }`,
      ...isLarge ? ["-ml"] : [],
      ...level(),
      ...isExtended ? ["--extended"] : [],
      ...sometimes(15, "--no-whole-program"),
      ...sometimes(20, "-ls"),
    ],
    ballast: !isExtended && dice.chance(30) ? { "ballast.c": crowd(dice) } : {},
    first: dice.chance(12) ? { flags: level(), foreign: dice.chance(60) } : undefined,
    verifying: dice.chance(10),
  };
}
