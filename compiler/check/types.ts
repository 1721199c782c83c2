/** C's types as C18 lays them out: little-endian, byte-aligned, in one of two address spaces. */

import type { Space } from "../ir/ir.ts";

/** Bits of a type's `qualifiers`. An array has those of its elements. */
export const QUALIFIERS = { const: 1, volatile: 2, rom: 4, ram: 8, near: 16, far: 32 } as const;
export const { const: CONST, volatile: VOLATILE, rom: ROM, ram: RAM, near: NEAR, far: FAR } =
  QUALIFIERS;
/** The qualifiers that say where an object lies. */
export const PLACEMENT = ROM | RAM | NEAR | FAR;

interface Qualified<Kind extends string> {
  readonly kind: Kind;
  readonly qualifiers: number;
}

export type Type =
  | Qualified<"void">
  /** Stands for whatever a reported error left unknown, and silences further complaints. */
  | Qualified<"invalid">
  | IntegerType
  | FloatType
  | PointerType
  | ArrayType
  | FunctionType
  | RecordType;

export interface IntegerType extends Qualified<"integer"> {
  readonly name: string;
  readonly size: number;
  readonly signed: boolean;
  /** Set for an enumerated type. */
  readonly enumeration?: { readonly tag?: string; readonly hasNegative: boolean };
}

export interface FloatType extends Qualified<"float"> {
  readonly name: string;
  readonly size: 4;
}

export interface PointerType extends Qualified<"pointer"> {
  readonly target: Type;
  readonly size: number;
}

export interface ArrayType extends Qualified<"array"> {
  readonly element: Type;
  readonly length?: number;
}

export interface FunctionType extends Qualified<"function"> {
  readonly result: Type;
  /** Absent without a prototype. */
  readonly parameters?: readonly ParameterType[];
  readonly variadic: boolean;
}

export interface ParameterType {
  readonly type: Type;
  /** The storage class, if one was written. */
  readonly storage?: "auto" | "static";
}

export interface RecordType extends Qualified<"record"> {
  readonly record: RecordLayout;
}

/** A structure or union. All types that name it share this, which its definition fills in. */
export interface RecordLayout {
  readonly kind: "struct" | "union";
  readonly tag?: string;
  complete: boolean;
  size: number;
  /** What an initialiser list fills, in order: named members and anonymous records. */
  readonly fields: Member[];
  /** By name, with those that anonymous records lend. */
  readonly members: Map<string, Member>;
}

export interface Member {
  readonly name?: string;
  readonly type: Type;
  readonly offset: number;
  readonly bits?: BitField;
}

export interface BitField {
  readonly shift: number;
  readonly width: number;
  readonly signed: boolean;
}

function integer(name: string, size: number, signed: boolean): IntegerType {
  return { kind: "integer", qualifiers: 0, name, size, signed };
}

function float(name: string): FloatType {
  return { kind: "float", qualifiers: 0, name, size: 4 };
}

export const VOID: Type = { kind: "void", qualifiers: 0 };
export const INVALID: Type = { kind: "invalid", qualifiers: 0 };
export const BOOL = integer("_Bool", 1, false);
export const SIGNED_CHAR = integer("signed char", 1, true);
export const UNSIGNED_CHAR = integer("unsigned char", 1, false);
export const SHORT = integer("short", 2, true);
export const UNSIGNED_SHORT = integer("unsigned short", 2, false);
export const INT = integer("int", 2, true);
export const UNSIGNED = integer("unsigned int", 2, false);
export const SHORT_LONG = integer("short long", 3, true);
export const UNSIGNED_SHORT_LONG = integer("unsigned short long", 3, false);
export const LONG = integer("long", 4, true);
export const UNSIGNED_LONG = integer("unsigned long", 4, false);
export const FLOAT = float("float");
export const DOUBLE = float("double");
export const LONG_DOUBLE = float("long double");

/** One type for each size and signedness, from narrow to wide and signed first. */
export const INTEGER_LADDER: readonly IntegerType[] = [
  SIGNED_CHAR,
  UNSIGNED_CHAR,
  INT,
  UNSIGNED,
  SHORT_LONG,
  UNSIGNED_SHORT_LONG,
  LONG,
  UNSIGNED_LONG,
];

export function integerType(size: number, signed: boolean): IntegerType {
  return INTEGER_LADDER[size * 2 - (signed ? 2 : 1)];
}

export function plainChar(signed: boolean): IntegerType {
  return integer("char", 1, signed);
}

export function arrayOf(element: Type, length: number | undefined): ArrayType {
  return { kind: "array", qualifiers: element.qualifiers, element, length };
}

export function withQualifiers<T extends Type>(type: T, qualifiers: number): T {
  if (type.qualifiers === qualifiers) return type;
  if (type.kind !== "array") return { ...type, qualifiers };
  return { ...type, qualifiers, element: withQualifiers(type.element, qualifiers) };
}

export function qualified<T extends Type>(type: T, qualifiers: number): T {
  return withQualifiers(type, type.qualifiers | qualifiers);
}

export function unqualified<T extends Type>(type: T): T {
  return withQualifiers(type, 0);
}

export function spaceOf(type: Type): Space {
  return type.qualifiers & ROM || type.kind === "function" ? "rom" : "ram";
}

export function isVolatile(type: Type): boolean {
  return (type.qualifiers & VOLATILE) !== 0;
}

/** 0 for a type that has no size. */
export function sizeOf(type: Type): number {
  switch (type.kind) {
    case "integer":
    case "float":
    case "pointer":
      return type.size;
    case "array":
      return (type.length ?? 0) * sizeOf(type.element);
    case "record":
      return type.record.size;
    default:
      return 0;
  }
}

export function isComplete(type: Type): boolean {
  if (type.kind === "array") return type.length !== undefined;
  if (type.kind === "record") return type.record.complete;
  return type.kind !== "void" && type.kind !== "function";
}

export function isBool(type: Type): boolean {
  return type.kind === "integer" && type.name === BOOL.name;
}

export function isSigned(type: Type): boolean {
  return type.kind === "integer" && type.signed;
}

export function isArithmetic(type: Type): type is IntegerType | FloatType {
  return type.kind === "integer" || type.kind === "float";
}

export function isScalar(type: Type): type is IntegerType | FloatType | PointerType {
  return isArithmetic(type) || type.kind === "pointer";
}

export function isAggregate(type: Type): type is ArrayType | RecordType {
  return type.kind === "array" || type.kind === "record";
}

/** The value of an integer or pointer type that has the same low bits as `value`. */
export function wrap(value: number, type: Type): number {
  const spare = 32 - sizeOf(type) * 8;
  return isSigned(type) ? value << spare >> spare : value << spare >>> spare;
}

export function holds(type: Type, value: number): boolean {
  return wrap(value, type) === value;
}

/** The type as a declaration would spell it. */
export function spell(type: Type, inner = ""): string {
  const words = Object.entries(QUALIFIERS).filter(([, bit]) => type.qualifiers & bit)
    .map(([word]) => word);
  const grouped = inner.startsWith("*") ? `(${inner})` : inner;
  switch (type.kind) {
    case "pointer":
      return spell(type.target, `*${[...words, inner].join(" ").trim()}`);
    case "array":
      return spell(type.element, `${grouped}[${type.length ?? ""}]`);
    case "function": {
      const parameters = type.parameters?.map((parameter) => spell(parameter.type));
      if (type.variadic) parameters?.push("...");
      return spell(type.result, `${grouped}(${parameters ? parameters.join(", ") || "void" : ""})`);
    }
    default:
      return [...words, baseName(type), inner].join(" ").trim();
  }
}

function baseName(type: Type): string {
  if (type.kind === "record") return `${type.record.kind} ${type.record.tag ?? "{...}"}`;
  if (type.kind === "integer" && type.enumeration) return `enum ${type.enumeration.tag ?? "{...}"}`;
  return isArithmetic(type) ? type.name : type.kind;
}
