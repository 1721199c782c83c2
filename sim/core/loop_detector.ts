/**
 * Finds loops that wait. Now and then the machine is single-stepped for a while; if it comes back
 * to exactly the state that it started in, every later turn is the same until an alarm rings.
 */

import type { Cpu } from "./cpu.ts";
import { Form, Op } from "./execute.ts";

const MIN_INTERVAL = 1 << 10;
const MAX_INTERVAL = 1 << 18;
/** The longest turn that is recognised, in instructions. */
const MAX_STEPS = 400;

export class LoopDetector {
  /** The machine calls `sample` after every instruction from this cycle on. */
  nextSample = MIN_INTERVAL;
  private interval = MIN_INTERVAL;
  private steps = 0;
  private start = { pc: 0, cycle: 0, activity: 0, hidden: "" };
  private readonly visited: number[] = [];
  private snapshot: Int32Array | undefined;
  private readonly words: Int32Array;

  constructor(private readonly cpu: Cpu) {
    this.words = new Int32Array(cpu.memory.bytes.buffer);
  }

  /** The cycles in a turn of the loop, once one is found; until then 0. */
  sample(): number {
    const { cpu, start, words } = this;
    const { now, activity } = cpu.clock;
    if (this.steps > 0) this.visited.push(cpu.executing);
    if (this.steps++ === 0) {
      this.visited.length = 0;
      this.start = { pc: cpu.pc, cycle: now, activity, hidden: cpu.hiddenState };
      (this.snapshot ??= new Int32Array(words.length)).set(words);
    } else if (activity !== start.activity || this.steps > MAX_STEPS) this.rest(0);
    else if (cpu.pc === start.pc && this.unchanged()) return now - start.cycle;
    return 0;
  }

  /** Whether the loop that was last found reads this register of the access bank. */
  polls(address: number): boolean {
    return this.visited.some((pc) => {
      const instruction = this.cpu.instructionAt(pc);
      const op: Op = instruction & 0xFF;
      if (op === Op.MOVFF) return (instruction >> 8 & 0xFFF) === address;
      return op <= Op.BTG && instruction >> Form.OperandShift === address;
    });
  }

  /** Ends a search. The next comes sooner if this one saved enough cycles to be worth its cost. */
  rest(cyclesSaved: number): void {
    this.steps = 0;
    this.interval = cyclesSaved > 2 * MIN_INTERVAL
      ? MIN_INTERVAL
      : Math.min(2 * this.interval, MAX_INTERVAL);
    this.nextSample = this.cpu.clock.now + this.interval;
  }

  private unchanged(): boolean {
    const { words, snapshot } = this;
    // The registers, at the top, are the likeliest to differ.
    for (let index = words.length - 1; index >= 0; index--) {
      if (words[index] !== snapshot![index]) return false;
    }
    return this.cpu.hiddenState === this.start.hidden;
  }
}
