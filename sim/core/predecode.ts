/** Packs an instruction, as the instruction table decodes it, into the form that `execute` runs. */

import { targetOf } from "../../target/disassemble.ts";
import { decode, type DecodedInstruction, EXIT_MARKER } from "../../target/encoding.ts";
import {
  type InstructionSpec,
  type Mnemonic,
  type OperandKind,
  Resource,
} from "../../target/instructions.ts";
import { INDEXED_END, REGISTER_BANK } from "../../target/memory_map.ts";
import { Form, Op, TARGET_BITS } from "./execute.ts";

export interface DecodingMode {
  readonly extended: boolean;
  readonly accessSplit: number;
}

/** Instructions that differ only in where their operand comes from share an `Op`. */
// deno-fmt-ignore
const OPS: Readonly<Record<Mnemonic, Op>> = {
  ADDWF: Op.ADDWF, ADDLW: Op.ADDWF, ADDWFC: Op.ADDWFC, SUBWF: Op.SUBWF, SUBLW: Op.SUBWF,
  SUBFWB: Op.SUBFWB, SUBWFB: Op.SUBWFB, NEGF: Op.NEGF, INCF: Op.INCF, DECF: Op.DECF,
  MULWF: Op.MULWF, MULLW: Op.MULWF, DAW: Op.DAW,
  ANDWF: Op.ANDWF, ANDLW: Op.ANDWF, IORWF: Op.IORWF, IORLW: Op.IORWF, XORWF: Op.XORWF,
  XORLW: Op.XORWF, COMF: Op.COMF, CLRF: Op.CLRF, SETF: Op.SETF, SWAPF: Op.SWAPF,
  RLCF: Op.RLCF, RLNCF: Op.RLNCF, RRCF: Op.RRCF, RRNCF: Op.RRNCF,
  BCF: Op.BCF, BSF: Op.BSF, BTG: Op.BTG, BTFSC: Op.BTFSC, BTFSS: Op.BTFSS,
  CPFSEQ: Op.CPFSEQ, CPFSGT: Op.CPFSGT, CPFSLT: Op.CPFSLT, TSTFSZ: Op.TSTFSZ,
  DECFSZ: Op.DECFSZ, DCFSNZ: Op.DCFSNZ, INCFSZ: Op.INCFSZ, INFSNZ: Op.INFSNZ,
  MOVF: Op.MOVF, MOVWF: Op.MOVWF, MOVFF: Op.MOVFF, MOVLW: Op.MOVLW, MOVLB: Op.MOVLB, LFSR: Op.LFSR,
  BC: Op.BranchIfSet, BN: Op.BranchIfSet, BOV: Op.BranchIfSet, BZ: Op.BranchIfSet,
  BNC: Op.BranchIfClear, BNN: Op.BranchIfClear, BNOV: Op.BranchIfClear, BNZ: Op.BranchIfClear,
  BRA: Op.GOTO, GOTO: Op.GOTO, CALL: Op.CALL, RCALL: Op.CALL, CALLW: Op.CALLW,
  RETURN: Op.RETURN, RETLW: Op.RETLW, RETFIE: Op.RETFIE, PUSH: Op.PUSH, POP: Op.POP,
  NOP: Op.NOP, CLRWDT: Op.CLRWDT, SLEEP: Op.SLEEP, RESET: Op.RESET,
  "TBLRD*": Op.TableRead, "TBLRD*+": Op.TableRead, "TBLRD*-": Op.TableRead, "TBLRD+*": Op.TableRead,
  "TBLWT*": Op.TableWrite, "TBLWT*+": Op.TableWrite, "TBLWT*-": Op.TableWrite,
  "TBLWT+*": Op.TableWrite,
  ADDFSR: Op.ADDFSR, SUBFSR: Op.ADDFSR, ADDULNK: Op.ADDULNK, SUBULNK: Op.ADDULNK,
  MOVSF: Op.MOVSF, MOVSS: Op.MOVSS, PUSHL: Op.PUSHL,
};

/** Returns `Op.Undecoded` for a word that is no instruction. `next` is the word after it. */
export function predecode(address: number, word: number, next: number, mode: DecodingMode): number {
  if (word === EXIT_MARKER) return Op.Exit;
  if (word >= 0xF000) return Op.NOP;
  const instruction = decode(word, next, mode.extended);
  if (!instruction) return Op.Undecoded;
  const { spec, operands: [first = 0, second = 0] } = instruction;
  if (spec.fileUse !== "none") return fileInstruction(instruction, next, mode);
  const op = OPS[spec.mnemonic];
  if (op <= Op.BTG) {
    const destination = spec.writes & Resource.W ? Form.ToW : 0;
    return op | Form.Literal | destination | first << Form.OperandShift;
  }
  const target = targetOf(instruction, address);
  if (target !== undefined) return transfer(spec, address, target, second);
  // The low bits of a table instruction say how the pointer moves.
  if (op === Op.TableRead || op === Op.TableWrite) return pack(op, word & 3);
  const sign = spec.mnemonic.startsWith("SUB") ? -1 : 1;
  if (op === Op.ADDULNK) return pack(op, sign * first & 0xFFF);
  if (op !== Op.LFSR && op !== Op.ADDFSR) return pack(op, first, second);
  return first > 2 ? Op.Undecoded : pack(op, sign * second & 0xFFF, first);
}

function pack(op: Op, low: number, high = 0): number {
  return op | low << 8 | high << 20;
}

function transfer(spec: InstructionSpec, address: number, target: number, fast: number): number {
  if (spec.flow === "jump" && target === address) return Op.Spin;
  let detail = 0;
  if (spec.flow === "call") detail = spec.words << 1 | fast;
  else if (spec.flow === "branch") detail = Math.log2(spec.reads);
  return pack(OPS[spec.mnemonic], target >> 1 | detail << TARGET_BITS);
}

function fileInstruction(
  { spec, operands }: DecodedInstruction,
  next: number,
  { extended, accessSplit }: DecodingMode,
): number {
  const operand = (kind: OperandKind): number =>
    operands[spec.operands.findIndex((operand) => operand.kind === kind)] ?? 0;
  let form = operand("bit") << Form.BitShift;
  if (spec.fileUse !== "write") form |= Form.Reads;
  if (spec.fileUse === "result") form |= operand("destination") ? Form.ToFile : Form.ToW;
  else if (spec.fileUse !== "read") form |= Form.ToFile;
  if (spec.flow === "skip" && decode(next, 0, extended)?.spec.words === 2) form |= Form.SkipsTwo;

  let file = operand("file");
  if (operand("access")) form |= Form.Banked;
  else if (extended && file < INDEXED_END) form |= Form.Indexed;
  else if (file >= accessSplit) file |= REGISTER_BANK;
  return OPS[spec.mnemonic] | form | file << Form.OperandShift;
}
