/** Copies of code. */

import { newBlock } from "../../ir/cfg.ts";
import type { Block, Func, Instruction, Parameter, Slot, Value } from "../../ir/ir.ts";
import { forEachUser } from "../../ir/references.ts";
import { slotAddress } from "../../ir/values.ts";

export function cloneInstruction(instruction: Instruction): Instruction {
  const copy = { ...instruction, args: [...instruction.args] };
  if (copy.op === "call") copy.passing = [...copy.passing];
  return copy;
}

/** A function without assembly, sharing nothing that a pass would change. */
export function cloneFunction(func: Func): Func {
  const slots = new Map<Slot, Slot>(func.slots.map((slot) => [slot, { ...slot }]));
  const blocks = new Map<Block, Block>(func.blocks.map((block) => [block, newBlock()]));
  const values = new Map<Value, Value>();
  const parameters = func.parameters.map((parameter): Parameter => {
    const copy = { ...parameter, slot: parameter.slot && slots.get(parameter.slot) };
    values.set(parameter, copy);
    return copy;
  });
  for (const [{ instructions, terminator }, block] of blocks) {
    block.instructions = instructions.map((instruction) => {
      const copy = cloneInstruction(instruction);
      if (copy.op === "phi") copy.from = copy.from.map((from) => blocks.get(from)!);
      values.set(instruction, copy);
      return copy;
    });
    const targets = terminator.targets.map((target) => blocks.get(target)!);
    block.terminator = { ...terminator, targets };
  }
  const clone = { ...func, parameters, slots: [...slots.values()], blocks: [...blocks.values()] };
  forEachUser(clone, (user) => {
    user.args = user.args.map((arg) =>
      arg.kind === "slot" ? slotAddress(slots.get(arg.slot)!, arg.offset) : values.get(arg) ?? arg
    );
  });
  return clone;
}
