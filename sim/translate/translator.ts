/**
 * Speeds up long runs by turning the busiest pages of program memory into JavaScript functions.
 *
 * Translated code does only what is plain: arithmetic, RAM, jumps and calls. Before anything else
 * (a peripheral, a fault, the last cycles of a slice) it hands back to `execute`, so timing and
 * every side effect are decided in one place.
 */

import type { Cpu } from "../core/cpu.ts";
import { ENTRY, execute } from "../core/execute.ts";
import { MAX_BLOCK_CYCLES, PAGE_SHIFT, PAGE_WORDS, translatePage } from "./page.ts";

/** Runs from a numbered block. Returns whether it left by a jump, rather than by declining. */
type PageCode = (block: number) => boolean;

/** Short slices, so that where each one ends is a fair sample of where the time goes. */
const MAX_SLICE = 1 << 14;

export class Translator {
  /** A page is translated once about this many cycles have been spent in it. */
  threshold = 400_000;
  private readonly heat: Int32Array;
  /** How many of each page's instructions had been executed when it was translated. */
  private readonly covered: Uint16Array;
  private readonly pages: (PageCode | undefined)[];
  /** By word address, the number of the block that starts there, or 0. */
  private blocks = new Uint16Array(0);
  private revision = 0;

  constructor(private readonly cpu: Cpu) {
    const count = Math.ceil(cpu.flash.decoded.length / PAGE_WORDS);
    this.heat = new Int32Array(count);
    this.covered = new Uint16Array(count);
    this.pages = new Array(count).fill(undefined);
  }

  /** Executes for at most `cycles`, rounded up to a whole instruction. */
  runSlice(cycles: number): void {
    const { cpu, heat } = this;
    const start = cpu.clock.now;
    cpu.clock.beginSlice(Math.min(cycles, MAX_SLICE));
    execute(cpu, this.accelerate);
    const page = cpu.pc >> PAGE_SHIFT;
    if (cycles === 1 || page >= heat.length) return;
    heat[page] += cpu.clock.now - start;
    if (heat[page] > this.threshold) this.translate(page);
  }

  /** Translates the page as far as it has been executed, unless that has been done. */
  translate(page: number): void {
    const { cpu } = this;
    const { decoded } = cpu.flash;
    this.heat[page] = 0;
    this.discardIfStale();
    const words = decoded.subarray(page * PAGE_WORDS, (page + 1) * PAGE_WORDS);
    const executed = words.reduce((count, instruction) => count + (instruction ? 1 : 0), 0);
    if (executed === this.covered[page]) return;
    this.covered[page] = executed;

    if (this.blocks.length === 0) this.blocks = new Uint16Array(decoded.length);
    const { blocks } = this;
    const { source, starts } = translatePage(cpu, page);
    blocks.fill(0, page * PAGE_WORDS, (page + 1) * PAGE_WORDS);
    starts.forEach((address, index) => {
      blocks[address >> 1] = index + 1;
      decoded[address >> 1] |= ENTRY;
    });
    // The source holds only numbers and our own fragments: nothing of the user's but opcodes.
    this.pages[page] = new Function("cpu", "blocks", source)(cpu, blocks);
  }

  /** A breakpoint, a watcher or a write to flash has made assumptions of the code untrue. */
  private discardIfStale(): void {
    const revision = this.cpu.flash.revision + this.cpu.memory.revision;
    if (revision === this.revision) return;
    this.revision = revision;
    this.blocks.fill(0);
    this.covered.fill(0);
  }

  private readonly accelerate = (): boolean => {
    const { cpu, blocks, pages } = this;
    if (cpu.clock.left < MAX_BLOCK_CYCLES) return false;
    this.discardIfStale();
    for (;;) {
      const word = cpu.pc >> 1;
      const block = word < blocks.length ? blocks[word] : 0;
      if (block === 0 || !pages[cpu.pc >> PAGE_SHIFT]!(block)) return true;
    }
  };
}
