/** One instruction as text, in MPASM's syntax. */

import { hex } from "../base/hex_digits.ts";
import { decode, type DecodedInstruction } from "./encoding.ts";
import type { OperandKind } from "./instructions.ts";
import { INDEXED_END, REGISTER_BANK } from "./memory_map.ts";

/** Gives names to addresses. Where it has none, the number is shown. */
export interface AddressNames {
  program?(address: number): string | undefined;
  data?(address: number): string | undefined;
  bit?(address: number, bit: number): string | undefined;
}

export interface DisassemblyOptions {
  readonly extended: boolean;
  readonly names?: AddressNames;
  /** As in `Device`; 0x80 if unknown. */
  readonly accessSplit?: number;
  /** The value of BSR, if it is known. */
  readonly bank?: number;
  /** Replaces an operand, as a relocation will. */
  operandText?(kind: OperandKind): string | undefined;
}

export interface Disassembly {
  readonly text: string;
  /** In bytes. */
  readonly size: number;
  /** Absent for a word that is no instruction. */
  readonly instruction?: DecodedInstruction;
}

/** The second word of an instruction starts with these bits, and alone it is a NOP. */
const SECOND_WORD = 0xF000;

export function disassembleAt(
  fetchWord: (address: number) => number | undefined,
  address: number,
  options: DisassemblyOptions,
): Disassembly {
  const [first, second] = [fetchWord(address) ?? 0xFFFF, fetchWord(address + 2) ?? 0];
  const instruction = decode(first, second, options.extended);
  if (!instruction || instruction.spec.words === 2 && second < SECOND_WORD) {
    return { text: `${"DW".padEnd(8)}${hex(first, 4)}`, size: 2 };
  }
  const { mnemonic, words } = instruction.spec;
  const text = `${mnemonic.padEnd(8)}${operandsOf(instruction, address, options).join(", ")}`;
  return { text: text.trimEnd(), size: 2 * words, instruction };
}

/** Where a branch, jump or call at `address` leads. */
export function targetOf(
  { spec, operands }: DecodedInstruction,
  address: number,
): number | undefined {
  const kind = spec.operands[0]?.kind;
  if (kind === "absolute") return 2 * operands[0];
  return kind === "relative" ? address + 2 + 2 * operands[0] & 0x1FFFFF : undefined;
}

function operandsOf(
  instruction: DecodedInstruction,
  address: number,
  { extended, names = {}, accessSplit = 0x80, bank, operandText }: DisassemblyOptions,
): string[] {
  const { spec, operands } = instruction;
  const banked = operands[spec.operands.findIndex(({ kind }) => kind === "access")] === 1;
  const [file] = operands;
  const indexed = extended && !banked && file < INDEXED_END;
  const accessAddress = file < accessSplit ? file : REGISTER_BANK + file;
  const bankedAddress = bank === undefined ? undefined : bank << 8 | file;
  const fileAddress = banked ? bankedAddress : indexed ? undefined : accessAddress;
  const data = (at: number): string => names.data?.(at) ?? hex(at, 3);

  const spell = (kind: OperandKind, value: number): string | undefined => {
    switch (kind) {
      case "file":
        if (indexed) return `[${hex(value, 2)}]`;
        return fileAddress === undefined ? hex(value, 2) : data(fileAddress);
      case "destination":
        return value ? "F" : "W";
      case "access":
        return banked ? "BANKED" : indexed ? undefined : "ACCESS";
      case "bit":
        return (fileAddress === undefined ? undefined : names.bit?.(fileAddress, value)) ??
          `${value}`;
      case "literal":
        return spec.mnemonic === "LFSR" ? data(value) : hex(value, 2);
      case "relative":
      case "absolute": {
        const target = targetOf(instruction, address)!;
        return names.program?.(target) ?? hex(target, 4);
      }
      case "fast":
        return value ? "FAST" : undefined;
      case "fsr":
        return `${value}`;
      case "source":
      case "target":
        return data(value);
      case "sourceIndex":
      case "targetIndex":
        return `[${hex(value, 2)}]`;
    }
  };
  return spec.operands.flatMap(({ kind }, index) =>
    operandText?.(kind) ?? spell(kind, operands[index]) ?? []
  );
}
