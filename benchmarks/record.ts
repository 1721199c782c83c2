/** Measures the benchmark programs, shows what changed, and rewrites their record. */

import {
  type Figures,
  GOALS,
  measureProgram,
  programNames,
  readRecord,
  RECORD,
  type Recorded,
} from "./programs.ts";
import { printRow, printTableHead } from "./table.ts";

function change(key: keyof Figures, now: Figures, before: Figures = now): string {
  const difference = now[key] - before[key];
  return difference === 0
    ? `${now[key]}`
    : `${now[key]} (${difference > 0 ? "+" : ""}${difference})`;
}

const before = readRecord();
const record: Recorded = {};
printTableHead("Program", ...GOALS.flatMap((goal) => [`Bytes for ${goal}`, "Cycles"]));
for (const name of programNames()) {
  const now = record[name] = {
    size: await measureProgram(name, "size"),
    speed: await measureProgram(name, "speed"),
  };
  printRow(
    name,
    ...GOALS.flatMap((goal) =>
      (["bytes", "cycles"] as const).map((key) => change(key, now[goal], before[name]?.[goal]))
    ),
  );
}
Deno.writeTextFileSync(RECORD, `${JSON.stringify(record, undefined, 2)}\n`);
