/** A whole part: the CPU and its peripherals, and the loop that runs them. */

import type { Device } from "../target/devices/device.ts";
import { Agenda } from "./core/agenda.ts";
import { Clock } from "./core/clock.ts";
import { Cpu } from "./core/cpu.ts";
import type { Flash } from "./core/flash.ts";
import { LoopDetector } from "./core/loop_detector.ts";
import type { ResetKind, Stop, System, WarningKind } from "./core/system.ts";
import { Board, type Field, type Register } from "./peripherals/board.ts";
import { type Peripherals, wirePeripherals } from "./peripherals/mod.ts";
import { POWER_DOWN_BIT, resetRegisters, TIME_OUT_BIT } from "./peripherals/reset_values.ts";
import { Watchdog } from "./peripherals/watchdog.ts";
import { Translator } from "./translate/translator.ts";

/** Follows every instruction. While there is one, the machine runs an instruction at a time. */
export interface Instrument {
  before?(pc: number): void;
  after?(pc: number, cycles: number): void;
  /** An interrupt has just been taken. */
  interrupt?(vector: number): void;
  /** Time has passed asleep, or in a jump to itself at `pc`. */
  waited?(pc: number, cycles: number): void;
  reset?(kind: ResetKind): void;
}

export interface MachineSetup {
  readonly extended: boolean;
  readonly clockHz: number;
  readonly supplyVolts: number;
  warn(kind: WarningKind, text: string): void;
}

export interface RunLimits {
  /** The cycle to stop at. */
  readonly until: number;
  /** Whether to let time pass even when nothing more can happen. */
  readonly throughIdle?: boolean;
  readonly singleStep?: boolean;
}

const CLOCKS_PER_CYCLE = 4;

export class Machine implements System {
  readonly clock: Clock;
  readonly cpu: Cpu;
  readonly board: Board;
  readonly peripherals: Peripherals;
  readonly instruments = new Set<Instrument>();
  readonly agenda: Agenda;
  readonly translator: Translator;
  running = false;
  asleep = false;
  /** The instruction after SLEEP runs before the handler of the interrupt that ended it. */
  private justWoken = false;
  private pendingStop: Stop | undefined;
  private pendingReset: ResetKind | undefined;
  private readonly warned = new Set<string>();
  private readonly loops: LoopDetector;
  private readonly watchdog: Watchdog;
  private readonly resetControl: Register;
  private readonly idleEnable: Field | undefined;

  constructor(readonly device: Device, flash: Flash, private readonly setup: MachineSetup) {
    this.clock = new Clock(setup.clockHz / CLOCKS_PER_CYCLE);
    this.cpu = new Cpu(device, flash, this.clock, this, setup.extended);
    const board = this.board = new Board(device, this.cpu);
    this.peripherals = wirePeripherals(board, setup.supplyVolts);
    this.watchdog = new Watchdog(board, () => this.watchdogTimedOut());
    this.resetControl = board.register("RCON")!.readOnly(TIME_OUT_BIT | POWER_DOWN_BIT);
    this.idleEnable = board.field("IDLEN");
    this.agenda = new Agenda(this.clock);
    this.translator = new Translator(this.cpu);
    this.loops = new LoopDetector(this.cpu);
    this.reset("power-on");
  }

  run(limits: RunLimits): Stop {
    if (this.running) throw new Error("a listener cannot run the simulator that called it");
    this.running = true;
    try {
      return this.loop(limits);
    } finally {
      this.running = false;
    }
  }

  private loop(limits: RunLimits): Stop {
    const { clock, cpu } = this;
    this.pendingStop = undefined;
    // Whoever called may have changed anything since the last run.
    clock.activity++;
    cpu.spinning = false;
    let stepped = false;
    for (;;) {
      clock.ringAlarms();
      if (this.pendingReset) this.reset(this.pendingReset);
      if (this.pendingStop) return this.finish(this.pendingStop);
      if (stepped && limits.singleStep) return this.finish({ reason: "step" });
      if (clock.now >= limits.until) return { reason: "cycle-limit" };

      if (this.asleep) {
        if (cpu.interrupts.requested) this.wake();
        else this.wait(1, limits);
      } else if (!this.justWoken && cpu.takeInterrupt()) {
        for (const instrument of this.instruments) instrument.interrupt?.(cpu.pc);
        cpu.spinning = false;
        stepped = true;
      } else if (cpu.spinning) {
        cpu.spinning = false;
        this.wait(2, limits);
      } else {
        if (limits.singleStep) cpu.pausedAt = clock.now;
        this.executeSlice(limits);
        stepped = true;
      }
    }
  }

  reset(kind: ResetKind): void {
    const { cpu } = this;
    this.pendingReset = undefined;
    this.asleep = this.justWoken = cpu.spinning = false;
    this.clock.startOscillator();
    this.clock.activity++;
    cpu.pc = 0;
    resetRegisters(this.device, cpu.memory.bytes, kind);
    for (const reset of this.board.resets) reset(kind);
    for (const instrument of this.instruments) instrument.reset?.(kind);
  }

  stop(stop: Stop): void {
    // A mere pause gives way to a reason that the caller must hear of.
    if (!this.pendingStop || this.pendingStop.reason === "step") this.pendingStop = stop;
    this.clock.endSlice();
  }

  requestReset(kind: ResetKind): void {
    this.pendingReset = kind;
    this.clock.endSlice();
  }

  sleep(): void {
    if (this.cpu.interrupts.requested) return;
    this.resetControl.assign(TIME_OUT_BIT, true);
    this.resetControl.assign(POWER_DOWN_BIT, false);
    this.asleep = true;
    this.clock.activity++;
    this.clock.endSlice();
    if (!this.idleEnable?.value) this.clock.stopOscillator();
    this.watchdog.restart(true);
  }

  clearWatchdog(): void {
    this.resetControl.assign(TIME_OUT_BIT | POWER_DOWN_BIT, true);
    this.watchdog.clear();
  }

  warn(kind: WarningKind, text: string, key = String(this.cpu.executing)): void {
    if (this.warned.has(`${kind} ${key}`)) return;
    this.warned.add(`${kind} ${key}`);
    this.setup.warn(kind, text);
  }

  /** Whether the program, which has been found idle, would notice a byte on the first UART. */
  get awaitsInput(): boolean {
    const { listening, receiveFlag, receiveEnable } = this.peripherals.uarts.get(1)!;
    return listening && (receiveEnable?.value === 1 || this.loops.polls(receiveFlag.place.address));
  }

  drainUarts(): void {
    for (const uart of this.peripherals.uarts.values()) uart.drain();
  }

  private finish(stop: Stop): Stop {
    if (stop.reason === "exit" || stop.reason === "idle") this.drainUarts();
    if (stop.reason === "breakpoint" || stop.reason === "step") this.cpu.pausedAt = this.clock.now;
    return stop;
  }

  private executeSlice(limits: RunLimits): void {
    const { clock, cpu, loops } = this;
    const single = limits.singleStep || this.justWoken;
    if (cpu.atBreakpoint) return this.stop({ reason: "breakpoint" });
    this.justWoken = false;
    if (this.instruments.size > 0) this.executeInstrumented();
    else {
      const end = Math.min(clock.nextAlarm, limits.until, loops.nextSample);
      this.translator.runSlice(single ? 1 : Math.max(1, Math.ceil(end - clock.now)));
    }
    if (clock.now >= loops.nextSample && !limits.singleStep) this.lookForWaitingLoop(limits);
  }

  private executeInstrumented(): void {
    const { clock, cpu, instruments } = this;
    const { pc } = cpu;
    const start = clock.now;
    cpu.executing = pc;
    for (const instrument of instruments) instrument.before?.(pc);
    this.translator.runSlice(1);
    for (const instrument of instruments) instrument.after?.(pc, clock.now - start);
  }

  private lookForWaitingLoop(limits: RunLimits): void {
    const { clock, loops, watchdog } = this;
    const period = loops.sample();
    if (period === 0) return;
    const start = clock.now;
    const fed = watchdog.clearedAt >= start - period;
    if (fed) watchdog.suspend();
    // An instrument would miss the turns that were skipped.
    if (this.instruments.size === 0 || this.isIdle(limits)) this.wait(period, limits);
    if (fed) watchdog.restart();
    loops.rest(clock.now - start);
  }

  private isIdle({ throughIdle }: RunLimits): boolean {
    return !throughIdle && !this.clock.expectant;
  }

  /** Skips whole turns of a wait, as far as the next alarm. */
  private wait(period: number, limits: RunLimits): void {
    const { clock } = this;
    if (this.isIdle(limits)) return this.stop({ reason: "idle" });
    const distance = Math.min(clock.findNextAlarm(), limits.until) - clock.now;
    const cycles = Math.max(0, Math.floor(distance / period) * period);
    clock.advance(cycles);
    for (const instrument of this.instruments) instrument.waited?.(this.cpu.executing, cycles);
  }

  private wake(): void {
    this.asleep = false;
    this.justWoken = true;
    this.clock.startOscillator();
    this.watchdog.restart(false);
  }

  private watchdogTimedOut(): void {
    if (this.asleep) {
      this.resetControl.assign(TIME_OUT_BIT, false);
      this.wake();
    } else {
      this.warn("watchdog", "the watchdog timed out; the part resets", "once");
      this.requestReset("watchdog");
    }
  }
}
