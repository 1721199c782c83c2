/**
 * Where C18's C and ISO C part ways, and what `-Oi` and `--iso` do about it. The rest of the
 * checker asks here.
 */

import type { Passing } from "../ir/ir.ts";
import type { CompileOptions } from "../options.ts";
import type { BinaryOp } from "./tree.ts";
import {
  FAR,
  type FloatType,
  type FunctionType,
  holds,
  INT,
  INTEGER_LADDER,
  type IntegerType,
  integerType,
  NEAR,
  plainChar,
  type PointerType,
  SIGNED_CHAR,
  sizeOf,
  spaceOf,
  type Type,
  UNSIGNED,
} from "./types.ts";

/** The largest value that travels as an integer. */
export const MAX_VALUE_SIZE = 4;

export interface LiteralForm {
  readonly decimal: boolean;
  readonly unsigned: boolean;
  readonly long: boolean;
}

export class Dialect {
  readonly iso: boolean;
  /** Whether 8-bit operands become `int` first. */
  promotes: boolean;
  readonly char: IntegerType;
  /** The storage class of a local that names none. */
  readonly localStorage: CompileOptions["localStorage"];
  readonly sizeType = UNSIGNED;

  constructor(private readonly options: CompileOptions) {
    this.iso = options.iso;
    this.promotes = options.iso || options.promoteIntegers;
    this.char = plainChar(!options.unsignedChar);
    this.localStorage = options.extended ? "auto" : options.localStorage;
  }

  /** Runs `body` with integer promotion on. */
  promoting<T>(body: () => T): T {
    const { promotes } = this;
    this.promotes = true;
    const result = body();
    this.promotes = promotes;
    return result;
  }

  /** The type of a comparison, `!`, `&&` and `||`, and of a small constant. */
  get smallType(): IntegerType {
    return this.promotes ? INT : SIGNED_CHAR;
  }

  get characterType(): IntegerType {
    return this.promotes ? INT : this.char;
  }

  /** The type in which an operator works on one operand, or a shift on its left one. */
  promoted(type: IntegerType): IntegerType {
    return this.promotes && type.size === 1 ? INT : integerType(type.size, type.signed);
  }

  /** The usual arithmetic conversions: the wider type, and at equal widths the unsigned one. */
  commonType(a: IntegerType | FloatType, b: IntegerType | FloatType): IntegerType | FloatType {
    if (a.kind === "float") return a;
    if (b.kind === "float") return b;
    const [left, right] = [this.promoted(a), this.promoted(b)];
    return left.size > right.size || left.size === right.size && !left.signed ? left : right;
  }

  /** The first type that holds a literal's value. */
  literalType(value: number, { decimal, unsigned, long }: LiteralForm): IntegerType {
    const smallest = long ? 4 : this.promotes ? 2 : 1;
    return INTEGER_LADDER.find((type) => {
      if (type.size < smallest || type.size === 3 && this.iso || !holds(type, value)) return false;
      return type.signed ? !unsigned : unsigned || !decimal || type.size === 4;
    })!;
  }

  enumeratorType(value: number): IntegerType {
    return this.literalType(value, { decimal: this.iso, unsigned: false, long: false });
  }

  rightShift(type: IntegerType): BinaryOp {
    return type.signed && this.iso ? "ashr" : "lshr";
  }

  /** C18's helpers for the two modes disagree. */
  get signedRemainder(): BinaryOp {
    return this.iso || this.options.extended ? "srem" : "qrem";
  }

  /** Whether something in program memory may lie above 64 KB. */
  isFar({ qualifiers }: Type): boolean {
    return (qualifiers & FAR) !== 0 || this.options.largeModel && !(qualifiers & NEAR);
  }

  pointerTo(target: Type): PointerType {
    const size = spaceOf(target) === "rom" && this.isFar(target) ? 3 : 2;
    return { kind: "pointer", qualifiers: 0, target, size };
  }

  /** How an argument of `type` travels to parameter `index` of `callee`, if that is known. */
  passing(type: Type, callee: FunctionType | undefined, index: number): Passing {
    const size = sizeOf(type);
    if (size > MAX_VALUE_SIZE) return { size, mode: "bytes" };
    const parameter = callee && !callee.variadic ? callee.parameters?.[index] : undefined;
    const storage = parameter && (parameter.storage ?? this.localStorage);
    return { size, mode: storage && storage !== "auto" ? "static" : "value" };
  }
}
