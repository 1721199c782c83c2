/** Measures the software stack that FSR1 runs up, and warns when it leaves its section. */

import { hex } from "../../base/hex_digits.ts";
import { CORE_REGISTERS } from "../../target/core_registers.ts";
import { decode } from "../../target/encoding.ts";
import type { AddressRange } from "../../target/object.ts";
import type { Cpu } from "../core/cpu.ts";
import { DATA_SIZE } from "../core/data_memory.ts";
import { Op } from "../core/execute.ts";
import type { Flash } from "../core/flash.ts";

const { FSR1L } = CORE_REGISTERS;

export class SoftwareStack {
  /** The most bytes that have been in use. */
  peak = 0;

  constructor(private readonly cpu: Cpu, private readonly range: AddressRange) {
    const { memory } = cpu;
    memory.stackMark = range.start;
    memory.stackGrew = (from, to) => this.grew(from, to);
    memory.hook(FSR1L, "write").afterWrite.push((value, old) => {
      const bank = memory.pointer(1) & 0xF00;
      // A frame is allocated by adding to the low byte; its carry is yet to come, or is lost.
      const op = cpu.instructionAt(cpu.executing) & 0xFF;
      const carry = op === Op.ADDWF && value < old && memory.bytes[CORE_REGISTERS.WREG] < 0x80;
      if (op !== Op.MOVFF) this.grew(bank | old, (bank | value) + (carry ? 0x100 : 0));
    });
  }

  /** Only growth from inside counts: a program that switches stacks has left this one. */
  private grew(from: number, to: number): void {
    const { start, end } = this.range;
    const { memory, system } = this.cpu;
    if (to <= memory.stackMark || from < start || from > Math.max(end, start + this.peak)) return;
    this.peak = to - start;
    memory.stackMark = to;
    // The free byte that FSR1 names is scratch, and frames take their bank from it.
    if (to < end) return;
    const text = `software stack overflow: it has ${end - start} bytes at ${hex(start, 3)}`;
    system.warn("software-stack", text, "once");
  }
}

/** Without symbols, the stack starts where start-up code points both FSR1 and FSR2. */
export function stackOfStartUpCode(flash: Flash): AddressRange | undefined {
  let address = 0;
  for (let jumps = 0; jumps < 4; jumps++) {
    const [first, second] = [address, address + 4]
      .map((at) => decode(flash.word(at), flash.word(at + 2), false));
    if (first?.spec.mnemonic === "GOTO") address = 2 * first.operands[0];
    else if (first?.spec.mnemonic === "LFSR" && second?.spec.mnemonic === "LFSR") {
      const [[one, start], [two, same]] = [first.operands, second.operands];
      return one === 1 && two === 2 && start === same ? { start, end: DATA_SIZE } : undefined;
    }
  }
  return undefined;
}
