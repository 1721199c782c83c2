/** The values of expressions, which only the linker may be able to finish, and their operators. */

import { Code, Fault } from "./messages.ts";

/** A named address. An external one has no section. */
export interface Place {
  readonly name: string;
  readonly section?: string;
  readonly offset: number;
  /** Known if the section is absolute. */
  readonly address?: number;
}

/** What is taken of an address, by the name of the relocation that takes it. */
export type Part =
  | `${"" | "SCNSZ_" | "SCNEND_"}${"LOW" | "HIGH" | "UPPER"}`
  | "SCNEND_LFSR1";

export interface Value {
  /** The whole value, or what is added to `base`. */
  readonly number: number;
  readonly base?: Place;
  readonly part?: Part;
}

/** Stands for what an error has been reported about, so that no further errors follow from it. */
export const UNKNOWN: Value = { number: 0 };

const BYTE_SHIFTS: Readonly<Record<string, number>> = { LOW: 0, HIGH: 8, UPPER: 16 };

export function sameValue(a: Value | undefined, b: Value | undefined): boolean {
  if (!a || !b) return a === b;
  return a.number === b.number && a.part === b.part && a.base?.name === b.base?.name &&
    a.base?.section === b.base?.section && a.base?.offset === b.base?.offset &&
    a.base?.address === b.base?.address;
}

/** The value as a number, unless that takes the linker. */
export function knownNumber({ number, base, part }: Value): number | undefined {
  if (!base) return number;
  if (base.address === undefined) return undefined;
  if (!part) return base.address + number;
  return part in BYTE_SHIFTS ? base.address + number >> BYTE_SHIFTS[part] & 0xFF : undefined;
}

export function numberOf(value: Value): number {
  const number = knownNumber(value);
  if (number !== undefined) return number;
  throw tooComplex(value);
}

export function tooComplex({ base }: Value): Fault {
  return new Fault(
    Code.TooComplex,
    `the address of '${base?.name}' is not known until the link, so it cannot be used this way`,
    base?.name,
    () => "the linker can add a constant to an address and take its low, high or upper byte",
  );
}

type Unary = (operand: Value) => Value;

function arithmetic(operation: (operand: number) => number): Unary {
  return (operand) => ({ number: operation(numberOf(operand)) | 0 });
}

function byteOf(part: Part): Unary {
  return (operand) =>
    operand.base && !operand.part
      ? { ...operand, part }
      : { number: numberOf(operand) >> BYTE_SHIFTS[part] & 0xFF };
}

/** The linker names a whole section by a dot and the section's name. */
function ofSection(part: Part): Unary {
  return ({ base }) => {
    if (!base) throw new Fault(Code.NotAnAddress, "this operator needs a label in a section");
    return { number: 0, base: base.section ? { name: `.${base.section}`, offset: 0 } : base, part };
  };
}

export const UNARY_OPERATORS: ReadonlyMap<string, Unary> = new Map([
  ["+", (operand) => operand],
  ["-", arithmetic((operand) => -operand)],
  ["~", arithmetic((operand) => ~operand)],
  ["!", arithmetic((operand) => Number(operand === 0))],
  ["low", byteOf("LOW")],
  ["high", byteOf("HIGH")],
  ["upper", byteOf("UPPER")],
  ["scnsz_low", ofSection("SCNSZ_LOW")],
  ["scnsz_high", ofSection("SCNSZ_HIGH")],
  ["scnsz_upper", ofSection("SCNSZ_UPPER")],
  ["scnend_low", ofSection("SCNEND_LOW")],
  ["scnend_high", ofSection("SCNEND_HIGH")],
  ["scnend_upper", ofSection("SCNEND_UPPER")],
  ["scnend_lfsr", ofSection("SCNEND_LFSR1")],
]);

function divisor(number: number): number {
  if (number === 0) throw new Fault(Code.DivideByZero, "division by zero");
  return number;
}

/** Precedence, highest binding tightest, and meaning on signed 32-bit numbers. */
export const BINARY_OPERATORS: ReadonlyMap<
  string,
  readonly [number, (a: number, b: number) => number | boolean]
> = new Map<string, [number, (a: number, b: number) => number | boolean]>([
  ["*", [10, Math.imul]],
  ["/", [10, (a, b) => a / divisor(b)]],
  ["%", [10, (a, b) => a % divisor(b)]],
  ["+", [9, (a, b) => a + b]],
  ["-", [9, (a, b) => a - b]],
  ["<<", [8, (a, b) => b >>> 0 > 31 ? 0 : a << b]],
  [">>", [8, (a, b) => a >> Math.min(b >>> 0, 31)]],
  ["<", [7, (a, b) => a < b]],
  ["<=", [7, (a, b) => a <= b]],
  [">", [7, (a, b) => a > b]],
  [">=", [7, (a, b) => a >= b]],
  ["==", [6, (a, b) => a === b]],
  ["!=", [6, (a, b) => a !== b]],
  ["&", [5, (a, b) => a & b]],
  ["^", [4, (a, b) => a ^ b]],
  ["|", [3, (a, b) => a | b]],
  ["&&", [2, (a, b) => a !== 0 && b !== 0]],
  ["||", [1, (a, b) => a !== 0 || b !== 0]],
]);

const RELATIVE_OPERATORS = new Set(["-", "<", "<=", ">", ">=", "==", "!="]);

export function applyBinary(operator: string, left: Value, right: Value): Value {
  if (left === UNKNOWN || right === UNKNOWN) return UNKNOWN;
  const operation = BINARY_OPERATORS.get(operator)![1];
  const result = (a: number, b: number): Value => ({ number: Number(operation(a, b)) | 0 });
  if (operator === "+" && right.base && !left.base) return displaced(right, left.number);
  if ((operator === "+" || operator === "-") && left.base && !right.base) {
    return displaced(left, operator === "+" ? right.number : -right.number);
  }
  // Two labels of one section are a known distance apart, wherever the section goes.
  if (
    RELATIVE_OPERATORS.has(operator) && left.base?.section !== undefined &&
    left.base.section === right.base?.section && !left.part && !right.part
  ) {
    return result(left.base.offset + left.number, right.base.offset + right.number);
  }
  return result(numberOf(left), numberOf(right));
}

function displaced(value: Value, distance: number): Value {
  if (!value.part) return { ...value, number: value.number + distance | 0 };
  if (knownNumber(value) !== undefined || !(value.part in BYTE_SHIFTS)) {
    return { number: numberOf(value) + distance | 0 };
  }
  return { ...value, number: value.number + (distance << BYTE_SHIFTS[value.part]) | 0 };
}
