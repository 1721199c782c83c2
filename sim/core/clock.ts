/**
 * Simulated time, in instruction cycles. Nothing ticks: a peripheral sets an alarm for the next
 * moment at which it does something, and the CPU runs in slices that end at the nearest alarm.
 */

export class Alarm {
  due = Infinity;
  /** Rings during sleep, as it does not depend on the main oscillator. */
  asynchronous = false;
  /** Changes nothing that the program could act on, so it is no reason to keep running. */
  passive = false;
  /** Cycles still to go, while the oscillator that it counts is stopped. */
  frozen = Infinity;

  constructor(private readonly clock: Clock, readonly ring: () => void) {}

  get pending(): boolean {
    return this.due !== Infinity || this.frozen !== Infinity;
  }

  /** Replaces any earlier setting. */
  after(cycles: number): void {
    const frozen = this.clock.stopped && !this.asynchronous;
    this.frozen = frozen ? cycles : Infinity;
    this.due = frozen ? Infinity : this.clock.now + cycles;
    this.clock.noteAlarm(this.due);
  }

  cancel(): void {
    this.due = this.frozen = Infinity;
  }
}

export class Clock {
  /** Cycles left in the slice. The CPU counts this down and nothing else. */
  left = 0;
  /** Counts whatever makes one turn of a loop differ from the next, beyond the contents of RAM. */
  activity = 0;
  /** No alarm rings before this. */
  nextAlarm = Infinity;
  private sliceEnd = 0;
  private readonly alarms: Alarm[] = [];
  private stoppedAt: number | undefined;
  private cyclesStopped = 0;

  constructor(readonly cyclesPerSecond: number) {}

  get now(): number {
    return this.sliceEnd - this.left;
  }

  /** Cycles for which the main oscillator has run. */
  get oscillatorCycles(): number {
    return (this.stoppedAt ?? this.now) - this.cyclesStopped;
  }

  get stopped(): boolean {
    return this.stoppedAt !== undefined;
  }

  /** Whether an alarm is set that could change what the program does. */
  get expectant(): boolean {
    return this.alarms.some((alarm) => alarm.due !== Infinity && !alarm.passive);
  }

  cyclesIn(seconds: number): number {
    return Math.max(1, Math.round(seconds * this.cyclesPerSecond));
  }

  alarm(ring: () => void, traits: Partial<Pick<Alarm, "asynchronous" | "passive">> = {}): Alarm {
    const alarm = Object.assign(new Alarm(this, ring), traits);
    this.alarms.push(alarm);
    return alarm;
  }

  /** `cycles` must fit a small integer. */
  beginSlice(cycles: number): void {
    this.sliceEnd = this.now + cycles;
    this.left = cycles | 0;
  }

  /** Makes the CPU hand back control after the instruction that it is executing. */
  endSlice(): void {
    this.sliceEnd -= this.left;
    this.left = 0;
  }

  /** Lets time pass with no instruction executed. */
  advance(cycles: number): void {
    this.endSlice();
    this.sliceEnd += cycles;
  }

  noteAlarm(due: number): void {
    if (due >= this.nextAlarm) return;
    this.nextAlarm = due;
    if (due < this.sliceEnd) this.endSlice();
  }

  /** Rings the alarms that are due, each at its own time even if an instruction ran past it. */
  ringAlarms(): void {
    const { now } = this;
    if (now < this.nextAlarm) return;
    this.endSlice();
    for (let alarm = this.earliest(); alarm && alarm.due <= now; alarm = this.earliest()) {
      this.sliceEnd = alarm.due;
      alarm.cancel();
      if (!alarm.passive) this.activity++;
      alarm.ring();
    }
    this.sliceEnd = now;
  }

  /** Exact, where `nextAlarm` may be early. */
  findNextAlarm(): number {
    return this.earliest()?.due ?? Infinity;
  }

  stopOscillator(): void {
    this.stoppedAt = this.now;
    for (const alarm of this.alarms) {
      if (!alarm.asynchronous) alarm.after(alarm.due - this.now);
    }
  }

  startOscillator(): void {
    if (this.stoppedAt === undefined) return;
    this.cyclesStopped += this.now - this.stoppedAt;
    this.stoppedAt = undefined;
    for (const alarm of this.alarms) {
      if (alarm.frozen !== Infinity) alarm.after(alarm.frozen);
    }
  }

  private earliest(): Alarm | undefined {
    let earliest: Alarm | undefined;
    this.nextAlarm = Infinity;
    for (const alarm of this.alarms) {
      if (alarm.due < this.nextAlarm) {
        earliest = alarm;
        this.nextAlarm = alarm.due;
      }
    }
    return earliest;
  }
}
