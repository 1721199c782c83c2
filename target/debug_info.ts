/** What a debugger needs to know of a C program, as far as COFF can say it. */

export type DebugType =
  | { kind: "void" }
  | { kind: "integer"; size: number; signed: boolean }
  | { kind: "float" }
  | { kind: "pointer"; space: "ram" | "rom"; size: number; target: DebugType }
  | { kind: "array"; length: number; element: DebugType }
  | { kind: "function"; result: DebugType }
  | DebugRecord;

/** Shared by identity, so a record may reach itself through a pointer member. */
export interface DebugRecord {
  kind: "struct" | "union";
  tag?: string;
  size: number;
  members: DebugMember[];
}

/** Members of anonymous records appear in the record that holds them. */
export interface DebugMember {
  name: string;
  type: DebugType;
  offset: number;
  bits?: { shift: number; width: number };
}

export interface DebugLocal {
  name: string;
  type: DebugType;
  parameter: boolean;
  /** A signed offset from FSR2, or the name of a data symbol in the same object plus an offset. */
  place: { frameOffset: number } | { symbol: string; offset: number };
  /** The first and last source line of its scope, if that is not the whole function. */
  scope?: { firstLine: number; lastLine: number };
}

export interface FunctionInfo {
  /** Bytes of code. */
  size: number;
  interrupt?: "high" | "low";
  locals: DebugLocal[];
}

/** Bytes that an object of the type takes. */
export function sizeOfType(type: DebugType): number {
  switch (type.kind) {
    case "void":
    case "function":
      return 0;
    case "float":
      return 4;
    case "array":
      return type.length * sizeOfType(type.element);
    default:
      return type.size;
  }
}
