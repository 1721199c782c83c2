/**
 * C18 lays a file's variables out in order, and programs lean on it: they read two bytes as an
 * `int`, or clear several variables with one `memset`. Where the source plainly reaches from one
 * variable into the next, their section is treated as if a pragma had named it.
 */

import type { Instruction, Module, SymbolAddress, Value } from "../ir/ir.ts";
import { bytesOf } from "../ir/values.ts";
import type { Reporter } from "../reporter.ts";

/** These touch as many bytes as their last argument says, at each pointer that they are given. */
const BLOCK_FUNCTION = /^(__iso_)?mem(set|cpy|move)/;

export function keepOverrunNeighbours({ functions, variables }: Module, reporter: Reporter): void {
  const kept = new Set<string>();
  for (const { blocks } of functions.values()) {
    for (const instruction of blocks.flatMap(({ instructions }) => instructions)) {
      for (const { name, offset } of instruction.args.filter(isSymbol)) {
        const variable = variables.get(name);
        if (!variable || variable.section.named || variable.literal) continue;
        const size = bytesReached(instruction, name);
        if (size === 0 || offset >= 0 && offset + size <= variable.size) continue;
        kept.add(variable.section.name);
        const text = `this reaches outside '${variable.sourceName ?? name}'`;
        reporter.report(2908, instruction.location!, text);
      }
    }
  }
  for (const variable of variables.values()) {
    if (kept.has(variable.section.name)) variable.section = { ...variable.section, named: true };
  }
}

function isSymbol(value: Value): value is SymbolAddress {
  return value.kind === "symbol";
}

/** How many bytes the instruction touches at the variable that it names, as far as is known. */
function bytesReached(instruction: Instruction, name: string): number {
  const [first, second] = instruction.args;
  switch (instruction.op) {
    case "load":
      return bytesOf(instruction.width);
    case "store":
      return isSymbol(first) && first.name === name && !isSymbol(second)
        ? bytesOf(second.width)
        : 0;
    case "copy":
    case "fill":
      return instruction.size;
    case "call": {
      const count = instruction.args.at(-1)!;
      const isBlock = isSymbol(first) && BLOCK_FUNCTION.test(first.name);
      return isBlock && count.kind === "constant" ? count.value : 0;
    }
    case "sub":
      // The distance from one variable to another.
      return isSymbol(first) && isSymbol(second) && first.name !== second.name ? Infinity : 0;
    default:
      return 0;
  }
}
