/** Tidies the graph of blocks: empty ones, unreachable ones, pointless tests, straight runs. */

import { isEnabled } from "../../options.ts";
import { isObservable, isTest, writesFile } from "../machine/ops.ts";
import { type Block, forwardOrder, linkBlocks, type Routine } from "../machine/routine.ts";

export function simplifyFlow(routine: Routine): boolean {
  if (routine.fixedFlow) return false;
  const before = routine.blocks.length;
  let changed = false;
  for (const block of routine.blocks) {
    block.next = block.next.map(pastEmptyBlocks);
    const test = block.last;
    if (isTest(test) && block.next[0] === block.next[1]) {
      if (isObservable(test) || test.toW || writesFile(test) || test.file?.steps) continue;
      block.ops.pop();
      block.next.pop();
      changed = true;
    }
  }
  const reachable = new Set(forwardOrder(routine));
  routine.blocks = routine.blocks.filter((block) => reachable.has(block));
  if (isEnabled(routine.options, "straighten")) joinStraightRuns(routine);
  return changed || routine.blocks.length !== before;
}

function pastEmptyBlocks(start: Block): Block {
  const passed = new Set<Block>();
  let block = start;
  while (block.ops.length === 0 && block.next.length === 1 && !passed.has(block)) {
    passed.add(block);
    block = block.next[0];
  }
  // Shortening the chain keeps a long one from being walked again for each of its predecessors.
  for (const empty of passed) empty.next[0] = block;
  return block;
}

function joinStraightRuns(routine: Routine): void {
  linkBlocks(routine);
  const absorbed = new Set<Block>();
  for (const block of routine.blocks) {
    if (absorbed.has(block)) continue;
    while (block.next.length === 1 && block.last?.name !== "TABLE") {
      const [next] = block.next;
      if (next.previous.length !== 1 || next === block || next === routine.blocks[0]) break;
      for (const op of next.ops) block.ops.push(op);
      block.next = next.next;
      block.loopDepth = Math.max(block.loopDepth, next.loopDepth);
      absorbed.add(next);
    }
  }
  routine.blocks = routine.blocks.filter((block) => !absorbed.has(block));
}
