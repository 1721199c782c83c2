/** Blocks that end alike and go to the same place share one copy of their ending. */

import { groupBy } from "../../../base/group_by.ts";
import { keyOf, type Op } from "../machine/ops.ts";
import { Block, type Routine } from "../machine/routine.ts";

export function mergeTails(routine: Routine): boolean {
  if (routine.fixedFlow) return false;
  const forSpeed = routine.options.goal === "speed";
  const candidates = routine.blocks.filter((block) => !(forSpeed && block.loopDepth > 0));
  const pending = groupsByEnding(candidates);
  /** Each shared ending goes behind the last block that it came from. */
  const behind = new Map<Block, Block[]>();
  for (let group = pending.pop(); group; group = pending.pop()) {
    const tail = shareEnding(group);
    if (!tail) continue;
    const last = group[group.length - 1];
    behind.set(last, [tail, ...behind.get(last) ?? []]);
    for (const subgroup of groupsByEnding(group)) pending.push(subgroup);
  }
  routine.blocks = routine.blocks.flatMap((block) => [block, ...behind.get(block) ?? []]);
  return behind.size > 0;
}

function groupsByEnding(blocks: readonly Block[]): Block[][] {
  const mergeable = blocks.filter(({ last }) => last && isShareable(last));
  const key = ({ next, last }: Block): string => `${next.map(({ id }) => id)} ${keyOf(last!)}`;
  return [...groupBy(mergeable, key).values()].filter((group) => group.length > 1);
}

function isShareable(op: Op): boolean {
  return !op.rigid && op.name !== "NOTE" && op.name !== "PACE";
}

function shareEnding(group: readonly Block[]): Block | undefined {
  const [first] = group;
  let length = 1;
  while (length < first.ops.length && isShareable(first.ops.at(-length - 1)!)) {
    const key = keyOf(first.ops.at(-length - 1)!);
    const matches = (op?: Op): boolean => op !== undefined && isShareable(op) && keyOf(op) === key;
    if (!group.every(({ ops }) => matches(ops.at(-length - 1)))) break;
    length++;
  }
  const tail = new Block(Math.min(...group.map((block) => block.loopDepth)));
  tail.ops = first.ops.slice(-length);
  tail.next = first.next;
  for (const block of group) {
    block.ops.splice(-length).forEach((op, index) => tail.ops[index].pinned ||= op.pinned);
    block.next = [tail];
  }
  return tail;
}
