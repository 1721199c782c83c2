/**
 * Removes instructions whose results nothing needs, cycles of phis included.
 *
 * Preserves: control flow, so every loop stays and takes its turns.
 */

import { isPure } from "../../ir/evaluate.ts";
import type { Func, Instruction, Value } from "../../ir/ir.ts";
import { objectOf } from "../analysis/addresses.ts";
import type { Knowledge } from "../analysis/knowledge.ts";

export function removeDeadCode(func: Func, knowledge: Knowledge): boolean {
  const live = new Set<Instruction>();
  const markAll = (values: readonly Value[]): void => {
    for (const value of values) if (value.kind === "instruction") live.add(value);
  };
  let count = 0;
  for (const block of func.blocks) {
    count += block.instructions.length;
    for (const instruction of block.instructions) {
      if (hasEffect(instruction, knowledge)) live.add(instruction);
    }
    markAll(block.terminator.args);
  }
  for (const instruction of live) markAll(instruction.args);
  if (live.size === count) return false;
  for (const block of func.blocks) {
    block.instructions = block.instructions.filter((instruction) => live.has(instruction));
  }
  return true;
}

export function hasEffect(instruction: Instruction, knowledge: Knowledge): boolean {
  switch (instruction.op) {
    case "phi":
      return false;
    case "load":
      return instruction.volatile || instruction.space === "ram" &&
          knowledge.pointersReachRegisters && objectOf(instruction.args[0]) === undefined;
    case "call":
      return !knowledge.effectsOf(instruction).removable;
    default:
      return !isPure(instruction);
  }
}
