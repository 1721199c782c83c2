/** Counts executions and cycles by instruction, and sums them by function and by line. */

import { groupBy } from "../../base/group_by.ts";
import { hex } from "../../base/hex_digits.ts";
import { isBuiltIn } from "../../base/source.ts";
import { RETURN_STACK_LEVELS } from "../../target/core_registers.ts";
import type { AddressRange } from "../../target/object.ts";
import type { FunctionRange, ProgramInfo } from "../debug/program_info.ts";
import type { Machine } from "../machine.ts";
import { internalsOf, type Simulator } from "../simulator.ts";

export interface FunctionProfile {
  readonly name: string;
  readonly path?: string;
  readonly line?: number;
  readonly calls: number;
  /** In its own instructions. */
  readonly cycles: number;
  /** With what it called, but without the interrupts that came meanwhile. */
  readonly totalCycles: number;
}

export interface LineProfile {
  readonly path: string;
  readonly line: number;
  /** How often its busiest stretch of code was entered. */
  readonly count: number;
  readonly cycles: number;
}

const LINES_SHOWN = 20;

export class Profile {
  /** Cycles spent asleep, which belong to no function. */
  asleep = 0;
  private readonly machine: Machine;
  private readonly info: ProgramInfo;
  /** By word address. */
  private readonly counts: Float64Array;
  private readonly cycles: Float64Array;
  private readonly owners: (FunctionRange | undefined)[];
  private readonly calls = new Map<FunctionRange, number>();
  private readonly totals = new Map<FunctionRange, number>();
  /** The functions that the cycles since the last change of frame count towards. */
  private active = new Set<FunctionRange>();
  private activeCycles = 0;
  private last: { owner?: FunctionRange; depth: number } = { depth: RETURN_STACK_LEVELS + 1 };

  /** Starts counting. From here on the simulator runs an instruction at a time, much more slowly. */
  constructor(simulator: Simulator) {
    const { machine, info } = internalsOf(simulator);
    this.machine = machine;
    this.info = info;
    const words = machine.cpu.flash.decoded.length;
    this.counts = new Float64Array(words);
    this.cycles = new Float64Array(words);
    this.owners = new Array(words).fill(undefined);
    for (const range of info.functions) {
      this.owners.fill(range, range.start >> 1, range.end + 1 >> 1);
    }
    machine.instruments.add({
      before: (pc) => this.enter(pc),
      after: (pc, cycles) => this.spend(pc, cycles),
      waited: (pc, cycles) => {
        if (machine.asleep) this.asleep += cycles;
        else this.spend(pc, cycles);
      },
    });
  }

  /** Every function, the costliest first. */
  functions(): FunctionProfile[] {
    this.settle();
    return this.info.functions.map((range) => ({
      name: range.name,
      path: this.info.lineAt(range.start)?.path,
      line: this.info.lineAt(range.start)?.line,
      calls: this.calls.get(range) ?? 0,
      cycles: this.cyclesIn(range),
      totalCycles: this.totals.get(range) ?? 0,
    })).sort((a, b) => b.cycles - a.cycles);
  }

  /** Every line that has code, by file and number. */
  lines(): LineProfile[] {
    const groups = groupBy(this.info.lines, ({ path, line }) => `${line} ${path}`);
    return [...groups.values()].map((ranges) => ({
      path: ranges[0].path,
      line: ranges[0].line,
      count: ranges.reduce((most, range) => Math.max(most, this.entriesOf(range)), 0),
      cycles: ranges.reduce((sum, range) => sum + this.cyclesIn(range), 0),
    })).sort((a, b) => a.path === b.path ? a.line - b.line : a.path < b.path ? -1 : 1);
  }

  /** Tables of the functions that ran and of the costliest lines. */
  text(): string {
    const total = this.cyclesIn({ start: 0, end: 2 * this.cycles.length });
    const row = (cycles: number, numbers: readonly number[], name: string): string =>
      [`${(100 * cycles / (total || 1)).toFixed(1)}%`.padStart(6), cycles, ...numbers]
        .map((cell, index) => index ? `${cell}`.padStart(12) : cell).join("") + `  ${name}`;
    const heading = (columns: readonly string[], name: string): string =>
      " share" + columns.map((column) => column.padStart(12)).join("") + `  ${name}`;
    const costliest = <T extends { cycles: number }>(all: readonly T[]): T[] =>
      all.filter(({ cycles }) => cycles > 0).sort((a, b) => b.cycles - a.cycles)
        .slice(0, LINES_SHOWN);

    const functions = this.functions().filter(({ cycles }) => cycles > 0)
      .map(({ cycles, totalCycles, calls, name }) => row(cycles, [totalCycles, calls], name));
    const lines = this.info.lines.length > 0
      ? costliest(this.lines()).map(({ cycles, count, path, line }) =>
        row(cycles, [count], `${path}:${line}`)
      )
      : costliest(Array.from(this.cycles, (cycles, word) => ({ cycles, word })))
        .map(({ cycles, word }) => row(cycles, [this.counts[word]], hex(2 * word, 4)));
    return [
      ...functions.length > 0
        ? [heading(["own cycles", "with calls", "calls"], "function"), ...functions, ""]
        : [],
      heading(["cycles", "count"], this.info.lines.length > 0 ? "line" : "address"),
      ...lines,
      ...this.asleep > 0 ? ["", `${this.asleep} more cycles were spent asleep`] : [],
      "",
    ].join("\n");
  }

  /** Line and function coverage of the program's own files, in lcov's format. */
  lcov(): string {
    const functions = groupBy(this.functions(), ({ path }) => path);
    const hit = (counts: readonly number[]): number => counts.filter((count) => count > 0).length;
    const files = groupBy(this.lines(), ({ path }) => path);
    // The toolchain's own sources have names such as `<runtime>/stdio.c`.
    return [...files].filter(([path]) => !isBuiltIn({ path })).map(([path, lines]) => {
      const own = (functions.get(path) ?? []).sort((a, b) => a.line! - b.line!);
      return [
        "TN:",
        `SF:${path.replace(/[\r\n]/g, "?")}`,
        ...own.map(({ line, name }) => `FN:${line},${name}`),
        ...own.map(({ calls, name }) => `FNDA:${calls},${name}`),
        `FNF:${own.length}`,
        `FNH:${hit(own.map(({ calls }) => calls))}`,
        ...lines.map(({ line, count }) => `DA:${line},${count}`),
        `LF:${lines.length}`,
        `LH:${hit(lines.map(({ count }) => count))}`,
        "end_of_record\n",
      ].join("\n");
    }).join("");
  }

  private cyclesIn({ start, end }: AddressRange): number {
    return this.cycles.subarray(start >> 1, end + 1 >> 1).reduce((sum, each) => sum + each, 0);
  }

  /** A jump may lead into the middle of a line, past a first instruction that never runs. */
  private entriesOf({ start, end }: AddressRange): number {
    return this.counts.subarray(start >> 1, end + 1 >> 1).find((count) => count > 0) ?? 0;
  }

  private enter(pc: number): void {
    const { stack } = this.machine.cpu;
    const { depth } = stack;
    const owner = this.owners[pc >> 1];
    this.counts[pc >> 1]++;
    if (owner === this.last.owner && depth === this.last.depth) return;
    const arrived = depth >= this.last.depth || this.last.depth > RETURN_STACK_LEVELS;
    if (owner?.start === pc && arrived) this.calls.set(owner, (this.calls.get(owner) ?? 0) + 1);
    this.last = { owner, depth };
    this.settle();
    this.active = new Set(owner && [owner]);
    for (let level = depth; level > 0 && !stack.interrupted[level]; level--) {
      const caller = this.owners[stack.addresses[level] - 2 >> 1];
      if (caller) this.active.add(caller);
    }
  }

  private spend(pc: number, cycles: number): void {
    this.cycles[pc >> 1] += cycles;
    this.activeCycles += cycles;
  }

  private settle(): void {
    for (const range of this.active) {
      this.totals.set(range, (this.totals.get(range) ?? 0) + this.activeCycles);
    }
    this.activeCycles = 0;
  }
}
