/** Trials of our own generator's programs, whose register accesses are compared with the model's. */

import type { Simulator } from "../../sim/mod.ts";
import { Dice } from "./dice.ts";
import { randomProgram } from "./generate/program.ts";
import { Dialect } from "./model/dialect.ts";
import { MAX_INTERRUPTS, traceOf } from "./model/interpreter.ts";
import { inputByte, READ } from "./model/memory.ts";
import { printProgram } from "./model/print.ts";
import type { Program, Thread } from "./model/tree.ts";
import { randomWay, type Way } from "./options.ts";
import { reduceTree } from "./reduce_tree.ts";
import { failed, judgeBuilt, judgeEnding, PASSED, type Trial, type Verdict } from "./trial.ts";

const MAX_CYCLES = 20_000_000;
const INTERRUPTED_RUNS = 6;
const DIALECT_FLAGS = { c18: [], promoting: ["-Oi"], iso: ["--iso"] };
const INTERRUPT_FLAGS = { high: "INTCON3.INT1IF", low: "INTCON3.INT2IF" };

export function firmwareTrial(seed: number): Trial {
  const dice = new Dice(seed);
  const base = randomWay(dice);
  const dialect = new Dialect(
    dice.pick(["c18", "c18", "c18", "promoting", "iso"] as const),
    dice.chance(15),
    base.flags.includes("--extended"),
  );
  const storage = dice.chance(10) && !base.flags.includes("--extended")
    ? [dice.pick(["-scs", "-sco"])]
    : [];
  const flags = [
    ...base.flags,
    ...DIALECT_FLAGS[dialect.name],
    ...dialect.unsignedChar ? ["-k"] : [],
    ...storage,
  ];
  const way = { ...base, flags };
  const program = randomProgram(dice, {
    dialect,
    reentrant: storage.length === 0,
    nearBytes: flags.includes("--extended") ? 0 : 16,
    farRom: flags.includes("-p=18F8722"),
  });
  return {
    way,
    sources: () => printProgram(program),
    judge: () => judge(program, way, seed),
    reduce: (stillFails) => reduceTree(program, stillFails),
  };
}

function judge(program: Program, way: Way, seed: number): Promise<Verdict> {
  const expected = new Map(program.threads.map((thread) => [thread, traceOf(program, thread)]));
  return judgeBuilt(printProgram(program), way, (powerUp) => {
    const quiet = powerUp();
    let verdict = compare(quiet, expected, () => quiet.run({ maxCycles: MAX_CYCLES }).reason);
    const dice = new Dice(seed);
    for (let run = 0; run < INTERRUPTED_RUNS && expected.size > 1 && verdict === PASSED; run++) {
      const part = powerUp();
      verdict = compare(part, expected, () => runInterrupted(part, program, quiet.cycles, dice));
    }
    return verdict;
  });
}

/** Raises interrupts at random moments, often the high one while the low one is being handled. */
function runInterrupted(part: Simulator, { threads }: Program, cycles: number, dice: Dice): string {
  for (let count = 0; count < MAX_INTERRUPTS; count++) {
    for (const name of ["low", "high"] as const) {
      if (!threads.some((thread) => thread.name === name)) continue;
      const pause = dice.pick([40, 400, Math.ceil(cycles / 6), Math.ceil(cycles / 3)]);
      const { reason } = part.runFor(1 + dice.below(pause));
      if (reason !== "cycle-limit") return reason;
      part.write(INTERRUPT_FLAGS[name], 1);
    }
  }
  return part.run({ maxCycles: MAX_CYCLES }).reason;
}

function compare(
  part: Simulator,
  expected: ReadonlyMap<Thread, readonly number[]>,
  run: () => string,
): Verdict {
  const traces = [...expected].map(([thread, wanted]) => ({
    thread,
    wanted,
    seen: record(part, thread),
  }));
  const ending = judgeEnding(part, run());
  if (ending) return ending;
  for (const { thread, wanted, seen } of traces) {
    // A handler may have run fewer times than the model ran it.
    const length = Math.max(seen.length, thread.name === "main" ? wanted.length : 0);
    for (let at = 0; at < length; at++) {
      if (seen[at] === wanted[at]) continue;
      const detail = `access ${at} of ${thread.name} is ${describe(seen[at])}, not ${
        describe(wanted[at])
      }`;
      return failed("wrong result", detail);
    }
  }
  return PASSED;
}

/** Notes a thread's accesses, and gives its input register a new value after each read. */
function record(part: Simulator, { input, output }: Thread): number[] {
  const trace: number[] = [];
  const inputAddress = part.addressOf(input.name);
  let reads = 0;
  part.write(inputAddress, inputByte(reads));
  part.observe(({ kind, address, value }) => {
    if (address !== inputAddress) {
      if (kind === "write") trace.push(value);
    } else if (kind === "read") {
      trace.push(READ);
      part.write(inputAddress, inputByte(++reads));
    }
  }, [inputAddress, output.name]);
  return trace;
}

function describe(access: number | undefined): string {
  if (access === undefined) return "absent";
  return access === READ ? "a read" : `a write of 0x${access.toString(16).toUpperCase()}`;
}
