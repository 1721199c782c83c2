/** Lays a routine's blocks out in a line, so that as many edges as possible need no jump. */

import type { Func } from "../../ir/ir.ts";
import { type CodeOptions, isEnabled } from "../../options.ts";
import { markLiveness } from "../machine/liveness.ts";
import { inverted, isTest, type Op, targetOp } from "../machine/ops.ts";
import type { Block, Routine } from "../machine/routine.ts";
import { TABLE_JUMP } from "../plan/names.ts";

/** A routine as the sequence of instructions that it will be. A label precedes each branch's target. */
export interface Listing {
  readonly name: string;
  ops: Op[];
  readonly options: CodeOptions;
  readonly fixedFlow: boolean;
  /** Absent for a routine that the code generator made up. */
  readonly func?: Func;
  readonly stackBytes: number;
}

/** A subroutine of the code generator's own making. */
export function subroutine(name: string, ops: Op[], options: CodeOptions): Listing {
  return { name, ops, options, fixedFlow: false, stackBytes: 0 };
}

export function linearize(routine: Routine, func?: Func): Listing {
  markLiveness(routine);
  const order = orderOf(routine);
  const ops: Op[] = [];
  order.forEach((block, index) => {
    ops.push(targetOp("LABEL", block));
    for (const op of block.ops) {
      op.isHot = block.loopDepth > 1;
      if (op.name !== "NOTE") ops.push(op);
    }
    const { last, next } = block;
    // A call that never returns needs no return address.
    const neverReturns = last?.name === "CALL" && next.length === 0;
    if (neverReturns && !last.rigid && routine.options.goal !== "debug") {
      ops.push(ops.pop()!.renamed("GOTO"));
    }
    const location = last?.location ?? block.location;
    for (const op of ending(block, order.slice(index + 1, index + 3), ops)) {
      ops.push(Object.assign(op, { location: op.location ?? location }));
    }
  });
  const { name, options, fixedFlow, stackBytes } = routine;
  return { name, ops, options, fixedFlow, func, stackBytes };
}

function orderOf({ blocks, fixedFlow, options }: Routine): Block[] {
  if (fixedFlow || options.unoptimized) return blocks;
  return isEnabled(options, "straighten") ? chained(blocks) : byLine(blocks);
}

/** The ops that take a block to its successors. They replace its test, which is taken off `ops`. */
function ending({ last, next }: Block, [following, afterThat]: readonly Block[], ops: Op[]): Op[] {
  const jump = (target: Block | undefined): Op[] =>
    !target || target === following ? [] : [targetOp("BRA", target)];
  if (last?.name === "TABLE") {
    ops.pop();
    const call = Object.assign(targetOp("CALL", TABLE_JUMP), { rigid: true });
    return [
      call,
      ...next.map((target) => Object.assign(targetOp("BRA", target), { rigid: true, glued: true })),
    ];
  }
  if (!isTest(last)) return jump(next[0]);
  ops.pop();
  const [taken, otherwise] = next;
  const opposite = inverted(last);
  if (last.spec.flow === "branch") {
    const [test, target, rest] = taken === following
      ? [opposite!, otherwise, taken]
      : [last, taken, otherwise];
    test.target = target;
    return [test, ...jump(rest)];
  }
  if (otherwise === following && opposite) return [opposite, targetOp("BRA", taken)];
  const isLoneArm = otherwise === following && taken === afterThat &&
    otherwise.previous.length === 1 &&
    otherwise.ops.length === 1 && otherwise.ops[0].spec.words > 0 && otherwise.next.length === 1 &&
    otherwise.next[0] === taken;
  if (isLoneArm) return [last];
  return [last, targetOp("BRA", otherwise), ...jump(taken)];
}

/** Joins blocks into chains along the most valuable edges, and keeps the chains in their old order. */
function chained(blocks: readonly Block[]): Block[] {
  const position = new Map(blocks.map((block, index) => [block, index]));
  const worth = (from: Block, to: Block): number => {
    const distance = position.get(to)! - position.get(from)!;
    // A lone op right behind its test needs no branch at all.
    if (
      from.next.length > 1 && to.ops.length === 1 && to.previous.length === 1 &&
      (to.next.length === 0 || from.next.includes(to.next[0]))
    ) return 5;
    if (distance <= 0) return from.next.length === 1 ? 1 : 0;
    // Blocks that are neighbours already come first, and a jump before one arm of a test.
    if (distance === 1) return from.next.length === 1 ? 4 : 3.5;
    return from.next.length === 1 ? 3 : 2;
  };
  const edges = blocks.filter(({ last }) => last?.name !== "TABLE")
    .flatMap((from) => from.next.map((to) => ({ from, to, worth: worth(from, to) })));
  const following = new Map<Block, Block>();
  const preceded = new Set<Block>([blocks[0]]);
  /** For each end of a chain, its other end. */
  const otherEnd = new Map(blocks.map((block) => [block, block]));
  for (const { from, to } of edges.sort((a, b) => b.worth - a.worth)) {
    if (following.has(from) || preceded.has(to) || otherEnd.get(from) === to) continue;
    const [head, tail] = [otherEnd.get(from)!, otherEnd.get(to)!];
    otherEnd.set(head, tail).set(tail, head);
    following.set(from, to);
    preceded.add(to);
  }
  const order: Block[] = [];
  for (const head of blocks.filter((block, index) => index === 0 || !preceded.has(block))) {
    for (let block: Block | undefined = head; block; block = following.get(block)) {
      order.push(block);
    }
  }
  return order;
}

/** Whether the op before `index` may skip the one there. */
export function isGuarded(ops: readonly Op[], index: number): boolean {
  let before = index - 1;
  while (ops[before]?.name === "LABEL") before--;
  return ops[before]?.spec.flow === "skip";
}

/** Whether control never goes on from the op to the next. */
export function endsFlow(ops: readonly Op[], index: number): boolean {
  const { flow } = ops[index].spec;
  return (flow === "jump" || flow === "return") && !isGuarded(ops, index);
}

/** The order of the source. A block with no line of its own stays behind the one before it. */
function byLine([entry, ...others]: readonly Block[]): Block[] {
  let line = 0;
  const lines = new Map(
    others.map((block) => [block, line = block.ops[0]?.location?.line ?? line]),
  );
  return [entry, ...others.sort((a, b) => lines.get(a)! - lines.get(b)!)];
}
