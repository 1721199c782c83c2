/**
 * Checks the arguments of the `printf` family against a literal format. With three sizes of integer
 * and two memories, C18 makes mismatches easy, and one of size shifts every argument after it.
 */

import { byteString, isBuiltIn } from "../../base/source.ts";
import { CONVERSION_SPECIFICATION, FORMAT_ARGUMENT } from "../library_names.ts";
import type { Checker } from "./checker.ts";
import type { Expression, FunctionEntity } from "./tree.ts";
import { sizeOf, spaceOf, spell, type Type } from "./types.ts";

const INTEGER_PREFIXES = ["", "", "", "H", "l"];

export function checkFormat(c: Checker, callee: FunctionEntity, args: readonly Expression[]): void {
  const index = FORMAT_ARGUMENT.get(callee.name);
  // A project's own `printf` may have a language of its own.
  if (index === undefined || !callee.type.variadic || !isBuiltIn(callee.location.file)) return;
  const rest = args.slice(index + 1);
  for (const match of textOf(args[index]).matchAll(CONVERSION_SPECIFICATION)) {
    const [specification, , width, precision, size, letter] = match;
    if (!/[diouxXbBcsSfFeEgGpPn]/.test(letter)) continue;
    rest.splice(0, Number(width === "*") + Number(precision === ".*"));
    const argument = rest.shift();
    if (!argument) {
      return c.report(2909, args[index].location, `'${specification}' has no argument`);
    }
    const right = conversionFor(argument.type, size, letter);
    if (right === undefined) continue;
    const text = `'${specification}' does not suit '${spell(argument.type)}'`;
    c.report(2909, argument.location, text, `'%${right}' does`);
  }
}

function textOf(format: Expression): string {
  let node = format;
  while (node.kind === "convert") node = node.operand;
  if (node.kind !== "address" || node.entity.kind !== "object") return "";
  const { literal, image } = node.entity.definition ?? {};
  return literal ? byteString(image!.bytes.subarray(node.offset)).split("\0")[0] : "";
}

/** The conversion that the type needs, if the given one will not do. */
function conversionFor(type: Type, size: string, letter: string): string | undefined {
  const isFloat = /[feg]/i.test(letter);
  if (type.kind === "float") return isFloat ? undefined : "f";
  if (type.kind !== "integer" && type.kind !== "pointer") return undefined;
  const prefix = INTEGER_PREFIXES[sizeOf(type)];
  const given = /[HTZ]/.test(size) ? "H" : /[lj]/.test(size) ? "l" : "";
  if (type.kind === "pointer" && /s/i.test(letter)) {
    const own = spaceOf(type.target) === "rom" ? "S" : "s";
    return own === letter && prefix === given ? undefined : prefix + own;
  }
  if (letter === "n") return undefined;
  return isFloat ? `${prefix}d` : prefix === given ? undefined : prefix + letter;
}
