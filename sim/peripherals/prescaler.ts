/** Turns a timer's clock source into counts, worked out when needed instead of ticked. */

import type { Clock } from "../core/clock.ts";

export interface TickSource {
  /** Keeps going during sleep. */
  readonly asynchronous: boolean;
  /** The ticks there will have been, `ahead` cycles from now. */
  ticks(ahead: number): number;
  cyclesUntil(tick: number): number;
}

export const STOPPED: TickSource = {
  asynchronous: false,
  ticks: () => 0,
  cyclesUntil: () => Infinity,
};

/** The instruction clock, or at four ticks a cycle the oscillator itself. */
export function oscillator(clock: Clock, ticksPerCycle: number): TickSource {
  return {
    asynchronous: false,
    ticks: (ahead) => (clock.oscillatorCycles + ahead) * ticksPerCycle,
    cyclesUntil: (tick) => Math.ceil(tick / ticksPerCycle) - clock.oscillatorCycles,
  };
}

const WATCH_CRYSTAL_HZ = 32768;

export function watchCrystal(clock: Clock): TickSource {
  const ticksAt = (cycle: number): number =>
    Math.floor(cycle / clock.cyclesPerSecond * WATCH_CRYSTAL_HZ);
  return {
    asynchronous: true,
    ticks: (ahead) => ticksAt(clock.now + ahead),
    cyclesUntil(tick: number): number {
      let cycle = Math.floor(tick / WATCH_CRYSTAL_HZ * clock.cyclesPerSecond);
      while (ticksAt(cycle) < tick) cycle++;
      return cycle - clock.now;
    },
  };
}

/** Edges on a pin, which the timer counts as they come. */
export class PinEdges implements TickSource {
  readonly asynchronous = true;
  count = 0;

  ticks(): number {
    return this.count;
  }

  cyclesUntil(): number {
    return Infinity;
  }
}

/** A write to a register takes effect at the end of its cycle: this far ahead. */
export const WRITE_DELAY = 1;

export class Prescaler {
  source = STOPPED;
  ratio = 1;
  /** Ticks up to this one have been counted. */
  private counted = 0;
  private remainder = 0;

  /** The counts that have come since the last call. */
  take(ahead: number): number {
    const fresh = this.source.ticks(ahead) - this.counted;
    if (fresh <= 0) return 0;
    this.counted += fresh;
    const ticks = this.remainder + fresh;
    this.remainder = ticks % this.ratio;
    return (ticks - this.remainder) / this.ratio;
  }

  /** For a write that has already taken the counts due to the old setting. */
  configure(source: TickSource, ratio: number): void {
    if (source !== this.source) this.counted = source.ticks(WRITE_DELAY);
    this.source = source;
    this.ratio = ratio;
    this.remainder %= ratio;
  }

  /** Starts a count afresh, after ignoring the clock for `cycles` more than the write takes. */
  clear(cycles = 0): void {
    this.remainder = 0;
    this.counted = this.source.ticks(WRITE_DELAY + cycles);
  }

  /** `counts` may be a fraction. */
  cyclesUntil(counts: number): number {
    return this.source.cyclesUntil(this.counted + Math.ceil(counts * this.ratio) - this.remainder);
  }
}
