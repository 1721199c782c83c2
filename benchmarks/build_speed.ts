/**
 * Times builds as whole processes, beside an empty `deno run` and avr-gcc. Arguments choose among
 * `start`, `project` and `growth`; the default is all three.
 */

import { fileURLToPath } from "node:url";
import { type Cost, costOf } from "./cost.ts";
import { project, SHAPES, type Sources } from "./sources.ts";
import { printRow, printTableHead } from "./table.ts";

const MAIN = fileURLToPath(new URL("../main.ts", import.meta.url));
const BLINK = new URL("../examples/blink/blink.c", import.meta.url);
const DENO = [Deno.execPath(), "run", "-A"];
/** What every launcher passes. */
const EAGER = "--v8-flags=--no-lazy";
const LARGEST_PART = "18F8722";
const SHORT_REPEATS = 10;

const root = Deno.makeTempDirSync({ prefix: "pic18-" });

function folderOf(sources: Sources): string {
  const folder = Deno.makeTempDirSync({ dir: root });
  for (const [name, text] of Object.entries(sources)) {
    Deno.writeTextFileSync(`${folder}/${name}`, text);
  }
  return folder;
}

function unitsOf(sources: Sources): string[] {
  return Object.keys(sources).filter((name) => name.endsWith(".c"));
}

function lineCount(sources: Sources): number {
  return Object.values(sources).join("").split("\n").length - 1;
}

function costOfBuild(sources: Sources, part: string, entry = [EAGER, MAIN], repeats = 1): Cost {
  const command = [...DENO, ...entry, "cc", "-p", part, ...unitsOf(sources), "-o", "out.hex"];
  return costOf(command, folderOf(sources), repeats);
}

/** The first row is the peer, which the others are measured against. */
function printComparison(title: string, rows: Record<string, Cost>): void {
  printTableHead(title, "Wall, ms", "Ratio", "Processor, ms", "Ratio", "Memory, MB");
  const [peer] = Object.values(rows);
  for (const [name, cost] of Object.entries(rows)) {
    const times = (["wall", "processor"] as const)
      .flatMap((key) => [(1000 * cost[key]).toFixed(0), (cost[key] / peer[key]).toFixed(1)]);
    printRow(name, ...times, cost.megabytes.toFixed(0));
  }
}

function benchStart(): void {
  const bundle = `${root}/pic18.js`;
  const bundling = new Deno.Command(Deno.execPath(), {
    args: ["bundle", "-q", "-o", bundle, MAIN],
  });
  if (!bundling.outputSync().success) throw new Error("'deno bundle' failed");
  const folder = folderOf({ "empty.ts": "" });
  const blink = { "blink.c": Deno.readTextFileSync(BLINK) };
  printComparison("Command", {
    "an empty `deno run`": costOf([...DENO, "empty.ts"], folder, SHORT_REPEATS),
    "`--version`": costOf([...DENO, EAGER, MAIN, "--version"], folder, SHORT_REPEATS),
    "blink": costOfBuild(blink, "18F4550", [EAGER, MAIN], SHORT_REPEATS),
    "blink, without `--no-lazy`": costOfBuild(blink, "18F4550", [MAIN], SHORT_REPEATS),
    "blink, bundled": costOfBuild(blink, "18F4550", [bundle], SHORT_REPEATS),
  });
}

function benchProject(): void {
  const sources = project();
  const peer = ["avr-gcc", "-mmcu=atmega2560", "-Os", ...unitsOf(sources), "-o", "out.elf"];
  printComparison(`${lineCount(sources)} lines`, {
    "`avr-gcc -Os`": costOf(peer, folderOf(sources)),
    "`pic18 cc`": costOfBuild(sources, LARGEST_PART),
  });
}

function benchGrowth(): void {
  printTableHead("Shape", "Lines", "Processor, s", "Ratio", "Memory, MB", "Ratio");
  for (const [name, sourcesAt] of Object.entries(SHAPES)) {
    const both = [sourcesAt(1), sourcesAt(10)];
    const [small, large] = both.map((sources) => costOfBuild(sources, LARGEST_PART));
    const growth = (key: keyof Cost, digits: number): string[] => [
      `${small[key].toFixed(digits)} to ${large[key].toFixed(digits)}`,
      (large[key] / small[key]).toFixed(1),
    ];
    const sizes = both.map(lineCount).join(" to ");
    printRow(name, sizes, ...growth("processor", 1), ...growth("megabytes", 0));
  }
}

const BENCHMARKS: Readonly<Record<string, () => void>> = {
  start: benchStart,
  project: benchProject,
  growth: benchGrowth,
};

try {
  const names = Object.keys(BENCHMARKS);
  for (const name of Deno.args.length > 0 ? Deno.args : names) {
    if (!names.includes(name)) throw new Error(`'${name}' is not one of ${names.join(", ")}`);
    BENCHMARKS[name]();
  }
} finally {
  Deno.removeSync(root, { recursive: true });
}
