/** Things that the outside world does at given cycles, in the order that they were added. */

import type { Alarm, Clock } from "./clock.ts";

export class Agenda {
  private readonly entries: { cycle: number; action: () => void }[] = [];
  private done = 0;
  private readonly alarm: Alarm;

  constructor(private readonly clock: Clock) {
    this.alarm = clock.alarm(() => this.ring(), { asynchronous: true });
  }

  add(cycle: number, action: () => void): void {
    const { entries } = this;
    // Entries mostly come in order, so the search starts from the end.
    let index = entries.length;
    while (index > this.done && entries[index - 1].cycle > cycle) index--;
    entries.splice(index, 0, { cycle, action });
    this.plan();
  }

  private ring(): void {
    const { action } = this.entries[this.done++];
    if (2 * this.done >= this.entries.length) {
      this.entries.splice(0, this.done);
      this.done = 0;
    }
    this.plan();
    action();
  }

  private plan(): void {
    const cycle = this.entries[this.done]?.cycle ?? Infinity;
    this.alarm.after(Math.max(0, cycle - this.clock.now));
  }
}
