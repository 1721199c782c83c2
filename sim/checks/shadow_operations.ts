/** Which bits of an instruction's result and flags are undefined, given those of its operands. */

import { FLAGS, Resource } from "../../target/instructions.ts";
import { Op } from "../core/execute.ts";

const { C, DC, Z, OV, N } = Resource;

export interface ShadowOperands {
  readonly value: number;
  readonly w: number;
  /** The mask of a bit instruction's bit. */
  readonly bit: number;
  /** The file operand is W itself. */
  readonly sameOperands: boolean;
  /** The undefined bits of the file operand, of W and of the carry flag. */
  readonly file: number;
  readonly accumulator: number;
  readonly carry: number;
}

export interface ShadowResult {
  readonly result: number;
  readonly flags: number;
  readonly flagsWritten: number;
  /** Whether the decision to skip is undefined. */
  readonly skip: boolean;
  /** The `Source` bits of the operands that were used. */
  readonly sources: number;
}

const enum Source {
  File = 1,
  W = 2,
  Carry = 4,
}

/** An undefined bit spoils every bit that a carry from it could reach. */
function upwards(bits: number): number {
  return (bits | -bits) & 0xFF;
}

/** A byte with a bit that is known to be set is known not to be zero. */
function mayBeZero(value: number, undefinedBits: number): boolean {
  return undefinedBits !== 0 && (value & ~undefinedBits & 0xFF) === 0;
}

function plain(result: number, sources: number, skip = false): ShadowResult {
  return { result: result & 0xFF, flags: 0, flagsWritten: 0, skip, sources };
}

function logical(value: number, bits: number, sources: number, carry?: number): ShadowResult {
  const result = bits & 0xFF;
  const flags = (mayBeZero(value, result) ? Z : 0) | (result & 0x80 ? N : 0) | (carry ? C : 0);
  return {
    result,
    flags,
    flagsWritten: Z | N | (carry === undefined ? 0 : C),
    skip: false,
    sources,
  };
}

function arithmetic(bits: number, sources: number): ShadowResult {
  const flags = (bits ? C | Z | OV | N : 0) | (bits & 0x0F ? DC : 0);
  return { result: upwards(bits), flags, flagsWritten: FLAGS, skip: false, sources };
}

export function shadowOfOperation(op: Op, operands: ShadowOperands): ShadowResult {
  const { value, w, bit, file, accumulator, carry } = operands;
  const both = file | accumulator;
  // W minus itself, or exclusive-or itself, is the same whatever W is.
  const difference = operands.sameOperands ? 0 : both;
  const BOTH = Source.File | Source.W;
  const withCarry = (carry ? Source.Carry : 0) | Source.File;
  switch (op) {
    case Op.ADDWF:
      return arithmetic(both, BOTH);
    case Op.SUBWF:
      return arithmetic(difference, BOTH);
    case Op.ADDWFC:
      return arithmetic(both | carry, BOTH | withCarry);
    case Op.SUBWFB:
    case Op.SUBFWB:
      return arithmetic(difference | carry, (difference ? BOTH : 0) | Source.Carry);
    case Op.INCF:
    case Op.DECF:
    case Op.NEGF:
      return arithmetic(file, Source.File);
    case Op.ANDWF:
      return logical(value & w, both & (value | file) & (w | accumulator), BOTH);
    case Op.IORWF:
      return logical(value | w, both & (~value | file) & (~w | accumulator), BOTH);
    case Op.XORWF:
      return logical(value ^ w, difference, BOTH);
    case Op.COMF:
      return logical(~value, file, Source.File);
    case Op.MOVF:
      return logical(value, file, Source.File);
    case Op.RLNCF:
      return logical(value << 1 | value >> 7, file << 1 | file >> 7, Source.File);
    case Op.RRNCF:
      return logical(value >> 1 | value << 7, file >> 1 | file << 7, Source.File);
    case Op.RLCF:
      return logical(value << 1, file << 1 | carry, withCarry, file >> 7);
    case Op.RRCF:
      return logical(value >> 1, file >> 1 | carry << 7, withCarry, file & 1);
    case Op.CLRF:
      return { ...plain(0, 0), flagsWritten: Z };
    case Op.MOVWF:
      return plain(accumulator, Source.W);
    case Op.SWAPF:
      return plain(file << 4 | file >> 4, Source.File);
    case Op.DECFSZ:
    case Op.DCFSNZ:
    case Op.INCFSZ:
    case Op.INFSNZ:
      return plain(upwards(file), Source.File, file !== 0);
    case Op.CPFSEQ:
      return plain(0, BOTH, mayBeZero(value ^ w, difference));
    case Op.CPFSGT:
    case Op.CPFSLT:
      return plain(0, BOTH, difference !== 0);
    case Op.TSTFSZ:
      return plain(0, Source.File, mayBeZero(value, file));
    case Op.BCF:
    case Op.BSF:
      return plain(file & ~bit, Source.File);
    case Op.BTG:
      return plain(file, Source.File);
    case Op.BTFSC:
    case Op.BTFSS:
      return plain(0, Source.File, (file & bit) !== 0);
    case Op.MULWF:
      return plain(both ? 0xFF : 0, BOTH);
    default:
      return plain(0, 0);
  }
}
