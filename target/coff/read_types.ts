/** Turns COFF's type words and tag entries into `DebugType`s. */

import type { DebugMember, DebugRecord, DebugType } from "../debug_info.ts";
import * as coff from "./format.ts";

const { BaseType, Derivation, StorageClass } = coff;

/** One entry of the symbol table. */
export interface Entry extends coff.Values<typeof coff.V2.symbol> {
  name: string;
  /** Its offset in the file. */
  at: number;
  /** The index that follows its auxiliary entries. */
  next: number;
  aux<L extends coff.Layout>(number: number, layout: L): coff.Values<L> | undefined;
}

const MEMBER_CLASSES: readonly number[] = [
  StorageClass.structMember,
  StorageClass.unionMember,
  StorageClass.bitField,
];

export class TypeReader {
  /** By the index of their tag. Members are read last, so that nesting needs no recursion. */
  private readonly records = new Map<number, DebugRecord>();
  private readonly memberOwners = new Set<Entry>();

  constructor(
    private readonly version: coff.Version,
    private readonly entries: ReadonlyMap<number, Entry>,
  ) {}

  read(entry: Entry): DebugType | undefined {
    if (entry.type === 0) return undefined;
    const { baseTypeBits, derivationBits } = this.version;
    const derivations: number[] = [];
    for (let rest = entry.type >>> baseTypeBits; rest !== 0; rest >>>= derivationBits) {
      derivations.push(rest & (1 << derivationBits) - 1);
    }
    const aux = entry.aux(0, coff.TYPE_AUX);
    const lengths = derivations[0] === Derivation.function
      ? []
      : coff.DIMENSIONS.map((dimension) => aux?.[dimension]);
    let arrays = derivations.filter((derivation) => derivation === Derivation.array).length;
    return derivations.reduceRight((inner: DebugType, derivation): DebugType => {
      switch (derivation) {
        case Derivation.function:
          return { kind: "function", result: inner };
        case Derivation.array:
          return { kind: "array", length: lengths[--arrays] ?? 0, element: inner };
        case Derivation.nearRom:
          return { kind: "pointer", space: "rom", size: 2, target: inner };
        case Derivation.farRom:
          return { kind: "pointer", space: "rom", size: 3, target: inner };
        default:
          return { kind: "pointer", space: "ram", size: 2, target: inner };
      }
    }, this.base(entry.type & (1 << baseTypeBits) - 1, aux));
  }

  /** Fills in the members of every record that `read` has returned. */
  finish(): void {
    for (const [index, record] of this.records) {
      const tag = this.entries.get(index)!;
      for (let entry = this.entries.get(tag.next); entry; entry = this.entries.get(entry.next)) {
        if (entry.class === StorageClass.endOfRecord || this.memberOwners.has(entry)) break;
        this.memberOwners.add(entry);
        if (!MEMBER_CLASSES.includes(entry.class)) break;
        record.members.push(this.member(entry));
      }
    }
  }

  private member(entry: Entry): DebugMember {
    const { name, value } = entry;
    const type = this.read(entry) ?? { kind: "void" };
    if (entry.class !== StorageClass.bitField) return { name, type, offset: value };
    const width = entry.aux(0, coff.TYPE_AUX)?.size ?? 1;
    return { name, type, offset: value >> 3, bits: { shift: value & 7, width } };
  }

  private base(base: number, aux: coff.Values<typeof coff.TYPE_AUX> | undefined): DebugType {
    const integer = coff.INTEGER_TYPES.find(([number]) => number === base);
    if (integer) return { kind: "integer", size: integer[1], signed: integer[2] };
    switch (base) {
      case BaseType.float:
      case BaseType.double:
      case BaseType.longDouble:
        return { kind: "float" };
      case BaseType.enum:
        return { kind: "integer", size: 1, signed: true };
      case BaseType.struct:
        return this.record("struct", aux?.tag);
      case BaseType.union:
        return this.record("union", aux?.tag);
      default:
        return { kind: "void" };
    }
  }

  private record(kind: DebugRecord["kind"], index = -1): DebugRecord {
    const tag = this.entries.get(index);
    if (tag?.class !== StorageClass.structTag && tag?.class !== StorageClass.unionTag) {
      return { kind, size: 0, members: [] };
    }
    let record = this.records.get(index);
    if (!record) {
      record = { kind, size: tag.aux(0, coff.TAG_AUX)?.size ?? 0, members: [] };
      if (!/^__tag_\d+$/.test(tag.name)) record.tag = tag.name;
      this.records.set(index, record);
    }
    return record;
  }
}
