/** Trials of csmith's programs, whose checksum under `--iso` is compared with avr-gcc's. */

import { Dice } from "../dice.ts";
import { randomWay, type Way } from "../options.ts";
import {
  failed,
  judgeBuilt,
  judgeEnding,
  PASSED,
  type Sources,
  type Trial,
  type Verdict,
} from "../trial.ts";
import { headerFor } from "./header.ts";
import { checksumOnAvr, generate } from "./judges.ts";

const MAX_CYCLES = 200_000_000;

export function csmithTrial(seed: number): Trial {
  const dice = new Dice(seed);
  const base = randomWay(dice);
  const way = { ...base, flags: [...base.flags, "--iso"] };
  // The compilers lay bit-fields out differently, which a union would show.
  let program = generate(seed, [
    dice.pick(["--no-bitfields", "--no-unions"]),
    ...dice.chance(40) ? ["--no-pointers"] : [],
    ...dice.chance(30) ? ["--no-volatiles"] : [],
  ]);
  return {
    way,
    sources: () => sourcesOf(program),
    judge: () => judge(program, way),
    reduce: (stillFails) =>
      reduceLines(program, (smaller) => {
        program = smaller;
        return stillFails();
      }),
  };
}

function sourcesOf(program: string): Sources {
  return { "main.c": program, "csmith.h": headerFor(program) };
}

async function judge(program: string, way: Way): Promise<Verdict> {
  const expected = checksumOnAvr(program);
  if (expected === undefined) return { outcome: "endless" };
  return await judgeBuilt(sourcesOf(program), way, (powerUp) => {
    const part = powerUp();
    const ending = judgeEnding(part, part.run({ maxCycles: MAX_CYCLES }).reason);
    if (ending) return ending;
    const checksum = part.read("checksum") >>> 0;
    if (checksum === expected) return PASSED;
    // Reduction can make a program undefined, which often shows as the judge contradicting itself.
    const kind = checksumOnAvr(program, "-Os") === expected ? "wrong result" : "unclear result";
    return failed(kind, `the checksum is ${checksum}, not ${expected}`);
  });
}

/** Drops runs of lines with balanced braces, long runs first. The last text tried is the result. */
async function reduceLines(
  program: string,
  fails: (text: string) => Promise<boolean>,
): Promise<void> {
  let lines = program.split("\n").filter((line) => line.trim());
  const isBalanced = (text: string): boolean => text.split("{").length === text.split("}").length;
  for (const length of [64, 32, 16, 8, 4, 3, 2, 1, 4, 3, 2, 1]) {
    for (let start = lines.length - length; start >= 0; start--) {
      if (!isBalanced(lines.slice(start, start + length).join(""))) continue;
      const smaller = lines.toSpliced(start, length);
      if (await fails(smaller.join("\n"))) lines = smaller;
      start -= length - 1;
    }
  }
  await fails(lines.join("\n"));
}
