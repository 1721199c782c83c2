/** Packs an instruction, as the instruction table decodes it, into the form that `execute` runs. */

import { decode, type DecodedInstruction, EXIT_MARKER } from "../../target/encoding.ts";
import type { InstructionSpec, Mnemonic, OperandKind } from "../../target/instructions.ts";
import { Form, Op, TARGET_BITS } from "./execute.ts";

export interface DecodingMode {
  readonly extended: boolean;
  readonly accessSplit: number;
}

/** In extended mode, access-bank addresses below this are offsets from FSR2. */
const INDEXED_LIMIT = 0x60;

/** Instructions that do with a literal what another does with a file register. */
const LITERAL_FORMS: Partial<Record<Mnemonic, number>> = {
  ADDLW: Op.ADDWF | Form.ToW,
  ANDLW: Op.ANDWF | Form.ToW,
  IORLW: Op.IORWF | Form.ToW,
  SUBLW: Op.SUBWF | Form.ToW,
  XORLW: Op.XORWF | Form.ToW,
  MULLW: Op.MULWF,
};

const BRANCHES_IF_SET: ReadonlySet<Mnemonic> = new Set(["BC", "BN", "BOV", "BZ"]);

/** Returns `Op.Undecoded` for a word that is no instruction. `next` is the word after it. */
export function predecode(address: number, word: number, next: number, mode: DecodingMode): number {
  if (word === EXIT_MARKER) return Op.Exit;
  if (word >= 0xF000) return Op.NOP;
  const instruction = decode(word, next, mode.extended);
  if (!instruction) return Op.Undecoded;
  const { spec, operands: [first = 0, second = 0] } = instruction;
  if (spec.fileUse !== "none") return fileInstruction(instruction, next, mode);
  const literalForm = LITERAL_FORMS[spec.mnemonic];
  if (literalForm) return literalForm | Form.Literal | first << Form.OperandShift;

  const kind = spec.operands[0]?.kind;
  if (kind === "absolute") return transfer(spec, address, first, second);
  if (kind === "relative") return transfer(spec, address, (address >> 1) + 1 + first, 0);
  if (spec.mnemonic.startsWith("TBL")) {
    return pack(spec.mnemonic.startsWith("TBLRD") ? Op.TableRead : Op.TableWrite, word & 3);
  }
  switch (spec.mnemonic) {
    case "LFSR":
      return first > 2 ? Op.Undecoded : pack(Op.LFSR, second, first);
    case "ADDFSR":
      return pack(Op.ADDFSR, second, first);
    case "SUBFSR":
      return pack(Op.ADDFSR, -second & 0xFFF, first);
    case "SUBULNK":
      return pack(Op.ADDULNK, -first & 0xFFF);
    default:
      return pack(opOf(spec), first, second);
  }
}

function opOf({ mnemonic }: InstructionSpec): Op {
  return Op[mnemonic as keyof typeof Op];
}

function pack(op: Op, low: number, high = 0): number {
  return op | low << 8 | high << 20;
}

function transfer(spec: InstructionSpec, address: number, word: number, fast: number): number {
  const target = word & (1 << TARGET_BITS) - 1;
  if (spec.flow === "call") return pack(Op.CALL, target | (spec.words << 1 | fast) << TARGET_BITS);
  if (spec.flow === "jump") return target === address >> 1 ? Op.Spin : pack(Op.GOTO, target);
  const op = BRANCHES_IF_SET.has(spec.mnemonic) ? Op.BranchIfSet : Op.BranchIfClear;
  return pack(op, target | Math.log2(spec.reads) << TARGET_BITS);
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
  else if (extended && file < INDEXED_LIMIT) form |= Form.Indexed;
  else if (file >= accessSplit) file |= 0xF00;
  return opOf(spec) | form | file << Form.OperandShift;
}
