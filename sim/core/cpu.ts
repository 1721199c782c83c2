/** The processor's state, and the parts of its behaviour that are too rare for the inner loop. */

import { hex } from "../../base/hex_digits.ts";
import { CORE_REGISTERS, type CoreRegister } from "../../target/core_registers.ts";
import type { Device } from "../../target/devices/device.ts";
import { PROGRAM_MEMORY_END } from "../../target/memory_map.ts";
import type { Clock } from "./clock.ts";
import { DataMemory } from "./data_memory.ts";
import { ENTRY, Form, Op } from "./execute.ts";
import type { Flash } from "./flash.ts";
import { Interrupts } from "./interrupts.ts";
import { type DecodingMode, predecode } from "./predecode.ts";
import { ReturnStack } from "./return_stack.ts";
import type { System } from "./system.ts";

const { WREG, STATUS, BSR, PCL, PCLATH, PCLATU, TABLAT, TBLPTRL, TBLPTRH, TBLPTRU } =
  CORE_REGISTERS;

// deno-fmt-ignore
const NARROW_REGISTERS: Partial<Record<CoreRegister, number>> = {
  // Translated code keeps W in a variable; listing it here keeps pointers from its stale byte.
  WREG: 0xFF, STATUS: 0x1F, BSR: 0x0F, FSR0H: 0x0F, FSR1H: 0x0F, FSR2H: 0x0F, PCLATU: 0x1F, TBLPTRU: 0x3F,
};

/** How far each of the four table addressing modes moves the pointer, before and after. */
const TABLE_STEPS = [[0, 0], [0, 1], [0, -1], [1, 0]] as const;

const ERASED = 0xFFFF;

export class Cpu {
  /** The address of the next instruction. */
  pc = 0;
  /** The address of the instruction that is executing, or that executed last. */
  executing = 0;
  /** Set by a jump to itself. */
  spinning = false;
  /** The cycle at which the run last paused, where a breakpoint must not stop it again. */
  pausedAt = -1;
  tableWritten: (address: number, value: number) => void = () => {};
  readonly memory: DataMemory;
  readonly stack: ReturnStack;
  readonly interrupts: Interrupts;
  readonly mode: DecodingMode;
  /** How many times each address has been given to `addBreakpoint`. */
  private readonly breakpoints = new Map<number, number>();
  private readonly shadows = { w: 0, status: 0, bsr: 0 };
  /** Where execution goes on if it is sliding through empty memory. */
  private slidingTo = -1;

  constructor(
    private readonly device: Device,
    readonly flash: Flash,
    readonly clock: Clock,
    readonly system: System,
    extended: boolean,
  ) {
    this.mode = { extended, accessSplit: device.accessSplit };
    const memory = this.memory = new DataMemory(device, clock);
    for (const [name, address] of Object.entries(CORE_REGISTERS)) {
      memory.claim(address);
      const mask = NARROW_REGISTERS[name as CoreRegister];
      if (mask) memory.narrow(address, mask);
    }
    this.stack = new ReturnStack(memory, system, flash.setting("STVREN", "STVR") !== "OFF");
    this.interrupts = new Interrupts(device, memory, clock);
    this.wireProgramCounter();
  }

  get atBreakpoint(): boolean {
    return this.breakpoints.has(this.pc) && this.clock.now !== this.pausedAt;
  }

  /** The state that is not in the data space, in a form that can be compared. */
  get hiddenState(): string {
    const { stack, shadows: { w, status, bsr } } = this;
    return `${w} ${status} ${bsr} ${stack.addresses.subarray(0, stack.depth + 1)}`;
  }

  /** The decoded form of the instruction at `address`; `Op.Undecoded` if there is none. */
  instructionAt(address: number): number {
    const { flash } = this;
    return flash.decoded[address >> 1] & ~ENTRY ||
      predecode(address, flash.word(address), flash.word(address + 2), this.mode);
  }

  /**
   * Decodes the instruction at `pc`, or returns `Op.Undecoded` to end the slice before it. Whatever
   * needs attention each time it is reached is left out of the cache, so the loop has no checks.
   */
  fetch(): number {
    const { flash, pc } = this;
    if (this.atBreakpoint) {
      this.system.stop({ reason: "breakpoint" });
      return Op.Undecoded;
    }
    if (pc >= PROGRAM_MEMORY_END) {
      this.pc -= PROGRAM_MEMORY_END;
      return Op.Undecoded;
    }
    if (pc >= flash.bytes.length || flash.word(pc) === ERASED) return this.slide();
    let instruction = this.instructionAt(pc);
    if (instruction === Op.Undecoded) {
      const text = `${hex(flash.word(pc), 4)} is no instruction` +
        (this.mode.extended ? "" : " outside extended mode");
      this.system.warn("bad-instruction", text);
      instruction = Op.NOP;
    }
    if (!this.breakpoints.has(pc)) flash.decoded[pc >> 1] = instruction;
    return instruction;
  }

  /** Stops runs at `address` until the returned function is called. */
  addBreakpoint(address: number): () => void {
    const { breakpoints } = this;
    breakpoints.set(address, (breakpoints.get(address) ?? 0) + 1);
    this.flash.forget(address);
    return () => {
      const others = breakpoints.get(address)! - 1;
      if (others > 0) breakpoints.set(address, others);
      else breakpoints.delete(address);
    };
  }

  /** Enters the handler of a pending interrupt. Returns whether there was one. */
  takeInterrupt(): boolean {
    const vector = this.interrupts.accept();
    if (vector === 0) return false;
    this.saveShadows();
    this.executing = this.pc;
    this.stack.push(this.pc);
    this.stack.interrupted[this.stack.depth] = 1;
    this.pc = vector;
    this.clock.advance(2);
    return true;
  }

  saveShadows(): void {
    const { shadows, memory: { bytes } } = this;
    shadows.w = bytes[WREG];
    shadows.status = bytes[STATUS];
    shadows.bsr = bytes[BSR];
  }

  restoreShadows(): void {
    const { shadows, memory: { bytes } } = this;
    bytes[WREG] = shadows.w;
    bytes[STATUS] = shadows.status;
    bytes[BSR] = shadows.bsr;
  }

  get tablePointer(): number {
    const { bytes } = this.memory;
    return bytes[TBLPTRU] << 16 | bytes[TBLPTRH] << 8 | bytes[TBLPTRL];
  }

  accessTable(write: boolean, mode: number): void {
    const { bytes } = this.memory;
    const steps = TABLE_STEPS[mode];
    const address = this.tablePointer + steps[0] & 0x3FFFFF;
    if (write) this.tableWritten(address, bytes[TABLAT]);
    else {
      if (address >= this.flash.bytes.length && address < PROGRAM_MEMORY_END) {
        this.system.warn("absent-memory", `table read of ${this.beyondFlash(address)}`);
      }
      bytes[TABLAT] = this.flash.read(address);
    }
    const next = address + steps[1];
    bytes[TBLPTRL] = next;
    bytes[TBLPTRH] = next >> 8;
    bytes[TBLPTRU] = next >> 16 & 0x3F;
  }

  /** Empty memory executes as NOPs. Only the first of a stretch is worth a warning. */
  private slide(): number {
    const { pc } = this;
    if (pc !== this.slidingTo) {
      if (pc < this.flash.bytes.length) {
        this.system.warn("erased-flash", `running into erased flash at ${hex(pc, 4)}`);
      } else this.system.warn("absent-memory", `running into ${this.beyondFlash(pc)}`);
    }
    this.slidingTo = pc + 2;
    return Op.NOP;
  }

  private beyondFlash(address: number): string {
    return `${hex(address, 4)}, beyond the program memory of the PIC${this.device.name}`;
  }

  private wireProgramCounter(): void {
    const { bytes } = this.memory;
    const hooks = this.memory.hook(PCL, "read");
    hooks.refresh = () => bytes[PCL] = this.pc;
    hooks.afterRead = () => {
      // The read inside `ADDWF PCL` leaves the latches alone.
      const instruction = this.instructionAt(this.executing);
      if ((instruction & 0xFF) <= Op.BTG && instruction & Form.ToFile) return;
      bytes[PCLATH] = this.pc >> 8;
      bytes[PCLATU] = this.pc >> 16;
    };
    this.memory.hook(PCL, "write").afterWrite.push((value) => {
      this.pc = bytes[PCLATU] << 16 | bytes[PCLATH] << 8 | value & 0xFE;
      this.clock.left--;
    });
  }
}
