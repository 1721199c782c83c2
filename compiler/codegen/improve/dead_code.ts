/** Removes ops whose results nothing reads. Leaves every op marked with its liveness. */

import { FLAGS, Resource } from "../../../target/instructions.ts";
import { CORE } from "../machine/files.ts";
import { computeLiveness, Live } from "../machine/liveness.ts";
import { fileOp, hasEffect, type Op, resourcesWritten, writesFile } from "../machine/ops.ts";
import type { Routine } from "../machine/routine.ts";

export function removeDeadCode(routine: Routine): boolean {
  computeLiveness(routine);
  let changed = false;
  for (const block of routine.blocks) {
    const live = new Live(block);
    const kept: Op[] = [];
    for (let index = block.ops.length - 1; index >= 0; index--) {
      const op = remainsOf(block.ops[index], live);
      changed ||= op !== block.ops[index];
      if (!op) continue;
      live.stepBack(op);
      kept.push(op);
    }
    block.ops = kept.reverse();
  }
  return changed;
}

function remainsOf(op: Op, live: Live): Op | undefined {
  if (op.file?.tracked && writesFile(op) && live.has(op.file)) return op;
  if (!hasEffect(op)) return (resourcesWritten(op) & live.resources) === 0 ? undefined : op;
  const readsForNothing = op.name === "MOVFF" && op.file!.tracked && !op.verbatim &&
    op.source !== CORE.WREG && (live.resources & (Resource.W | FLAGS)) === 0;
  return readsForNothing ? fileOp("MOVF", op.source!, true).replacing(op) : op;
}
