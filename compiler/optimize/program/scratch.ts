/** Finds variables that carry nothing from one function to another, such as a global `i`. */

import { predecessorsOf } from "../../ir/cfg.ts";
import type { Block, Call, Func, Instruction, Variable } from "../../ir/ir.ts";
import { sizeOfAccess } from "../analysis/addresses.ts";
import type { Survey } from "./survey.ts";

/** Instructions searched for one variable, so that many in one huge function take linear time. */
const LONGEST_SEARCH = 2000;

interface Position {
  readonly func: Func;
  readonly block: Block;
  readonly index: number;
}

export class ScratchFinder {
  private readonly positions = new Map<Instruction, Position>();
  private readonly predecessors = new Map<Block, Block[]>();

  constructor(private readonly survey: Survey) {}

  /** Whether each read follows a whole write in its own function, with no call between to a user. */
  isScratch({ name, size }: Variable): boolean {
    const { reads, writes, users } = this.survey.uses.of(name);
    for (const func of users) this.locate(func);
    const wholeWrites = new Set<Instruction>(writes.filter((each) => sizeOfAccess(each) === size));
    const calls = new Set<Call>();
    const pending = reads.map((read) => this.positions.get(read)!);
    const entered = new Set<Block>();
    let steps = 0;
    for (const { func, block, index: end } of pending) {
      let index = end - 1;
      for (; index >= 0 && !wholeWrites.has(block.instructions[index]); index--) {
        const passed = block.instructions[index];
        if (passed.op === "call") calls.add(passed);
        if (++steps > LONGEST_SEARCH) return false;
      }
      if (index >= 0) continue;
      if (block === func.blocks[0] || ++steps > LONGEST_SEARCH) return false;
      for (const earlier of this.predecessors.get(block)!) {
        if (entered.has(earlier)) continue;
        entered.add(earlier);
        pending.push({ func, block: earlier, index: earlier.instructions.length });
      }
    }
    return calls.size === 0 || !this.survey.graph.mayLeadTo(calls, users);
  }

  private locate(func: Func): void {
    if (this.predecessors.has(func.blocks[0])) return;
    for (const [block, sources] of predecessorsOf(func)) {
      this.predecessors.set(block, sources);
      block.instructions.forEach((each, index) => this.positions.set(each, { func, block, index }));
    }
  }
}
