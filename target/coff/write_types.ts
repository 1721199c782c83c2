/** Packs a `DebugType` into COFF's type word: a base type and up to nine derivations. */

import type { DebugRecord, DebugType } from "../debug_info.ts";
import { BaseType, Derivation, DIMENSIONS, INTEGER_TYPES, V2 } from "./format.ts";

const MAX_DERIVATIONS = 9;

export interface PackedType {
  word: number;
  record?: DebugRecord;
  /** The length of each array among the derivations. */
  lengths: number[];
}

/** What the word cannot hold is cut off, and the type ends in `void`. */
export function packType(type: DebugType | undefined): PackedType {
  const packed: PackedType = { word: 0, lengths: [] };
  for (let depth = 0; type; depth++) {
    const step = derivationOf(type);
    const fits = depth < MAX_DERIVATIONS &&
      (type.kind !== "array" || packed.lengths.length < DIMENSIONS.length);
    if (!step || !fits) {
      packed.word |= baseOf(type);
      if ("members" in type) packed.record = type;
      break;
    }
    if (type.kind === "array") packed.lengths.push(Math.min(type.length, 0xFFFF));
    packed.word |= step.derivation << V2.baseTypeBits + depth * V2.derivationBits;
    type = step.inner;
  }
  return packed;
}

function derivationOf(type: DebugType): { derivation: number; inner: DebugType } | undefined {
  switch (type.kind) {
    case "function":
      return { derivation: Derivation.function, inner: type.result };
    case "array":
      return { derivation: Derivation.array, inner: type.element };
    case "pointer": {
      const rom = type.size > 2 ? Derivation.farRom : Derivation.nearRom;
      return { derivation: type.space === "ram" ? Derivation.ram : rom, inner: type.target };
    }
    default:
      return undefined;
  }
}

function baseOf(type: DebugType): number {
  switch (type.kind) {
    case "integer":
      return INTEGER_TYPES.find(([, size, signed]) => size === type.size && signed === type.signed)
        ?.[0] ?? BaseType.void;
    case "float":
    case "struct":
    case "union":
      return BaseType[type.kind];
    default:
      return BaseType.void;
  }
}
