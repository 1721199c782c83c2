/**
 * Moves the program on by instruction, line or function. As in gdb, stepping stays in the code
 * that the user is looking at: an interrupt handler runs unseen unless it holds a breakpoint.
 */

import { isBuiltIn } from "../../base/source.ts";
import { decode } from "../../target/encoding.ts";
import { CYCLES_PER_BREATH } from "../console.ts";
import type { Cpu } from "../core/cpu.ts";
import type { Stop } from "../core/system.ts";
import type { LineRange, ProgramInfo } from "../debug/program_info.ts";
import { internalsOf, type Simulator } from "../simulator.ts";
import { bodyOf } from "./location.ts";
import type { StopPoints } from "./stop_points.ts";

/** Why the program stopped before it got where it was sent. */
export type Interruption = { readonly stop: Stop } | { readonly report: string };

export interface StepperHost {
  /** Lets the terminal catch up during a long run. Resolves to whether the user wants to stop. */
  breathe(): Promise<boolean>;
  /** The cycle that the program may not pass. */
  readonly maxCycles?: number;
}

const STOPS_PER_BREATH = 1 << 12;
/** A variable of several bytes is written by several instructions of one line. */
const MAX_SETTLING_STEPS = 32;

export class Stepper {
  private readonly cpu: Cpu;
  private readonly info: ProgramInfo;
  private stops = 0;

  constructor(
    private readonly simulator: Simulator,
    private readonly points: StopPoints,
    private readonly host: StepperHost,
  ) {
    const { machine, info } = internalsOf(simulator);
    this.cpu = machine.cpu;
    this.info = info;
  }

  /** Runs at full speed until one of `addresses` is reached with at most `depth` calls open. */
  async runTo(addresses: readonly number[], depth = Infinity): Promise<Interruption | undefined> {
    const { cpu, simulator } = this;
    const removers = addresses.map((address) => cpu.addBreakpoint(address));
    try {
      for (;;) {
        const maxCycles = Math.min(CYCLES_PER_BREATH, this.cyclesAllowed);
        const stop = simulator.run({ maxCycles });
        const interruption = await this.review(stop);
        if (interruption) return interruption;
        const paused = stop.reason !== "cycle-limit";
        if (paused && addresses.includes(cpu.pc) && cpu.stack.depth <= depth) return undefined;
      }
    } finally {
      for (const remove of removers) remove();
    }
  }

  /** Runs until the call at this level of the return stack has returned. */
  leave(level: number): Promise<Interruption | undefined> {
    return this.runTo([this.cpu.stack.addresses[level]], level - 1);
  }

  async instruction(overCalls: boolean): Promise<Interruption | undefined> {
    const { stack } = this.cpu;
    const { depth } = stack;
    const interruption = await this.review(this.simulator.step());
    return !interruption && overCalls && stack.depth > depth
      ? this.leave(stack.depth)
      : interruption;
  }

  async line(overCalls: boolean): Promise<Interruption | undefined> {
    const { cpu, info } = this;
    const { stack } = cpu;
    let from = info.lineAt(cpu.pc);
    let owner = info.functionAt(cpu.pc);
    let depth = stack.depth;
    for (;;) {
      const { pc } = cpu;
      let interruption = await this.instruction(false);
      if (interruption) return interruption;
      const entered = info.functionAt(cpu.pc);
      const deeper = stack.depth > depth;
      // A function may end by jumping to another, which is a call in all but name.
      const called = deeper || stack.depth === depth && entered !== owner && from !== undefined &&
          entered?.start === cpu.pc && entered.symbol.function !== undefined && depth > 0;
      if (called) {
        const interrupted = deeper && stack.interrupted[stack.depth] === 1;
        if (!overCalls && !interrupted && this.userLine()) {
          const body = entered ? bodyOf(info, entered) : cpu.pc;
          return entered?.start === cpu.pc && body !== cpu.pc ? this.runTo([body]) : undefined;
        }
        interruption = await this.leave(stack.depth);
        if (interruption) return interruption;
        if (interrupted) continue;
      }
      const line = this.userLine();
      const moved = line?.line !== from?.line || line?.path !== from?.path || stack.depth < depth;
      if (line?.start === cpu.pc && (moved || cpu.pc === pc)) return undefined;
      if (line && moved) [from, owner] = [line, info.functionAt(cpu.pc)];
      depth = stack.depth;
    }
  }

  private get cyclesAllowed(): number {
    return (this.host.maxCycles ?? Infinity) - this.simulator.cycles;
  }

  /** The current line, unless it is in the toolchain's own sources. */
  private userLine(): LineRange | undefined {
    const line = this.info.lineAt(this.cpu.pc);
    return line && isBuiltIn(line) ? undefined : line;
  }

  private async review(given: Stop): Promise<Interruption | undefined> {
    const watched = this.points.touched;
    const stop = watched && given.reason === "requested" ? this.finishLine() : given;
    const paused = stop.reason === "breakpoint" || stop.reason === "step";
    if (!paused && (stop.reason !== "cycle-limit" || this.cyclesAllowed <= 0)) return { stop };
    if (paused) {
      this.cpu.pausedAt = this.simulator.cycles;
      const report = this.points.check();
      if (report !== undefined) return { report };
      if (this.cyclesAllowed <= 0) return { stop: { reason: "cycle-limit" } };
    }
    const due = !paused || ++this.stops % STOPS_PER_BREATH === 0;
    return due && await this.host.breathe() ? { report: "Interrupted." } : undefined;
  }

  /** Goes on through the straight code of the line that touched a watched variable. */
  private finishLine(): Stop {
    const { cpu, info } = this;
    const line = info.lineAt(cpu.executing);
    for (let steps = 0; line && steps < MAX_SETTLING_STEPS; steps++) {
      if (cpu.pc <= cpu.executing || cpu.pc >= line.end || cpu.interrupts.requested) break;
      const flow = decode(cpu.flash.word(cpu.pc), 0, cpu.mode.extended)?.spec.flow;
      if (flow !== "next" && flow !== "skip") break;
      const stop = this.simulator.step();
      if (stop.reason !== "step" && stop.reason !== "requested") return stop;
    }
    return { reason: "step" };
  }
}
