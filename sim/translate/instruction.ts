/** One decoded instruction as JavaScript statements. Tests hold these equal to `execute`. */

import { CORE_REGISTERS, RETURN_STACK_LEVELS } from "../../target/core_registers.ts";
import { Resource } from "../../target/instructions.ts";
import type { Cpu } from "../core/cpu.ts";
import { Form, Op, TARGET_BITS, TARGET_MASK } from "../core/execute.ts";
import { bankedOperand, fixedOperand, indexedOperand, type Operand } from "./operand.ts";

const { BSR, PRODL, PRODH, STKPTR } = CORE_REGISTERS;
const { C, DC, Z, OV, N } = Resource;

/** Statements that leave the straight line. */
export interface Exits {
  /** Leaves the instruction at `address` to the interpreter. It must have had no effect yet. */
  decline(address: number): string;
  jump(target: number): string;
  /** Jumps to the address in the variable `pc`. */
  readonly jumpToPc: string;
}

export interface Translation {
  readonly code: string;
  /** Where control goes if it reaches the end of `code`. */
  readonly next?: number;
}

interface Operation {
  /** Sets `result` from `value`, and `flags` to the new C, DC and OV if STATUS changes. */
  readonly code: string;
  readonly setsFlags?: boolean;
  readonly skipIf?: string;
}

const KEPT = `status & ${C | DC | OV}`;

const plain = (result: string, skipIf?: string): Operation => ({
  code: `result = (${result}) & 255;`,
  skipIf,
});
const test = (skipIf: string): Operation => ({ code: "", skipIf });
const logical = (result: string, flags = KEPT): Operation => ({
  code: `flags = ${flags}; result = (${result}) & 255;`,
  setsFlags: true,
});
const sum = (left: string, right: string, carry: string): Operation => ({
  code: `result = (${left}) + (${right}) + (${carry}); flags = (${left}) ^ (${right}) ^ result;
    flags = result >> 8 | flags >> 3 & ${DC} | (flags >> 4 ^ flags >> 5) & ${OV}; result &= 255;`,
  setsFlags: true,
});

/** `BIT` stands for the mask of a bit instruction's bit. */
const OPERATIONS: Readonly<Record<number, Operation>> = {
  [Op.ADDWF]: sum("value", "w", "0"),
  [Op.ADDWFC]: sum("value", "w", "status & 1"),
  [Op.SUBWF]: sum("value", "w ^ 255", "1"),
  [Op.SUBWFB]: sum("value", "w ^ 255", "status & 1"),
  [Op.SUBFWB]: sum("value ^ 255", "w", "status & 1"),
  [Op.NEGF]: sum("value ^ 255", "1", "0"),
  [Op.INCF]: sum("value", "1", "0"),
  [Op.DECF]: sum("value", "255", "0"),
  [Op.ANDWF]: logical("value & w"),
  [Op.IORWF]: logical("value | w"),
  [Op.XORWF]: logical("value ^ w"),
  [Op.COMF]: logical("~value"),
  [Op.MOVF]: logical("value"),
  [Op.RLNCF]: logical("value << 1 | value >> 7"),
  [Op.RRNCF]: logical("value >> 1 | value << 7"),
  [Op.RLCF]: logical("value << 1 | status & 1", `status & ${DC | OV} | value >> 7`),
  [Op.RRCF]: logical("value >> 1 | status << 7", `status & ${DC | OV} | value & 1`),
  [Op.CLRF]: logical("0", "status"),
  [Op.SETF]: plain("255"),
  [Op.MOVWF]: plain("w"),
  [Op.SWAPF]: plain("value << 4 | value >> 4"),
  [Op.DECFSZ]: plain("value - 1", "result === 0"),
  [Op.DCFSNZ]: plain("value - 1", "result !== 0"),
  [Op.INCFSZ]: plain("value + 1", "result === 0"),
  [Op.INFSNZ]: plain("value + 1", "result !== 0"),
  [Op.CPFSEQ]: test("value === w"),
  [Op.CPFSGT]: test("value > w"),
  [Op.CPFSLT]: test("value < w"),
  [Op.TSTFSZ]: test("value === 0"),
  [Op.BCF]: plain("value & ~BIT"),
  [Op.BSF]: plain("value | BIT"),
  [Op.BTG]: plain("value ^ BIT"),
  [Op.BTFSC]: test("(value & BIT) === 0"),
  [Op.BTFSS]: test("(value & BIT) !== 0"),
  [Op.MULWF]: { code: `bytes[${PRODL}] = value * w; bytes[${PRODH}] = value * w >> 8;` },
};

/** Absent if only the interpreter can execute it. */
export function translateInstruction(
  cpu: Cpu,
  address: number,
  exits: Exits,
): Translation | undefined {
  const instruction = cpu.instructionAt(address);
  const op: Op = instruction & 0xFF;
  const decline = exits.decline(address);
  if (op <= Op.BTG) return fileInstruction(cpu, address, instruction, exits);

  const operand = instruction >>> 8;
  const target = (operand & TARGET_MASK) << 1;
  const detail = operand >> TARGET_BITS;
  const straight = (code: string, words = 1, cycles = words): Translation => ({
    code: `${code} left -= ${cycles};`,
    next: address + 2 * words,
  });
  const returning = (code: string): Translation => ({
    code: `if ((bytes[${STKPTR}] & 31) === 0) ${decline}
      ${code} pc = stack.pop(); left -= 2; ${exits.jumpToPc}`,
  });
  const move = (source?: Operand, to?: Operand): Translation | undefined => {
    if (!source || !to || source.steps !== undefined && source.steps === to.fsr) return undefined;
    return straight(
      `${source.guard} ${to.guard} ${source.step} value = ${source.value};
      ${to.step} ${to.assign("value")}`,
      2,
    );
  };
  const read = { variable: "a", kinds: ["read"], decline } as const;
  const write = { variable: "b", kinds: ["write"], decline } as const;
  const [low, high] = [operand & 0xFFF, operand >> 12];

  switch (op) {
    case Op.NOP:
      return straight("");
    case Op.MOVLW:
      return straight(`w = ${operand};`);
    case Op.MOVLB:
      return straight(`bytes[${BSR}] = ${operand};`);
    case Op.LFSR:
      return straight(`memory.setPointer(${high}, ${low});`, 2);
    case Op.MOVFF:
      return move(fixedOperand(cpu, low, read), fixedOperand(cpu, high, write));
    case Op.MOVSF:
      return move(indexedOperand(low, read), fixedOperand(cpu, high, write));
    case Op.MOVSS:
      return move(indexedOperand(low, read), indexedOperand(high, write));
    case Op.ADDFSR: {
      const distance = operand << 20 >> 20;
      const guard = `if (memory.pointer(1) + ${distance} > memory.stackMark) ${decline}`;
      return straight(`${high === 1 ? guard : ""} memory.advancePointer(${high}, ${distance});`);
    }
    case Op.TableRead: {
      const guard = `if (cpu.tablePointer + 1 >= flash.length) ${decline}`;
      return straight(`${guard} cpu.accessTable(false, ${operand});`, 1, 2);
    }
    case Op.BranchIfSet:
    case Op.BranchIfClear: {
      const taken = `(status >> ${detail} & 1) === ${op === Op.BranchIfSet ? 1 : 0}`;
      return straight(`if (${taken}) { left -= 2; ${exits.jump(target)} }`);
    }
    case Op.GOTO:
      return { code: `left -= 2; ${exits.jump(target)}` };
    case Op.CALL:
      return detail & 1 ? undefined : {
        code: `if ((bytes[${STKPTR}] & 31) >= ${RETURN_STACK_LEVELS - 1}) ${decline}
          stack.push(${address + detail}); left -= 2; ${exits.jump(target)}`,
      };
    case Op.RETURN:
      return operand ? undefined : returning("");
    case Op.RETLW:
      return returning(`w = ${operand};`);
    default:
      return undefined;
  }
}

function fileInstruction(
  cpu: Cpu,
  address: number,
  instruction: number,
  exits: Exits,
): Translation | undefined {
  const file = instruction >> Form.OperandShift;
  const use = {
    variable: "a",
    kinds: [
      ...instruction & Form.Reads ? ["read"] as const : [],
      ...instruction & Form.ToFile ? ["write"] as const : [],
    ],
    decline: exits.decline(address),
  };
  let operand: Operand | undefined;
  if (instruction & Form.Literal) {
    operand = { guard: "", step: "", value: `${file}`, assign: String };
  } else if (instruction & Form.Banked) operand = bankedOperand(file, use);
  else if (instruction & Form.Indexed) operand = indexedOperand(file, use);
  else operand = fixedOperand(cpu, file, use);
  if (!operand) return undefined;

  const { code, setsFlags, skipIf } = OPERATIONS[instruction & 0xFF];
  const words = instruction & Form.SkipsTwo ? 2 : 1;
  const statements = [
    `${operand.guard} ${operand.step} value = ${operand.value}; ${code}`,
    instruction & Form.ToFile ? operand.assign("result") : "",
    instruction & Form.ToW ? "w = result;" : "",
    setsFlags ? `status = flags | (result - 1) >> 8 & ${Z} | result >> 3 & ${N};` : "",
    "left -= 1;",
    skipIf ? `if (${skipIf}) { left -= ${words}; ${exits.jump(address + 2 + 2 * words)} }` : "",
  ];
  const bit = String(1 << (instruction >> Form.BitShift & 7));
  return { code: statements.join(" ").replace("BIT", bit), next: address + 2 };
}
