/** The even-numbered timers: eight bits that count up to a period register, with a postscaler. */

import type { Alarm } from "../core/clock.ts";
import type { Board, Field, Register } from "./board.ts";
import { oscillator, Prescaler, STOPPED, WRITE_DELAY } from "./prescaler.ts";

const TIMER_ON = 0x04;
const RATIOS = [1, 4, 16, 16];

export class PeriodTimer {
  /** PWM modules, each told when a period starts. */
  readonly listeners = new Set<() => void>();
  private count = 0;
  private period = 0xFF;
  private postscale = 1;
  private periodsCounted = 0;
  private readonly prescaler = new Prescaler();
  private readonly alarm: Alarm;

  constructor(board: Board, number: number, control: Register, private readonly flag: Field) {
    const { clock } = board;
    const internal = oscillator(clock, 1);
    this.alarm = clock.alarm(() => this.update());
    const limit = board.register(`PR${number}`)!;
    const rewrite = (count?: number): void => {
      this.advance(WRITE_DELAY);
      this.count = count ?? this.count;
      this.prescaler.configure(
        control.has(TIMER_ON) ? internal : STOPPED,
        RATIOS[control.value & 3],
      );
      this.prescaler.clear();
      this.postscale = (control.value >> 3 & 0xF) + 1;
      this.periodsCounted = 0;
      clock.activity++;
      this.plan();
    };
    control.readOnly(0x80).onWrite(() => rewrite());
    board.register(`TMR${number}`)!.onWrite(rewrite).computed(() => {
      if (control.has(TIMER_ON)) clock.activity++;
      this.advance(0);
      return this.count;
    });
    limit.onWrite((value) => {
      this.advance(WRITE_DELAY);
      this.period = value;
      this.plan();
    });
    flag.onCleared(() => this.advance(0), () => this.plan());
    board.resets.push(() => {
      this.prescaler.configure(STOPPED, 1);
      this.period = limit.value;
      rewrite(0);
    });
  }

  /** Cycles from one period's start to the next. */
  get periodCycles(): number {
    return (this.period + 1) * this.prescaler.ratio;
  }

  /** Cycles until the timer reaches `count`, which may be a fraction, in this period. */
  cyclesUntil(count: number): number {
    return count > this.period + 0.75 ? Infinity : this.prescaler.cyclesUntil(count - this.count);
  }

  update(): void {
    this.advance(0);
    this.plan();
  }

  /** A count beyond the period runs on through 255 first. */
  private get countsToRestart(): number {
    return (this.period - this.count & 0xFF) + 1;
  }

  private advance(ahead: number): void {
    const counts = this.prescaler.take(ahead);
    const beyond = counts - this.countsToRestart;
    if (beyond < 0) {
      this.count = this.count + counts & 0xFF;
      return;
    }
    this.count = beyond % (this.period + 1);
    const periods = this.periodsCounted + 1 + Math.floor(beyond / (this.period + 1));
    this.periodsCounted = periods % this.postscale;
    if (periods >= this.postscale) this.flag.raise();
    for (const listener of this.listeners) listener();
  }

  private plan(): void {
    const flagged = this.flag.value !== 0;
    this.alarm.passive = flagged;
    if (flagged && this.listeners.size === 0) return this.alarm.cancel();
    const periods = this.listeners.size > 0 ? 0 : this.postscale - this.periodsCounted - 1;
    this.alarm.after(
      this.prescaler.cyclesUntil(this.countsToRestart + periods * (this.period + 1)),
    );
  }
}

/** Timer2, 4, 6 and so on, as far as the part has them, by number. */
export function wireEvenTimers(board: Board): Map<number, PeriodTimer> {
  const timers = new Map<number, PeriodTimer>();
  for (const number of [2, 4, 6, 8, 10, 12]) {
    const flag = board.field(`TMR${number}IF`);
    const control = flag && board.register(`T${number}CON`);
    if (control) timers.set(number, new PeriodTimer(board, number, control, flag));
  }
  return timers;
}
