/** Which blocks lie on every path to which, by Cooper, Harvey and Kennedy's iteration. */

import { blocksInOrder, successorsOf } from "./cfg.ts";
import type { Block, Func } from "./ir.ts";

/** Knows the reachable blocks only, and goes stale when an edge changes. */
export class Dominators {
  /** Reverse postorder. */
  readonly order: Block[];
  private readonly indices = new Map<Block, number>();
  /** The tables below are by index in `order`. Each list of predecessors is in falling order. */
  private readonly predecessors: number[][];
  private readonly parents: Int32Array;
  /** A block dominates those whose `first` lies within `span` of its own. */
  private readonly first: Int32Array;
  private readonly span: Int32Array;

  constructor(func: Func) {
    this.order = blocksInOrder(func);
    const count = this.order.length;
    this.order.forEach((block, index) => this.indices.set(block, index));
    this.predecessors = this.order.map(() => []);
    for (let index = count - 1; index >= 0; index--) {
      for (const next of successorsOf(this.order[index])) {
        this.predecessors[this.indexOf(next)].push(index);
      }
    }
    this.parents = findParents(this.predecessors);

    this.span = new Int32Array(count).fill(1);
    for (let index = count - 1; index > 0; index--) {
      this.span[this.parents[index]] += this.span[index];
    }
    this.first = new Int32Array(count);
    const used = new Int32Array(count).fill(1);
    for (let index = 1; index < count; index++) {
      const parent = this.parents[index];
      this.first[index] = this.first[parent] + used[parent];
      used[parent] += this.span[index];
    }
  }

  isReachable(block: Block): boolean {
    return this.indices.has(block);
  }

  /** The block's place in `order`. */
  indexOf(block: Block): number {
    return this.indices.get(block)!;
  }

  predecessorsOf(block: Block): Block[] {
    return this.predecessors[this.indexOf(block)].map((index) => this.order[index]);
  }

  predecessorCount(block: Block): number {
    return this.predecessors[this.indexOf(block)].length;
  }

  /** The greatest index of a predecessor, or -1. If it is not below the block's, a cycle closes. */
  latestPredecessorIndex(block: Block): number {
    return this.predecessors[this.indexOf(block)][0] ?? -1;
  }

  /** The immediate dominator, which the entry lacks. */
  parentOf(block: Block): Block | undefined {
    const index = this.indexOf(block);
    return index === 0 ? undefined : this.order[this.parents[index]];
  }

  /** A block dominates itself. */
  dominates(above: Block, below: Block): boolean {
    const index = this.indexOf(above);
    const distance = this.first[this.indexOf(below)] - this.first[index];
    return distance >= 0 && distance < this.span[index];
  }

  /** The blocks in an order in which each is followed at once by all that it dominates. */
  preorder(): Block[] {
    const blocks = this.order.slice();
    this.order.forEach((block, index) => blocks[this.first[index]] = block);
    return blocks;
  }

  /** For each block, the joins at which its dominance ends. */
  frontiers(): Map<Block, Block[]> {
    const frontiers: Block[][] = this.order.map(() => []);
    this.order.forEach((join, index) => {
      for (let runner of this.predecessors[index]) {
        while (runner !== this.parents[index] && frontiers[runner].at(-1) !== join) {
          frontiers[runner].push(join);
          runner = this.parents[runner];
        }
      }
    });
    return new Map(this.order.map((block, index) => [block, frontiers[index]]));
  }
}

/** Taking the latest predecessor first keeps a join of many arms to one walk up the tree. */
function findParents(predecessors: readonly number[][]): Int32Array {
  const parents = new Int32Array(predecessors.length).fill(-1);
  parents[0] = 0;
  for (let changed = true; changed;) {
    changed = false;
    for (let index = 1; index < parents.length; index++) {
      let common = -1;
      for (let other of predecessors[index]) {
        if (parents[other] < 0) continue;
        if (common < 0) common = other;
        while (common !== other) {
          if (common > other) common = parents[common];
          else other = parents[other];
        }
      }
      changed ||= parents[index] !== common;
      parents[index] = common;
    }
  }
  return parents;
}
