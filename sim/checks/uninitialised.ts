/**
 * Finds uses of RAM that was never written. Each bit carries a shadow that says whether it is
 * defined. Copying undefined bits is harmless and common (padding, saved temporaries), so shadows
 * travel with the data, and a warning comes only when one decides something: a branch, an address,
 * what a peripheral is given, or the exit status.
 */

import { hex } from "../../base/hex_digits.ts";
import { CORE_REGISTERS } from "../../target/core_registers.ts";
import type { Device } from "../../target/devices/device.ts";
import { Resource } from "../../target/instructions.ts";
import type { Cpu } from "../core/cpu.ts";
import { DATA_SIZE, NOWHERE, pointerAddress } from "../core/data_memory.ts";
import { Form, Op, TARGET_BITS } from "../core/execute.ts";
import type { ResetKind } from "../core/system.ts";
import type { Instrument } from "../machine.ts";
import { shadowOfOperation } from "./shadow_operations.ts";

const { WREG, STATUS, BSR, PRODL, PRODH, TABLAT, TBLPTRL, PCL, PCLATH, PCLATU } = CORE_REGISTERS;

/** Core registers that merely hold data until an instruction uses them. */
const HOLDERS: ReadonlySet<number> = new Set(
  Object.entries(CORE_REGISTERS).filter(([name]) => !/^(INTCON|PCL$|STKPTR|TOS)/.test(name))
    .map(([, address]) => address),
);

/** Undefined bits in the low byte; above them, the address of the RAM that they came from. */
type Shadow = number;

export class UninitialisedCheck implements Instrument {
  private readonly shadows = new Int32Array(DATA_SIZE + 1);
  private readonly isRam = new Uint8Array(DATA_SIZE + 1);
  private saved: readonly Shadow[] = [0, 0, 0];

  constructor(
    device: Device,
    private readonly cpu: Cpu,
    private readonly nameOf: (address: number) => string | undefined,
  ) {
    for (const { start, end } of device.ram) this.isRam.fill(1, start, end);
    this.reset("power-on");
    cpu.memory.writtenFromOutside = (address) => this.shadows[address] = 0;
  }

  reset(kind: ResetKind): void {
    if (kind !== "power-on") return;
    this.isRam.forEach((ram, address) => this.shadows[address] = ram ? address << 8 | 0xFF : 0);
  }

  interrupt(): void {
    this.saved = [WREG, STATUS, BSR].map((address) => this.shadows[address]);
  }

  before(pc: number): void {
    const { shadows } = this;
    const { memory } = this.cpu;
    const instruction = this.cpu.instructionAt(pc);
    const op: Op = instruction & 0xFF;
    const operand = instruction >>> 8;
    if (op !== Op.Undecoded && op <= Op.BTG) return this.fileInstruction(op, instruction);
    switch (op) {
      case Op.RETLW:
      case Op.MOVLW:
        shadows[WREG] = 0;
        break;
      case Op.MOVLB:
        shadows[BSR] = 0;
        break;
      case Op.LFSR:
        shadows.fill(0, pointerAddress(operand >> 12), pointerAddress(operand >> 12) + 2);
        break;
      case Op.MOVFF: {
        const [source, target] = [operand & 0xFFF, operand >> 12];
        this.usePointer(source);
        this.usePointer(target);
        const [from, to] = memory.previewMove(source, target);
        this.store(to, shadows[from]);
        break;
      }
      case Op.MOVSF:
      case Op.MOVSS: {
        const target = operand >> 12;
        const to = op === Op.MOVSS ? memory.indexed(target) : memory.preview(target);
        this.store(to, shadows[memory.indexed(operand & 0xFFF)]);
        break;
      }
      case Op.PUSHL:
        this.store(memory.indexed(0), 0);
        break;
      case Op.BranchIfSet:
      case Op.BranchIfClear:
        this.use(STATUS, "a branch", 1 << (operand >> TARGET_BITS));
        break;
      case Op.CALL:
        if (operand >> TARGET_BITS & 1) this.interrupt();
        break;
      case Op.RETURN:
      case Op.RETFIE:
        if (operand) [shadows[WREG], shadows[STATUS], shadows[BSR]] = this.saved;
        break;
      case Op.CALLW:
        for (const address of [WREG, PCLATH, PCLATU]) this.use(address, "a call");
        break;
      case Op.TableRead:
      case Op.TableWrite:
        for (const offset of [0, 1, 2]) this.use(TBLPTRL + offset, "an address");
        if (op === Op.TableRead) shadows[TABLAT] = 0;
        break;
      case Op.Exit:
        this.use(WREG, "the exit status");
        break;
    }
  }

  private fileInstruction(op: Op, instruction: number): void {
    const { shadows } = this;
    const { memory } = this.cpu;
    const { bytes } = memory;
    let address = instruction >> Form.OperandShift;
    let value = address;
    if (instruction & Form.Literal) address = NOWHERE;
    else {
      if (instruction & Form.Banked) address |= bytes[BSR] << 8;
      else if (instruction & Form.Indexed) address = memory.indexed(address);
      this.usePointer(address);
      address = memory.preview(address);
      value = bytes[address];
    }
    const file = instruction & Form.Reads ? shadows[address] : 0;
    const { result, flags, flagsWritten, skip, sources } = shadowOfOperation(op, {
      value,
      w: bytes[WREG],
      bit: 1 << (instruction >> Form.BitShift & 7),
      sameOperands: address === WREG,
      file: file & 0xFF,
      accumulator: shadows[WREG] & 0xFF,
      carry: shadows[STATUS] & Resource.C,
    });
    const blamed = [file, shadows[WREG], shadows[STATUS]]
      .find((shadow, index) => sources >> index & 1 && shadow & 0xFF) ?? 0;
    const origin = blamed & ~0xFF;

    if (skip) this.complain(origin, "a branch");
    if (op === Op.MULWF) shadows[PRODL] = shadows[PRODH] = origin | result;
    if (instruction & Form.ToFile) this.store(address, origin | result);
    else if (instruction & Form.ToW) shadows[WREG] = origin | result;
    const status = shadows[STATUS] & ~flagsWritten;
    shadows[STATUS] = flags ? origin | status & 0xFF | flags : status;
  }

  private store(address: number, shadow: Shadow): void {
    if (this.isRam[address] || HOLDERS.has(address)) {
      this.shadows[address] = shadow & (~0xFF | this.cpu.memory.writable[address]);
    } else if (shadow & 0xFF && address !== NOWHERE) {
      this.complain(shadow, address === PCL ? "a jump" : "what is written to a register");
    }
    if (address === PCL) {
      for (const latch of [PCLATH, PCLATU]) this.use(latch, "a jump");
    }
  }

  private usePointer(address: number): void {
    const indirection = this.cpu.memory.indirection(address);
    if (!indirection) return;
    const low = pointerAddress(indirection.fsr);
    this.use(low, "an address");
    this.use(low + 1, "an address");
    if (indirection.offset === "W") this.use(WREG, "an address");
  }

  private use(address: number, purpose: string, mask = 0xFF): void {
    if ((this.shadows[address] & mask) === 0) return;
    this.complain(this.shadows[address], purpose);
    this.shadows[address] &= ~mask;
  }

  /** One warning for each variable is enough to find the fault. */
  private complain(shadow: Shadow, purpose: string): void {
    const address = shadow >> 8;
    const name = this.nameOf(address);
    const what = name ? `'${name}' (${hex(address, 3)})` : `RAM at ${hex(address, 3)}`;
    const text = `${purpose} depends on ${what}, which was never written`;
    this.cpu.system.warn("uninitialised", text, name);
  }
}
