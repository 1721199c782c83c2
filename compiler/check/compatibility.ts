/** When two types are the same to ISO C, and when they are near enough for C18. */

import {
  CONST,
  type FunctionType,
  qualified,
  type RecordLayout,
  ROM,
  sizeOf,
  spaceOf,
  type Type,
  VOLATILE,
} from "./types.ts";

/** ISO compatibility, apart from the outermost qualifiers. */
export function compatible(a: Type, b: Type): boolean {
  if (a === b || a.kind === "invalid" || b.kind === "invalid") return true;
  switch (a.kind) {
    case "integer":
      if (b.kind !== "integer") return false;
      return a.enumeration || b.enumeration ? a.size === b.size : a.name === b.name;
    case "float":
      return b.kind === "float" && a.name === b.name;
    case "pointer":
      return b.kind === "pointer" && a.size === b.size &&
        ((a.target.qualifiers ^ b.target.qualifiers) & (CONST | VOLATILE | ROM)) === 0 &&
        compatible(a.target, b.target);
    case "array":
      return b.kind === "array" && lengthsAgree(a.length, b.length) &&
        compatible(a.element, b.element);
    case "function":
      return b.kind === "function" && signaturesAgree(a, b, compatible);
    case "record":
      return b.kind === "record" && a.record === b.record;
    default:
      return a.kind === b.kind;
  }
}

/** Whether code written for one type works on the other, because their bytes mean the same. */
export function interchangeable(a: Type, b: Type): boolean {
  switch (a.kind) {
    case "pointer":
      return b.kind === "pointer" && a.size === b.size;
    case "array":
      return b.kind === "array" && lengthsAgree(a.length, b.length) &&
        interchangeable(a.element, b.element);
    case "function":
      return b.kind === "function" && signaturesAgree(a, b, interchangeable);
    case "record":
      return b.kind === "record" && sameLayout(a.record, b.record);
    default:
      return a.kind === b.kind && sizeOf(a) === sizeOf(b);
  }
}

export function sameLayout(a: RecordLayout, b: RecordLayout): boolean {
  if (a === b) return true;
  if (a.tag !== b.tag || a.size !== b.size || a.members.size !== b.members.size) return false;
  for (const [name, { offset, bits, type }] of a.members) {
    const other = b.members.get(name);
    const same = other?.offset === offset && other.bits?.shift === bits?.shift &&
      other.bits?.width === bits?.width && other.type.kind === type.kind &&
      sizeOf(other.type) === sizeOf(type);
    if (!same) return false;
  }
  return true;
}

function lengthsAgree(a: number | undefined, b: number | undefined): boolean {
  return a === undefined || b === undefined || a === b;
}

function signaturesAgree(
  a: FunctionType,
  b: FunctionType,
  agree: (a: Type, b: Type) => boolean,
): boolean {
  if (!agree(a.result, b.result)) return false;
  const [first, second] = [a.parameters, b.parameters];
  if (!first || !second) return true;
  return a.variadic === b.variadic && first.length === second.length &&
    first.every(({ type }, index) => agree(type, second[index].type));
}

/** What two declarations of one thing say together. Where they differ, the later one holds. */
export function composite(earlier: Type, later: Type): Type {
  if (earlier.kind === "function" && later.kind === "function") {
    const parameters = later.parameters?.map(({ type, storage }, index) => ({
      type,
      storage: storage ?? earlier.parameters?.[index]?.storage,
    }));
    const { variadic } = parameters ? later : earlier;
    const merged = { ...later, parameters: parameters ?? earlier.parameters, variadic };
    return qualified(merged, earlier.qualifiers);
  }
  const sized = earlier.kind === "array" && later.kind === "array"
    ? { ...later, length: later.length ?? earlier.length }
    : later;
  const kept = spaceOf(earlier) === spaceOf(later) ? earlier.qualifiers & ~CONST : 0;
  return qualified(sized, kept);
}
