/** Finds and rewrites the places where definitions name symbols. */

import type { Func, Instruction, SymbolAddress, Terminator, Value, Variable } from "./ir.ts";

/** Calls `visit` with everything in the function that has operands. */
export function forEachUser(func: Func, visit: (user: Instruction | Terminator) => void): void {
  for (const block of func.blocks) {
    for (const instruction of block.instructions) visit(instruction);
    visit(block.terminator);
  }
}

export function isFunction(definition: Func | Variable): definition is Func {
  return "blocks" in definition;
}

/** Replaces each address that a function's code or a variable's initial value holds. */
export function rewriteSymbols(
  definition: Func | Variable,
  rewrite: (address: SymbolAddress) => SymbolAddress,
): void {
  if (!isFunction(definition)) {
    for (const entry of definition.initial?.addresses ?? []) entry.value = rewrite(entry.value);
    return;
  }
  forEachUser(definition, (user) => {
    const { args } = user;
    for (let index = 0; index < args.length; index++) {
      const arg = args[index];
      if (arg.kind === "symbol") args[index] = rewrite(arg);
    }
    if (user.op !== "asm") return;
    for (const line of user.lines) {
      line.operands = line.operands.map((operand) =>
        typeof operand !== "number" && operand.kind === "symbol" ? rewrite(operand) : operand
      );
    }
  });
}

/** Every symbol that the definition needs, those of a `save=` clause included. */
export function symbolsNamedBy(definition: Func | Variable): Set<string> {
  const names = new Set<string>();
  rewriteSymbols(definition, (address) => {
    names.add(address.name);
    return address;
  });
  for (const saved of isFunction(definition) ? definition.interrupt?.save ?? [] : []) {
    if ("symbol" in saved) names.add(saved.symbol);
  }
  return names;
}

/** How many operands name each instruction and parameter. */
export function countUses(func: Func): Map<Value, number> {
  const counts = new Map<Value, number>();
  forEachUser(func, ({ args }) => {
    for (const arg of args) {
      if (arg.kind === "instruction" || arg.kind === "parameter") {
        counts.set(arg, (counts.get(arg) ?? 0) + 1);
      }
    }
  });
  return counts;
}

/** What has each instruction as an operand, once for each time that it does. */
export function usersOf(func: Func): Map<Value, (Instruction | Terminator)[]> {
  const users = new Map<Value, (Instruction | Terminator)[]>();
  for (const block of func.blocks) for (const each of block.instructions) users.set(each, []);
  forEachUser(func, (user) => {
    for (const arg of user.args) users.get(arg)?.push(user);
  });
  return users;
}
