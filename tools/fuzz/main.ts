/** Builds and runs random programs, and saves those that go wrong. See docs/testing.md. */

import { InputError } from "../../base/diagnostics.ts";
import { parseCommandLine } from "../../driver/command_line.ts";
import { csmithTrial } from "./csmith/trial.ts";
import { firmwareTrial } from "./firmware.ts";
import type { Trial, Verdict } from "./trial.ts";

// deno-fmt-ignore
const OPTIONS = {
  seed: { names: ["--seed"], value: "N", help: "the first seed; a random one by default" },
  count: { names: ["--count"], value: "N", help: "how many seeds to try; 200 by default" },
  generator: { names: ["--generator"], value: "NAME", help: "firmware or csmith; by default, csmith takes every tenth seed" },
  out: { names: ["--out"], value: "FOLDER", help: "where failing programs go; fuzz-failures by default" },
  whole: { names: ["--no-reduce"], help: "save failing programs only as they were generated" },
  verbose: { names: ["--verbose"], help: "say why each program that did not fit was passed over" },
  help: { names: ["--help"], help: "show this" },
} as const;

const GENERATORS = { firmware: firmwareTrial, csmith: csmithTrial };
const CSMITH_EVERY = 10;
const REPORT_EVERY = 250;

function save(folder: string, trial: Trial, { kind, detail }: Verdict): void {
  const { flags, ballast, first } = trial.way;
  const notes = [kind, detail, `flags: ${flags.join(" ")}`];
  if (first) {
    const added = first.flags.join(" ") || "no more flags";
    notes.push(
      `first file: by itself, with ${added}${first.foreign ? ", and without its IR" : ""}`,
    );
  }
  const files = { ...trial.sources(), ...ballast, "failure.txt": `${notes.join("\n")}\n` };
  Deno.mkdirSync(folder, { recursive: true });
  for (const [name, text] of Object.entries(files)) {
    Deno.writeTextFileSync(`${folder}/${name}`, text);
  }
}

async function main(args: readonly string[]): Promise<number> {
  const line = parseCommandLine(args, OPTIONS);
  if (line.has("help") || line.operands.length > 0) {
    for (const option of Object.values(OPTIONS)) {
      console.log(
        `${option.names[0]} ${"value" in option ? option.value : ""}`.padEnd(20) + option.help,
      );
    }
    return line.operands.length > 0 ? 1 : 0;
  }
  const first = line.integer("seed", 0, 2 ** 31) ?? Math.floor(Math.random() * 2 ** 30);
  const count = line.integer("count", 1) ?? 200;
  const chosen = line.choice("generator", ["firmware", "csmith"] as const);
  const totals = new Map<string, number>();
  let failures = 0;
  for (let seed = first; seed < first + count; seed++) {
    const generator = chosen ?? (seed % CSMITH_EVERY === 0 ? "csmith" : "firmware");
    const trial = GENERATORS[generator](seed);
    const verdict = await trial.judge();
    const key = `${generator} ${verdict.outcome}`;
    totals.set(key, (totals.get(key) ?? 0) + 1);
    if (verdict.outcome === "failed" || verdict.kind && line.has("verbose")) {
      console.log(`${generator} ${seed} (${trial.way.flags.join(" ")}): ${verdict.kind}`);
    }
    if (verdict.outcome === "failed") {
      failures++;
      const folder = `${line.get("out") ?? "fuzz-failures"}/${generator}-${seed}`;
      save(folder, trial, verdict);
      if (!line.has("whole")) {
        await trial.reduce(async () => (await trial.judge()).kind === verdict.kind);
        save(`${folder}/reduced`, trial, await trial.judge());
      }
    }
    const done = seed - first + 1;
    if (done % REPORT_EVERY === 0 || done === count) {
      const parts = [...totals].sort().map(([name, total]) => `${name}: ${total}`);
      console.log(`seeds ${first} to ${seed}: ${parts.join(", ")}`);
    }
  }
  return failures > 0 ? 1 : 0;
}

try {
  Deno.exit(await main(Deno.args));
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  console.error(error.message);
  Deno.exit(1);
}
