/**
 * Folds constants and applies the local rules of simplify/, once over the function in an order in
 * which operands come first. What a rule emits is simplified in turn.
 *
 * Needs: reachable blocks. Preserves: every edge that can be taken, and the order of effects.
 * Leaves: constants on the right, and accesses that may reach a register marked volatile.
 */

import { blocksInOrder, removeUnreachableBlocks, replaceUses } from "../../ir/cfg.ts";
import { isPure } from "../../ir/evaluate.ts";
import type { Func, Value } from "../../ir/ir.ts";
import type { Knowledge } from "../analysis/knowledge.ts";
import { simplifyEffect, simplifyTerminator } from "../simplify/effects.ts";
import { simplifyPure } from "../simplify/rules.ts";
import { Simplifier } from "../simplify/simplifier.ts";

export function simplify(func: Func, knowledge: Knowledge): boolean {
  const simplifier = new Simplifier(func, knowledge, simplifyPure);
  const replacements = new Map<Value, Value>();
  const update = (args: Value[]): void => {
    for (let index = 0; index < args.length; index++) {
      while (replacements.has(args[index])) args[index] = replacements.get(args[index])!;
    }
  };

  for (const block of blocksInOrder(func)) {
    const { instructions } = block;
    block.instructions = simplifier.instructions = [];
    for (const instruction of instructions) {
      update(instruction.args);
      simplifier.location = instruction.location;
      const result = isPure(instruction)
        ? simplifyPure(instruction, simplifier)
        : simplifyEffect(instruction, simplifier);
      if (result) {
        replacements.set(instruction, result);
        simplifier.noteReplacement(instruction, result);
      } else {
        block.instructions.push(instruction);
      }
    }
  }
  replaceUses(func, replacements);
  const hasSwitch = func.blocks.some(({ terminator }) => terminator.op === "switch");
  for (const block of func.blocks) simplifyTerminator(block, simplifier);
  if (hasSwitch) removeUnreachableBlocks(func);
  return replacements.size > 0;
}
