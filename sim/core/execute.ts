/**
 * The instruction loop. Each instruction is decoded once, into one 32-bit number: an `Op` in the
 * low byte, the bits of `Form` above it, and its operand on top.
 *
 * A `const enum` compiles to literals only in its own file, and literals make a switch a jump table.
 */

import { CORE_REGISTERS } from "../../target/core_registers.ts";
import { Resource } from "../../target/instructions.ts";
import type { Cpu } from "./cpu.ts";

// deno-fmt-ignore
export const enum Op {
  Undecoded,
  // These take a file operand, or a literal in its place.
  ADDWF, ADDWFC, ANDWF, CLRF, COMF, CPFSEQ, CPFSGT, CPFSLT, DECF, DECFSZ, DCFSNZ, INCF, INCFSZ,
  INFSNZ, IORWF, MOVF, MOVWF, MULWF, NEGF, RLCF, RLNCF, RRCF, RRNCF, SETF, SUBFWB, SUBWF, SUBWFB,
  SWAPF, TSTFSZ, XORWF, BCF, BSF, BTFSC, BTFSS, BTG,
  // These take the whole upper 24 bits as their operand.
  MOVLW, MOVFF, MOVLB, LFSR, NOP, BranchIfSet, BranchIfClear, GOTO, CALL, RETURN, RETLW, RETFIE,
  CLRWDT, DAW, POP, PUSH, RESET, SLEEP, TableRead, TableWrite,
  ADDFSR, ADDULNK, CALLW, MOVSF, MOVSS, PUSHL,
  /** A jump to itself. */
  Spin,
  Exit,
}

/** How an instruction with a file operand gets its value and where the result goes. */
export const enum Form {
  /** Three bits of bit number start here. */
  BitShift = 8,
  Reads = 1 << 11,
  ToFile = 1 << 12,
  ToW = 1 << 13,
  Banked = 1 << 14,
  /** The operand is an offset from FSR2. */
  Indexed = 1 << 15,
  /** The operand is the value itself. */
  Literal = 1 << 16,
  /** The instruction that a skip would pass over has two words. */
  SkipsTwo = 1 << 17,
  OperandShift = 18,
}

/** Set beside the `Op` where translated code can take over. */
export const ENTRY = 0x80;

/** A jump's operand is a word address. Above it is a flag number, or the length and `fast` bit. */
export const TARGET_BITS = 20;
export const TARGET_MASK = (1 << TARGET_BITS) - 1;

const { WREG, STATUS, BSR, PRODL, PRODH, PCLATH, PCLATU } = CORE_REGISTERS;
const { C, DC, Z, OV, N } = Resource;

/** The Z and N flags of each byte. */
const ZN = Uint8Array.from({ length: 256 }, (_, byte) => byte === 0 ? Z : byte & 0x80 ? N : 0);

/** Runs translated code for as long as it can go on, and returns whether there was any. */
export type Accelerator = () => boolean;

/** Runs instructions until the CPU's slice of cycles is used up. */
export function execute(cpu: Cpu, accelerate: Accelerator): void {
  const { memory, clock } = cpu;
  const { bytes } = memory;
  const { decoded } = cpu.flash;
  /** The cycle at which translated code last left an instruction to this loop. */
  let declined = -1;
  while (clock.left > 0) {
    const pc = cpu.pc;
    cpu.executing = pc;
    let instruction = pc >> 1 < decoded.length ? decoded[pc >> 1] : 0;
    if (instruction === Op.Undecoded) {
      instruction = cpu.fetch();
      if (instruction === Op.Undecoded) return;
    }
    if (instruction & ENTRY) {
      if (clock.left !== declined && accelerate()) {
        declined = clock.left;
        continue;
      }
      instruction ^= ENTRY;
    }
    cpu.pc = pc + 2;
    const op: Op = instruction & 0xFF;

    if (op <= Op.BTG) {
      let address = instruction >> Form.OperandShift;
      let value = address;
      if ((instruction & Form.Literal) === 0) {
        if (instruction & Form.Banked) address |= bytes[BSR] << 8;
        else if (instruction & Form.Indexed) address = memory.indexed(address);
        address = memory.resolve(address);
        if (instruction & Form.Reads) value = memory.read(address);
      }

      const w = bytes[WREG];
      const status = bytes[STATUS];
      let result = 0;
      /** Set to add `value`, this and `carry`, which decides all five flags. */
      let addend = -1;
      let carry = 0;
      /** Set to the new C, DC and OV where the result decides only Z and N. */
      let flags = -1;
      let skip = false;
      const kept = status & (C | DC | OV);

      // deno-fmt-ignore
      switch (op) {
        case Op.ADDWF:  addend = w; break;
        case Op.ADDWFC: addend = w; carry = status & C; break;
        case Op.SUBWF:  addend = w ^ 0xFF; carry = 1; break;
        case Op.SUBWFB: addend = w ^ 0xFF; carry = status & C; break;
        case Op.SUBFWB: value ^= 0xFF; addend = w; carry = status & C; break;
        case Op.NEGF:   value ^= 0xFF; addend = 1; break;
        case Op.INCF:   addend = 1; break;
        case Op.DECF:   addend = 0xFF; break;
        case Op.ANDWF:  result = value & w; flags = kept; break;
        case Op.IORWF:  result = value | w; flags = kept; break;
        case Op.XORWF:  result = value ^ w; flags = kept; break;
        case Op.COMF:   result = value ^ 0xFF; flags = kept; break;
        case Op.MOVF:   result = value; flags = kept; break;
        case Op.RLNCF:  result = value << 1 | value >> 7; flags = kept; break;
        case Op.RRNCF:  result = value >> 1 | value << 7; flags = kept; break;
        case Op.RLCF:   result = value << 1 | status & C; flags = kept & ~C | value >> 7; break;
        case Op.RRCF:   result = value >> 1 | status << 7; flags = kept & ~C | value & C; break;
        case Op.CLRF:   flags = status; break;
        case Op.SETF:   result = 0xFF; break;
        case Op.MOVWF:  result = w; break;
        case Op.SWAPF:  result = value << 4 | value >> 4; break;
        case Op.DECFSZ: result = value - 1; skip = value === 1; break;
        case Op.DCFSNZ: result = value - 1; skip = value !== 1; break;
        case Op.INCFSZ: result = value + 1; skip = value === 0xFF; break;
        case Op.INFSNZ: result = value + 1; skip = value !== 0xFF; break;
        case Op.CPFSEQ: skip = value === w; break;
        case Op.CPFSGT: skip = value > w; break;
        case Op.CPFSLT: skip = value < w; break;
        case Op.TSTFSZ: skip = value === 0; break;
        case Op.BCF:    result = value & ~(1 << (instruction >> Form.BitShift & 7)); break;
        case Op.BSF:    result = value | 1 << (instruction >> Form.BitShift & 7); break;
        case Op.BTG:    result = value ^ 1 << (instruction >> Form.BitShift & 7); break;
        case Op.BTFSC:  skip = (value >> (instruction >> Form.BitShift & 7) & 1) === 0; break;
        case Op.BTFSS:  skip = (value >> (instruction >> Form.BitShift & 7) & 1) !== 0; break;
        case Op.MULWF:  bytes[PRODL] = value * w; bytes[PRODH] = value * w >> 8; break;
      }

      if (addend >= 0) {
        result = value + addend + carry;
        // Bit n of this is the carry into bit n of the sum.
        const carries = value ^ addend ^ result;
        flags = result >> 8 | carries >> 3 & DC | (carries >> 4 ^ carries >> 5) & OV;
      }
      result &= 0xFF;
      if (instruction & Form.ToFile) memory.write(address, result);
      else if (instruction & Form.ToW) bytes[WREG] = result;
      // Last, since flags win over a result that is sent to STATUS.
      if (flags >= 0) bytes[STATUS] = flags | ZN[result];
      if (skip) {
        const words = instruction & Form.SkipsTwo ? 2 : 1;
        cpu.pc += 2 * words;
        clock.left -= words;
      }
      clock.left--;
      continue;
    }

    const operand = instruction >>> 8;
    switch (op) {
      case Op.MOVLW:
        bytes[WREG] = operand;
        break;
      case Op.MOVLB:
        bytes[BSR] = operand;
        break;
      case Op.MOVFF: {
        cpu.pc += 2;
        const value = memory.read(memory.resolve(operand & 0xFFF));
        clock.left--;
        memory.write(memory.resolve(operand >> 12), value);
        break;
      }
      case Op.LFSR:
        memory.setPointer(operand >> 12, operand);
        cpu.pc += 2;
        clock.left--;
        break;
      case Op.BranchIfSet:
      case Op.BranchIfClear:
        if ((bytes[STATUS] >> (operand >> TARGET_BITS) & 1) === (op === Op.BranchIfSet ? 1 : 0)) {
          cpu.pc = (operand & TARGET_MASK) << 1;
          clock.left--;
        }
        break;
      case Op.GOTO:
        cpu.pc = operand << 1;
        clock.left--;
        break;
      case Op.CALL: {
        const returnAddress = pc + (operand >> (TARGET_BITS + 1) << 1);
        if (operand >> TARGET_BITS & 1) cpu.saveShadows();
        cpu.pc = (operand & TARGET_MASK) << 1;
        cpu.stack.push(returnAddress);
        clock.left--;
        break;
      }
      case Op.RETURN:
        if (operand) cpu.restoreShadows();
        cpu.pc = cpu.stack.pop();
        clock.left--;
        break;
      case Op.RETLW:
        bytes[WREG] = operand;
        cpu.pc = cpu.stack.pop();
        clock.left--;
        break;
      case Op.NOP:
        break;
      default:
        executeRare(cpu, op, operand);
    }
    clock.left--;
  }
}

/** Kept out of the loop so that its common helpers fit the optimiser's inlining budget. */
function executeRare(cpu: Cpu, op: Op, operand: number): void {
  const { memory, clock, stack } = cpu;
  const { bytes } = memory;
  switch (op) {
    case Op.TableRead:
    case Op.TableWrite:
      cpu.accessTable(op === Op.TableWrite, operand);
      clock.left--;
      break;
    case Op.RETFIE:
      if (operand) cpu.restoreShadows();
      cpu.pc = stack.pop();
      cpu.interrupts.leave();
      clock.left--;
      break;
    case Op.DAW: {
      let sum = bytes[WREG];
      if ((sum & 0xF) > 9 || bytes[STATUS] & DC) sum += 0x06;
      if (sum > 0x9F || bytes[STATUS] & C) sum += 0x60;
      bytes[WREG] = sum;
      if (sum > 0xFF) bytes[STATUS] |= C;
      break;
    }
    case Op.PUSH:
      stack.push(cpu.pc);
      break;
    case Op.POP:
      stack.pop();
      break;
    case Op.CLRWDT:
      cpu.system.clearWatchdog();
      break;
    case Op.SLEEP:
      cpu.system.sleep();
      break;
    case Op.RESET:
      cpu.system.requestReset("instruction");
      break;
    case Op.ADDFSR:
      memory.advancePointer(operand >> 12, operand << 20 >> 20);
      break;
    case Op.ADDULNK:
      memory.advancePointer(2, operand << 20 >> 20);
      cpu.pc = stack.pop();
      clock.left--;
      break;
    case Op.CALLW:
      stack.push(cpu.pc);
      cpu.pc = bytes[PCLATU] << 16 | bytes[PCLATH] << 8 | bytes[WREG] & 0xFE;
      clock.left--;
      break;
    case Op.MOVSF:
    case Op.MOVSS: {
      cpu.pc += 2;
      const value = memory.read(memory.indexed(operand & 0xFFF));
      const target = operand >> 12;
      clock.left--;
      memory.write(op === Op.MOVSS ? memory.indexed(target) : memory.resolve(target), value);
      break;
    }
    case Op.PUSHL:
      memory.write(memory.indexed(0), operand);
      memory.advancePointer(2, -1);
      break;
    case Op.Spin:
      cpu.pc = cpu.executing;
      cpu.spinning = true;
      clock.endSlice();
      clock.left--;
      break;
    case Op.Exit:
      cpu.system.stop({ reason: "exit", status: bytes[WREG] });
      break;
  }
}
