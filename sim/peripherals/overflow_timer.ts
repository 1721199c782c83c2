/** Timer0 and the odd-numbered timers: counters that set a flag when they wrap. */

import type { Alarm } from "../core/clock.ts";
import type { Board, Field, Register } from "./board.ts";
import type { Ports } from "./ports.ts";
import {
  oscillator,
  PinEdges,
  Prescaler,
  STOPPED,
  type TickSource,
  watchCrystal,
  WRITE_DELAY,
} from "./prescaler.ts";

/** A CCP module in compare mode. */
export interface Comparator {
  /** The count at which it acts. */
  readonly target: number;
  /** Whether it sends the timer back to 0. */
  readonly restarts: boolean;
  /** Whether acting now would change nothing that the program could notice. */
  readonly passive: boolean;
  match(): void;
}

interface Setup {
  source: TickSource;
  ratio: number;
  bits: 8 | 16;
  /** The high byte is read and written through a buffer, along with the low byte. */
  buffered: boolean;
}

export class OverflowTimer {
  readonly comparators = new Set<Comparator>();
  private count = 0;
  /** A special event has come: the next count is 0. */
  private restarting = false;
  private modulus = 0x10000;
  private buffered = false;
  private readonly prescaler = new Prescaler();
  private readonly alarm: Alarm;

  constructor(
    private readonly board: Board,
    number: number,
    private readonly flag: Field,
    /** Cycles for which a write to the counter stops it. */
    pause: number,
    private readonly setup: () => Setup,
  ) {
    const { clock } = board;
    this.alarm = clock.alarm(() => this.update());
    const high = board.register(`TMR${number}H`)!;
    const low = board.register(`TMR${number}L`)!;
    const load = (keep: number, bits: number): void => {
      this.advance(WRITE_DELAY);
      this.count = this.count & keep | bits;
      this.restarting = false;
      clock.activity++;
    };
    low.computed(() => this.value & 0xFF).onRead(() => {
      if (this.buffered) high.value = this.count >> 8;
    }).onWrite((value) => {
      if (this.buffered) load(0, high.value << 8 | value);
      else load(0xFF00, value);
      this.prescaler.clear(pause);
      this.plan();
    });
    const direct = (): boolean => !this.buffered && this.modulus > 0x100;
    high.computed(() => direct() ? this.value >> 8 : high.value).onWrite((value) => {
      if (!direct()) return;
      load(0x00FF, value << 8);
      this.plan();
    });
    flag.onCleared(() => this.advance(0), () => this.plan());
    board.resets.push(() => this.reconfigure());
  }

  get value(): number {
    const { source } = this.prescaler;
    // A loop that polls a count that time alone can change is not idle.
    if (source !== STOPPED && !(source instanceof PinEdges)) this.board.clock.activity++;
    this.advance(0);
    return this.count;
  }

  /** Catches up with the present and sets the alarm for what comes next. */
  update(): void {
    this.advance(0);
    this.plan();
  }

  reconfigure(): void {
    this.advance(WRITE_DELAY);
    const { source, ratio, bits, buffered } = this.setup();
    this.prescaler.configure(source, ratio);
    this.modulus = 1 << bits;
    this.buffered = buffered;
    this.plan();
  }

  private advance(ahead: number): void {
    const { modulus } = this;
    for (let counts = this.prescaler.take(ahead); counts > 0;) {
      const step = Math.min(counts, this.countsToMatch());
      counts -= step;
      const low = this.count % modulus;
      const sum = (this.restarting ? -1 : low) + step;
      this.restarting = false;
      if (sum >= modulus) this.flag.raise();
      this.count += sum % modulus - low;
      for (const comparator of this.comparators) {
        if (comparator.target !== this.count) continue;
        this.restarting ||= comparator.restarts;
        comparator.match();
      }
    }
  }

  private countsTo(target: number): number {
    if (this.restarting) return target + 1;
    return (target - this.count - 1 & this.modulus - 1) + 1;
  }

  private countsToMatch(): number {
    let counts = Infinity;
    for (const { target } of this.comparators) counts = Math.min(counts, this.countsTo(target));
    return counts;
  }

  private plan(): void {
    const { alarm, prescaler } = this;
    let passive = true;
    let wraps = !this.flag.value;
    for (const comparator of this.comparators) {
      passive &&= comparator.passive;
      const ahead = this.restarting || this.count <= comparator.target;
      if (comparator.restarts && ahead) wraps = false;
    }
    const toWrap = this.restarting ? this.modulus + 1 : this.countsTo(0);
    alarm.asynchronous = prescaler.source.asynchronous;
    alarm.passive = passive && !wraps;
    const counts = Math.min(wraps ? toWrap : Infinity, this.countsToMatch());
    alarm.after(counts === Infinity ? Infinity : prescaler.cyclesUntil(counts));
  }
}

const enum T0CON {
  ON = 0x80,
  EIGHT_BIT = 0x40,
  EXTERNAL = 0x20,
  FALLING = 0x10,
  NO_PRESCALER = 0x08,
  RATIO = 0x07,
}

export function wireTimer0(board: Board, ports: Ports): void {
  const control = board.register("T0CON")!;
  const internal = oscillator(board.clock, 1);
  const edges = new PinEdges();
  const timer = new OverflowTimer(board, 0, board.field("TMR0IF", "T0IF")!, 2, () => ({
    source: !control.has(T0CON.ON) ? STOPPED : control.has(T0CON.EXTERNAL) ? edges : internal,
    ratio: control.has(T0CON.NO_PRESCALER) ? 1 : 2 << (control.value & T0CON.RATIO),
    bits: control.has(T0CON.EIGHT_BIT) ? 8 : 16,
    buffered: !control.has(T0CON.EIGHT_BIT),
  }));
  control.onWrite(() => timer.reconfigure());
  ports.onInput(["T0CKI"], (rising) => {
    // The input is sampled by the instruction clock.
    if (rising === control.has(T0CON.FALLING) || board.clock.stopped) return;
    edges.count++;
    timer.update();
  });
}

const TIMER_ON = 0x01;
const CRYSTAL_ON = 0x08;
const GATE_ON = 0x80;

/** Timer1, 3, 5 and 7, as far as the part has them, by number. */
export function wireOddTimers(board: Board, ports: Ports): Map<number, OverflowTimer> {
  const timers = new Map<number, OverflowTimer>();
  const first = board.register("T1CON")!;
  for (const number of [1, 3, 5, 7]) {
    const flag = board.field(`TMR${number}IF`);
    // The Timer5 of the motor-control parts is another design.
    if (!flag || !board.has(`T${number}CON`) || board.has(`PR${number}L`)) continue;
    const timer = wireOddTimer(board, ports, number, flag, first);
    timers.set(number, timer);
    // Timer1's control register switches on the crystal that they all share.
    if (number > 1) first.onWrite(() => timer.reconfigure());
  }
  return timers;
}

function wireOddTimer(
  board: Board,
  ports: Ports,
  number: number,
  flag: Field,
  first: Register,
): OverflowTimer {
  const control = board.register(`T${number}CON`)!;
  // Timers with a gate have another layout, with a choice of clock in the top two bits.
  const gate = board.register(`T${number}GCON`)?.onWrite((value) => {
    if (value & GATE_ON) board.notModelled(`the gate of Timer${number}`);
  });
  const internal = [oscillator(board.clock, 1), oscillator(board.clock, 4)];
  const crystal = watchCrystal(board.clock);
  const edges = new PinEdges();
  const source = (): TickSource => {
    if (!control.has(TIMER_ON)) return STOPPED;
    const choice = gate ? control.value >> 6 : control.value & 0x02;
    const crystalOn = first.has(CRYSTAL_ON) || gate && control.has(CRYSTAL_ON);
    return internal[choice] ?? (crystalOn ? crystal : edges);
  };
  const timer = new OverflowTimer(board, number, flag, 0, () => ({
    source: source(),
    ratio: 1 << (control.value >> 4 & 3),
    bits: 16,
    buffered: control.has(gate ? 0x02 : 0x80),
  }));
  control.onWrite(() => timer.reconfigure());
  ports.onInput([`T${number}CKI`, "T13CKI", "T1CKI", "T1CK"], (rising) => {
    if (!rising) return;
    edges.count++;
    timer.update();
  });
  return timer;
}
