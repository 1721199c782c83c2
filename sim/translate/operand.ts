/** A data address as JavaScript, for the accesses that do nothing but move a byte. */

import { CORE_REGISTERS } from "../../target/core_registers.ts";
import type { Cpu } from "../core/cpu.ts";
import { type AccessKind, pointerAddress } from "../core/data_memory.ts";

const { WREG, STATUS, BSR } = CORE_REGISTERS;

const VARIABLES: Readonly<Record<number, string>> = { [WREG]: "w", [STATUS]: "status" };

export interface Operand {
  /** Works out the address, and declines the instruction unless it is plain. */
  readonly guard: string;
  /** Moves the FSR. It comes after every guard of the instruction. */
  readonly step: string;
  readonly value: string;
  assign(value: string): string;
  /** The FSR that it goes through, and the FSR that it moves. */
  readonly fsr?: number;
  readonly steps?: number;
}

export interface OperandUse {
  /** Holds the address. */
  readonly variable: string;
  readonly kinds: readonly AccessKind[];
  readonly decline: string;
}

function pointer(fsr: number): string {
  return `(bytes[${pointerAddress(fsr)}] | bytes[${pointerAddress(fsr) + 1}] << 8)`;
}

function computed(address: string, { variable, decline }: OperandUse, alsoIf = ""): Operand {
  return {
    guard: `${variable} = (${address}) & 4095; if (traits[${variable}] !== 0${alsoIf}) ${decline}`,
    step: "",
    value: `bytes[${variable}]`,
    assign: (value) => `bytes[${variable}] = ${value};`,
  };
}

export function bankedOperand(file: number, use: OperandUse): Operand {
  return computed(`bytes[${BSR}] << 8 | ${file}`, use);
}

export function indexedOperand(offset: number, use: OperandUse): Operand {
  return { ...computed(`${pointer(2)} + ${offset}`, use), fsr: 2 };
}

export function fixedOperand(
  { memory }: Cpu,
  address: number,
  use: OperandUse,
): Operand | undefined {
  const indirection = memory.indirection(address);
  if (!indirection) {
    if (!use.kinds.every((kind) => memory.isDirect(address, kind))) return undefined;
    const place = VARIABLES[address] ?? `bytes[${address}]`;
    const assign = (value: string): string => `${place} = ${value} & ${memory.writable[address]};`;
    return { guard: "", step: "", value: place, assign };
  }

  const { fsr, offset, step } = indirection;
  const target = `${pointer(fsr)} + ${offset === "W" ? "(w << 24 >> 24)" : offset}`;
  if (step === 0) return { ...computed(target, use), fsr };
  const moved = `${use.variable} + ${step - Number(offset)}`;
  const growsStack = fsr === 1 && step > 0 ? ` || ${moved} > memory.stackMark` : "";
  const low = pointerAddress(fsr);
  return {
    ...computed(target, use, growsStack),
    step: `bytes[${low}] = ${moved}; bytes[${low + 1}] = (${moved}) >> 8 & 15;`,
    fsr,
    steps: fsr,
  };
}
