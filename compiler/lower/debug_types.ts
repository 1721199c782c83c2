/** C's types as a debugger is told of them. */

import type { DebugRecord, DebugType } from "../../target/debug_info.ts";
import { type RecordLayout, spaceOf, type Type } from "../check/types.ts";

export class DebugTypes {
  private readonly records = new Map<RecordLayout, DebugRecord>();
  /** Records whose members are still to be described. Records may chain without limit. */
  private readonly pending: RecordLayout[] = [];

  of(type: Type): DebugType {
    const result = this.outline(type);
    for (let record = this.pending.pop(); record; record = this.pending.pop()) {
      this.records.get(record)!.members = [...record.members].map(([name, member]) => {
        const { type, offset, bits } = member;
        const place = bits && { bits: { shift: bits.shift, width: bits.width } };
        return { name, type: this.outline(type), offset, ...place };
      });
    }
    return result;
  }

  private outline(type: Type): DebugType {
    switch (type.kind) {
      case "integer":
        return { kind: "integer", size: type.size, signed: type.signed };
      case "float":
        return { kind: "float" };
      case "pointer": {
        const { target, size } = type;
        return { kind: "pointer", space: spaceOf(target), size, target: this.outline(target) };
      }
      case "array":
        return { kind: "array", length: type.length ?? 0, element: this.outline(type.element) };
      case "function":
        return { kind: "function", result: this.outline(type.result) };
      case "record":
        return this.record(type.record);
      default:
        return { kind: "void" };
    }
  }

  private record(layout: RecordLayout): DebugRecord {
    if (!this.records.has(layout)) {
      const { kind, tag, size } = layout;
      this.records.set(layout, { kind, ...(tag && { tag }), size, members: [] });
      this.pending.push(layout);
    }
    return this.records.get(layout)!;
  }
}
