/** The capture, compare and PWM modules. */

import type { Alarm } from "../core/clock.ts";
import type { Converter } from "./adc.ts";
import type { Board, Field, Register } from "./board.ts";
import { timerChoice } from "./ccp_timer_choice.ts";
import type { Comparator, OverflowTimer } from "./overflow_timer.ts";
import type { PeriodTimer } from "./period_timer.ts";
import { movedCcpPin } from "./pinout.ts";
import type { Level, Ports } from "./ports.ts";

/** The low four bits of CCPxCON. */
const enum Mode {
  Toggle = 2,
  CaptureFalling = 4,
  CaptureRising = 5,
  CaptureFourth = 6,
  CaptureSixteenth = 7,
  SetOnMatch = 8,
  ClearOnMatch = 9,
  SpecialEvent = 11,
  Pwm = 12,
  InvertedPwm = 14,
}

const EDGES_PER_CAPTURE: Readonly<Record<number, number>> = {
  [Mode.CaptureFalling]: 1,
  [Mode.CaptureRising]: 1,
  [Mode.CaptureFourth]: 4,
  [Mode.CaptureSixteenth]: 16,
};

export interface CcpNeighbours {
  readonly ports: Ports;
  readonly oddTimers: ReadonlyMap<number, OverflowTimer>;
  readonly evenTimers: ReadonlyMap<number, PeriodTimer>;
  readonly converter: Converter | undefined;
}

class Ccp implements Comparator {
  target = 0;
  private mode = 0;
  private level: Level = 0;
  private edges = 0;
  private counter: OverflowTimer | undefined;
  private timeBase: PeriodTimer | undefined;
  private readonly low: Register;
  private readonly high: Register;
  /** The bits that steer an enhanced module's bridge outputs; 0 on a plain one. */
  private readonly bridge: number;
  private readonly output: (level: Level | undefined) => void;
  private readonly pulseEnd: Alarm;
  private readonly timers: () => readonly [number, number];

  constructor(
    private readonly board: Board,
    private readonly neighbours: CcpNeighbours,
    private readonly name: string,
    private readonly control: Register,
    private readonly flag: Field,
    /** The converter that its special event starts. */
    private readonly converter: Converter | undefined,
  ) {
    const data = name.replace("CCP", "CCPR");
    const reconfigure = (): void => this.reconfigure();
    this.low = board.register(`${data}L`)!.onWrite(() => this.retarget());
    this.high = board.register(`${data}H`)!.onWrite(() => this.retarget());
    this.bridge = control.facts.fields.some(({ shift }) => shift >= 6) ? 0xC0 : 0;
    this.pulseEnd = board.clock.alarm(() => this.pulse(false), { passive: true });
    this.timers = timerChoice(board, name, reconfigure);
    const setting = board.cpu.flash.setting(`${name}MX`, `${name}MUX`);
    const pins = [movedCcpPin(board.device, name, setting) ?? name, `E${name}`];
    this.output = neighbours.ports.output(pins);
    neighbours.ports.onInput(pins, (rising) => this.edge(rising));
    control.onWrite(reconfigure);
    const replan = (): void => this.counter?.update();
    flag.onChange(replan);
    converter?.onChange(replan);
    board.resets.push(reconfigure);
  }

  get restarts(): boolean {
    return this.mode === Mode.SpecialEvent;
  }

  get passive(): boolean {
    const converts = this.restarts && this.converter?.wouldFlag;
    return this.flag.value !== 0 && !converts;
  }

  match(): void {
    if (this.mode === Mode.Toggle) this.drive(this.level ? 0 : 1);
    else if (this.mode === Mode.SetOnMatch) this.drive(1);
    else if (this.mode === Mode.ClearOnMatch) this.drive(0);
    else if (this.restarts) this.converter?.start();
    this.flag.raise();
  }

  private get comparing(): boolean {
    return this.mode === Mode.Toggle || this.mode >= Mode.SetOnMatch && this.mode < Mode.Pwm;
  }

  private retarget(): void {
    if (this.comparing) this.counter?.update();
    this.target = this.high.value << 8 | this.low.value;
    if (this.comparing) this.counter?.update();
  }

  private reconfigure(): void {
    const mode = this.control.value & 0xF;
    if (mode === 0 && this.mode === 0) return;
    const [odd, even] = this.timers();
    this.counter?.update();
    this.timeBase?.update();
    this.counter?.comparators.delete(this);
    this.timeBase?.listeners.delete(this.startPeriod);
    if (mode !== this.mode) this.enter(mode);
    this.counter = mode < Mode.Pwm ? this.neighbours.oddTimers.get(odd) : undefined;
    this.timeBase = mode >= Mode.Pwm ? this.neighbours.evenTimers.get(even) : undefined;
    this.target = this.high.value << 8 | this.low.value;
    // The timers may have been left alone for long: catch up before listening to them.
    this.counter?.update();
    this.timeBase?.update();
    if (this.comparing) this.counter?.comparators.add(this);
    this.timeBase?.listeners.add(this.startPeriod);
    this.counter?.update();
    this.timeBase?.update();
    if (this.timeBase && this.control.has(this.bridge)) {
      this.board.notModelled(`the bridge output of ${this.name}`);
    }
  }

  private enter(mode: number): void {
    const wasComparing = this.comparing;
    this.mode = mode;
    this.edges = 0;
    this.pulseEnd.cancel();
    if (mode >= Mode.Pwm) this.pulse(false);
    else if (mode === Mode.Toggle) this.drive(wasComparing ? this.level : 0);
    else if (mode === Mode.SetOnMatch) this.drive(0);
    else if (mode === Mode.ClearOnMatch) this.drive(1);
    else this.output(undefined);
  }

  private edge(rising: boolean): void {
    const needed = EDGES_PER_CAPTURE[this.mode];
    if (!needed || !this.counter || rising === (this.mode === Mode.CaptureFalling)) return;
    if (++this.edges % needed !== 0) return;
    const count = this.counter.value;
    this.low.value = count;
    this.high.value = count >> 8;
    this.flag.raise();
  }

  private readonly startPeriod = (): void => {
    const duty = this.low.value + (this.control.value >> 4 & 3) / 4;
    this.high.value = this.low.value;
    this.pulse(duty > 0);
    this.pulseEnd.after(duty > 0 ? Math.max(0, this.timeBase!.cyclesUntil(duty)) : Infinity);
  };

  private pulse(active: boolean): void {
    const inverted = this.bridge !== 0 && this.mode >= Mode.InvertedPwm;
    this.drive(active !== inverted ? 1 : 0);
  }

  private drive(level: Level): void {
    this.level = level;
    this.output(level);
  }
}

export function wireCcps(board: Board, neighbours: CcpNeighbours): void {
  const names = Array.from({ length: 10 }, (_, index) => `CCP${index + 1}`);
  // The CAN parts have an ECCP1 beside CCP1; elsewhere that is another name for the same module.
  if (board.has("ECCPR1L")) names.push("ECCP1");
  const present = names.filter((name) => board.has(`${name}CON`));
  // The second module's special event starts the converter, or the first's if it stands alone.
  const trigger = present.find((name) => name === "CCP2" || name === "ECCP1") ?? "CCP1";
  for (const name of present) {
    const flag = board.field(`${name}IF`, `E${name}IF`);
    if (!flag) continue;
    const converter = name === trigger ? neighbours.converter : undefined;
    new Ccp(board, neighbours, name, board.register(`${name}CON`)!, flag, converter);
  }
}
