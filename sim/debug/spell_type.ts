/** A type as C would declare it. */

import type { DebugRecord, DebugType } from "../../target/debug_info.ts";

const INTEGER_NAMES = ["", "char", "int", "short long", "long"];

/** `expands` lists the members of the record that the type is built on. */
export function spellType(type: DebugType, expands = false, declarator = ""): string {
  const bound = declarator.startsWith("*") ? `(${declarator})` : declarator;
  const declared = (base: string): string => `${base} ${declarator}`.trimEnd();
  switch (type.kind) {
    case "pointer": {
      const space = type.space === "ram" ? "" : type.size > 2 ? "far rom " : "rom ";
      return space + spellType(type.target, expands, `*${declarator}`);
    }
    case "array":
      return spellType(type.element, expands, `${bound}[${type.length}]`);
    case "function":
      return spellType(type.result, expands, `${bound}()`);
    case "integer":
      return declared(`${type.signed ? "" : "unsigned "}${INTEGER_NAMES[type.size]}`);
    case "struct":
    case "union":
      return declared(spellRecord(type, expands));
    default:
      return declared(type.kind);
  }
}

function spellRecord({ kind, tag, members }: DebugRecord, expands: boolean): string {
  if (!expands) return `${kind} ${tag ?? "{...}"}`;
  const declarations = members.map(({ name, type, bits }) =>
    `${spellType(type, false, name)}${bits ? ` : ${bits.width}` : ""};`
  );
  return [kind, tag, "{", ...declarations, "}"].filter(Boolean).join(" ");
}
