/** The hardware return stack, with the registers that expose it. */

import { CORE_REGISTERS, RETURN_STACK_LEVELS } from "../../target/core_registers.ts";
import type { DataMemory } from "./data_memory.ts";
import type { System } from "./system.ts";

const { STKPTR, TOSL, TOSH, TOSU } = CORE_REGISTERS;
const STKFUL = 0x80;
const STKUNF = 0x40;
const DEPTH = 0x1F;

export class ReturnStack {
  /** By level, from 1. */
  readonly addresses = new Int32Array(RETURN_STACK_LEVELS + 1);
  /** For backtraces: FSR2 when each level was pushed, and whether an interrupt pushed it. */
  readonly framePointers = new Uint16Array(RETURN_STACK_LEVELS + 1);
  readonly interrupted = new Uint8Array(RETURN_STACK_LEVELS + 1);
  peak = 0;
  private readonly bytes: Uint8Array;

  constructor(
    private readonly memory: DataMemory,
    private readonly system: System,
    private readonly resetsOnFault: boolean,
  ) {
    const bytes = this.bytes = memory.bytes;
    memory.narrow(STKPTR, STKFUL | STKUNF | DEPTH);
    // Software can clear the two flags but not set them.
    memory.hook(STKPTR, "write").afterWrite.push((_, old) => bytes[STKPTR] &= old | DEPTH);
    for (const address of [TOSL, TOSH, TOSU]) {
      const shift = 8 * (address - TOSL);
      memory.hook(address, "read").refresh = () => {
        bytes[address] = this.addresses[this.depth] >> shift;
      };
      memory.hook(address, "write").afterWrite.push((value) => {
        if (this.depth === 0) return;
        const others = this.addresses[this.depth] & ~(0xFF << shift);
        this.addresses[this.depth] = (others | value << shift) & 0x1FFFFF;
      });
    }
  }

  get depth(): number {
    return this.bytes[STKPTR] & DEPTH;
  }

  push(address: number): void {
    const level = this.depth + 1;
    if (level >= RETURN_STACK_LEVELS && !this.fill(level)) return;
    if (level > this.peak) this.peak = level;
    this.bytes[STKPTR]++;
    this.addresses[level] = address;
    this.framePointers[level] = this.memory.pointer(2);
    this.interrupted[level] = 0;
  }

  pop(): number {
    const level = this.depth;
    if (level === 0) return this.underflow();
    this.bytes[STKPTR]--;
    return this.addresses[level] & ~1;
  }

  /** Filling the last level is already a fault if STVREN is on. Returns whether there is room. */
  private fill(level: number): boolean {
    const room = level === RETURN_STACK_LEVELS;
    this.bytes[STKPTR] |= STKFUL;
    if (this.resetsOnFault || !room) {
      this.fault(`return stack overflow: all ${RETURN_STACK_LEVELS} levels are in use`);
    }
    return room;
  }

  private underflow(): number {
    this.bytes[STKPTR] |= STKUNF;
    this.fault("return stack underflow: there is no call to return from");
    return 0;
  }

  private fault(text: string): void {
    this.system.warn("return-stack", this.resetsOnFault ? `${text}; the part resets` : text);
    if (this.resetsOnFault) this.system.requestReset("stack");
  }
}
