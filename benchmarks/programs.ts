/** The bytes and cycles of the programs in programs/, and the record that they are held to. */

import { build, simulate } from "../mod.ts";

export const GOALS = ["size", "speed"] as const;
export type Goal = typeof GOALS[number];

export interface Figures {
  readonly bytes: number;
  readonly cycles: number;
}

/** By program and goal. */
export type Recorded = Record<string, Record<Goal, Figures>>;

export const RECORD = new URL("./record.json", import.meta.url);
const FOLDER = new URL("./programs/", import.meta.url);
const MAX_CYCLES = 10_000_000;

export function programNames(): string[] {
  return Array.from(Deno.readDirSync(FOLDER), ({ name }) => name)
    .filter((name) => name.endsWith(".c")).sort();
}

export function readRecord(): Recorded {
  return JSON.parse(Deno.readTextFileSync(RECORD));
}

/** Each program checks its own results, so a wrong one gives no figures. */
export async function measureProgram(name: string, goal: Goal): Promise<Figures> {
  const files = { [name]: Deno.readTextFileSync(new URL(name, FOLDER)) };
  const firmware = await build(files, { part: "18F4620", optimize: goal });
  const simulator = await simulate(firmware, { ramFill: { seed: 1 } });
  const { reason, status } = simulator.run({ maxCycles: MAX_CYCLES });
  if (status !== 0) throw new Error(`${name} at --opt=${goal} ended with ${reason} ${status}`);
  return { bytes: firmware.usage.flash.used, cycles: simulator.cycles };
}
