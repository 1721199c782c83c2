/** The types of generated programs. Two types are the same if their names are. */

export interface IntegerType {
  readonly kind: "integer";
  readonly name: string;
  readonly size: number;
  /** Absent for plain `char`, whose sign the dialect decides. */
  readonly signed?: boolean;
}

export interface FloatType {
  readonly kind: "float";
  readonly name: string;
  readonly size: number;
}

export type Qualifier = "" | "const" | "volatile" | "near" | "const rom" | "const far rom";

export interface PointerType {
  readonly kind: "pointer";
  readonly name: string;
  readonly size: number;
  readonly target: Type;
  readonly qualifier: Qualifier;
}

export interface ArrayType {
  readonly kind: "array";
  readonly name: string;
  readonly size: number;
  readonly element: Type;
  readonly length: number;
}

export interface Field {
  readonly name: string;
  readonly type: Type;
  readonly offset: number;
  readonly bits?: { readonly shift: number; readonly width: number };
}

export interface RecordType {
  readonly kind: "struct" | "union";
  readonly name: string;
  readonly size: number;
  readonly fields: readonly Field[];
}

/** A pointer to a function. */
export interface Signature {
  readonly kind: "function";
  readonly name: string;
  readonly size: number;
  readonly result?: Type;
  readonly parameters: readonly Type[];
  /** What callers pass for `...`. */
  readonly rest?: readonly NumberType[];
}

export type NumberType = IntegerType | FloatType;
export type Type = NumberType | PointerType | ArrayType | RecordType | Signature;

/** No program looks at a pointer's bytes, so one size serves every memory model. */
export const POINTER_SIZE = 2;

export const INTEGERS: readonly IntegerType[] = [1, 2, 3, 4].flatMap((size) =>
  [true, false].map((signed) => (
    { kind: "integer", name: `${signed ? "s" : "u"}${8 * size}`, size, signed } as const
  ))
);
export const [S8, U8, S16, U16, S24, U24, S32, U32] = INTEGERS;
export const CHAR: IntegerType = { kind: "integer", name: "char", size: 1 };
export const FLOAT: FloatType = { kind: "float", name: "float", size: 4 };

export function pointerTo(target: Type, qualifier: Qualifier = ""): PointerType {
  const name = `${target.name} ${qualifier}${qualifier && " "}*`;
  return { kind: "pointer", name, size: POINTER_SIZE, target, qualifier };
}

export function arrayOf(element: Type, length: number): ArrayType {
  const name = `${element.name}[${length}]`;
  return { kind: "array", name, size: element.size * length, element, length };
}

export function isInteger(type: Type | undefined): type is IntegerType {
  return type?.kind === "integer";
}

export function isNumber(type: Type | undefined): type is NumberType {
  return type?.kind === "integer" || type?.kind === "float";
}

export function isRecord(type: Type): type is RecordType {
  return type.kind === "struct" || type.kind === "union";
}

/** The types directly inside an array or record. */
export function membersOf(type: Type): Type[] {
  if (type.kind === "array") return [type.element];
  return isRecord(type) ? type.fields.map((field) => field.type) : [];
}

/** Whether every pattern of its bytes is a value, the same under every option. */
export function isPlainData(type: Type): boolean {
  return isInteger(type) || membersOf(type).length > 0 && membersOf(type).every(isPlainData);
}

export function isInRom(qualifier: Qualifier): boolean {
  return qualifier.endsWith("rom");
}

export function isConstant(qualifier: Qualifier): boolean {
  return qualifier.startsWith("const");
}
