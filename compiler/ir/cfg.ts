/** Questions about a function's control flow, and edits that keep its phis right. */

import type { Block, Func, Phi, Terminator, Value } from "./ir.ts";

export function jumpTo(target: Block): Terminator {
  return { op: "jump", args: [], targets: [target] };
}

export function newBlock(
  terminator: Terminator = { op: "unreachable", args: [], targets: [] },
): Block {
  return { instructions: [], terminator };
}

/** Each block that follows, once. */
export function successorsOf(block: Block): Block[] {
  const { targets } = block.terminator;
  return targets.length < 2 ? targets : [...new Set(targets)];
}

export function predecessorsOf(func: Func): Map<Block, Block[]> {
  const predecessors = new Map<Block, Block[]>(func.blocks.map((block) => [block, []]));
  for (const block of func.blocks) {
    for (const successor of successorsOf(block)) predecessors.get(successor)!.push(block);
  }
  return predecessors;
}

export function phisOf(block: Block): Phi[] {
  const phis: Phi[] = [];
  for (const instruction of block.instructions) {
    if (instruction.op !== "phi") break;
    phis.push(instruction);
  }
  return phis;
}

/** The reachable blocks, each before its successors except along a loop's back edge. */
export function blocksInOrder(func: Func): Block[] {
  return reversePostorder([func.blocks[0]], (block) => block.terminator.targets);
}

/** Reverse postorder of any graph. Earlier successors come earlier where there is a choice. */
export function reversePostorder<T>(
  roots: readonly T[],
  successors: (node: T) => readonly T[],
): T[] {
  const order: T[] = [];
  const seen = new Set<T>();
  const stack: { node?: T; pending: T[] }[] = [{ pending: [...roots] }];
  while (stack.length > 0) {
    const top = stack[stack.length - 1];
    const next = top.pending.pop();
    if (next === undefined) {
      stack.pop();
      if (top.node !== undefined) order.push(top.node);
    } else if (!seen.has(next)) {
      seen.add(next);
      stack.push({ node: next, pending: [...successors(next)] });
    }
  }
  return order.reverse();
}

/**
 * The strongly connected components of a graph whose nodes are in reverse postorder, sources first.
 * This is Kosaraju's second walk: in that order, what reaches a node is in its component.
 */
export function componentsOf<T>(
  order: readonly T[],
  predecessors: (node: T) => Iterable<T>,
): T[][] {
  const components: T[][] = [];
  const placed = new Set<T>();
  for (const start of order) {
    if (placed.has(start)) continue;
    const component = reversePostorder(
      [start],
      (node) => [...predecessors(node)].filter((each) => !placed.has(each)),
    );
    for (const node of component) placed.add(node);
    components.push(component);
  }
  return components;
}

/** Keeps the order of the blocks that stay. Returns whether any went. */
export function removeUnreachableBlocks(func: Func): boolean {
  const order = blocksInOrder(func);
  if (order.length === func.blocks.length) return false;
  const reachable = new Set(order);
  func.blocks = func.blocks.filter((block) => reachable.has(block));
  for (const phi of func.blocks.flatMap(phisOf)) {
    phi.args = phi.args.filter((_, index) => reachable.has(phi.from[index]));
    phi.from = phi.from.filter((block) => reachable.has(block));
  }
  return true;
}

/** Rewrites every operand that `replacements` has, following chains of them. */
export function replaceUses(func: Func, replacements: ReadonlyMap<Value, Value>): void {
  if (replacements.size === 0) return;
  const rewrite = (args: Value[]): void => {
    for (let index = 0; index < args.length; index++) {
      for (let next = replacements.get(args[index]); next; next = replacements.get(next)) {
        args[index] = next;
      }
    }
  };
  for (const block of func.blocks) {
    for (const instruction of block.instructions) rewrite(instruction.args);
    rewrite(block.terminator.args);
  }
}
