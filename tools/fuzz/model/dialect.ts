/**
 * C18's and ISO C's arithmetic as docs/language.md states it. It shares no code with the compiler,
 * and computes with exact integers.
 */

import { FLOAT, INTEGERS, type IntegerType, type NumberType, S16, S8, U8 } from "./types.ts";

/** Thrown where a program does something that has no one meaning. Not an Error: stacks are slow. */
export class Undefined {
  constructor(readonly reason: string) {}
}

const SMALLEST_NORMAL_FLOAT = 2 ** -126;

export const RELATIONS: Readonly<Record<string, (a: number, b: number) => boolean>> = {
  "==": (a, b) => a === b,
  "!=": (a, b) => a !== b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
};

const EXACT: Readonly<Record<string, (a: number, b: number) => number>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
};

export function wrap(value: number, bits: number, signed: boolean): number {
  return signed ? value << 32 - bits >> 32 - bits : value << 32 - bits >>> 32 - bits;
}

export class Dialect {
  constructor(
    readonly name: "c18" | "promoting" | "iso",
    readonly unsignedChar: boolean,
    readonly extended: boolean,
  ) {}

  /** The type of a comparison. */
  get truth(): IntegerType {
    return this.name === "c18" ? S8 : S16;
  }

  isSigned(type: IntegerType): boolean {
    return type.signed ?? !this.unsignedChar;
  }

  promoted(type: NumberType): NumberType {
    if (type.size > 1 || type.kind === "float") return type;
    return this.name !== "c18" ? S16 : this.isSigned(type) ? S8 : U8;
  }

  /** The type in which a binary operator works. */
  workType(operator: string, left: NumberType, right: NumberType): NumberType {
    const [a, b] = [this.promoted(left), this.promoted(right)];
    if (operator === "<<" || operator === ">>") return a;
    if (a.kind === "float" || b.kind === "float") return FLOAT;
    return a.size === b.size ? (a.signed ? b : a) : a.size > b.size ? a : b;
  }

  literal(text: string): { type: NumberType; value: number } {
    if (text.includes(".")) return { type: FLOAT, value: Math.fround(Number(text)) };
    const value = Number(text.replace(/U?L?$/, ""));
    const isDecimal = text[0] !== "0";
    const smallest = text.endsWith("L") ? 4 : this.truth.size;
    const type = INTEGERS.find(({ size, signed }) =>
      size >= smallest && (size !== 3 || this.name !== "iso") &&
      value < 2 ** (8 * size - Number(signed)) &&
      (text.includes("U") ? !signed : signed || !isDecimal || size === 4)
    )!;
    return { type, value };
  }

  convert(value: number, from: NumberType, to: NumberType): number {
    if (to.kind === "float") {
      const rounded = Math.fround(value);
      if (!Number.isFinite(rounded) || value !== 0 && Math.abs(value) < SMALLEST_NORMAL_FLOAT) {
        throw new Undefined("float out of range");
      }
      return rounded;
    }
    const result = wrap(value, 8 * to.size, this.isSigned(to));
    if (from.kind === "float" && result !== Math.trunc(value)) {
      throw new Undefined("float too large");
    }
    return result;
  }

  /** Both operands are of `type`, except for a shift's count. Signed overflow wraps. */
  operate(operator: string, a: number, b: number, type: NumberType): number {
    if (type.kind === "float") return this.convert(EXACT[operator](a, b), type, type);
    return this.convert(this.#unwrapped(operator, a, b, 8 * type.size), type, type);
  }

  #unwrapped(operator: string, a: number, b: number, bits: number): number {
    const isIso = this.name === "iso";
    if (operator === "<<" || operator === ">>") {
      if (b < 0 || b >= (isIso ? bits : 32)) throw new Undefined("shift count");
      if (operator === "<<") return a << b;
      return Math.floor((isIso ? a : wrap(a, bits, false)) / 2 ** b);
    }
    if (operator === "/" || operator === "%") {
      if (b === 0 || b === -1 && a === -(2 ** (bits - 1))) throw new Undefined("division");
      if (operator === "/") return Math.trunc(a / b);
      return isIso || this.extended ? a % b : a % b * Math.sign(b);
    }
    return operator === "*" ? Math.imul(a, b) : EXACT[operator](a, b);
  }
}
