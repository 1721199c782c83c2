/** What shows only once code is in a line: skips over one instruction, tail calls, jumps to returns. */

import { groupBy } from "../../../base/group_by.ts";
import { FLAGS, Resource } from "../../../target/instructions.ts";
import { isEnabled } from "../../options.ts";
import {
  branchesByCount,
  inverted,
  isObservable,
  type Op,
  resourcesWritten,
} from "../machine/ops.ts";
import type { Block } from "../machine/routine.ts";
import { endsFlow, isGuarded, type Listing } from "./linearize.ts";
import { fuseIntoSkip, skipOnFlag } from "./skips.ts";

/** A conditional branch farther than about this many words would need a second word. */
const FAR = 120;

export function tidy(listing: Listing): void {
  if (listing.fixedFlow) return dropReturnAfterJump(listing);
  for (let size = Infinity; listing.ops.length < size;) {
    size = listing.ops.length;
    listing.ops = new Sweep(listing).run();
    listing.ops = withoutDeadCode(listing.ops);
  }
}

/** A vector is `_asm GOTO handler _endasm`, after which nothing runs. */
function dropReturnAfterJump(listing: Listing): void {
  if (listing.ops.some(branchesByCount)) return;
  listing.ops = withoutUnusedLabels(listing.ops);
  const { ops } = listing;
  const endsInOurReturn = ops.at(-1)?.name === "RETURN" && !ops.at(-1)!.verbatim;
  if (endsInOurReturn && ops.length > 1 && endsFlow(ops, ops.length - 2)) ops.pop();
}

function withoutUnusedLabels(ops: readonly Op[]): Op[] {
  const used = new Set(ops.filter(({ name }) => name !== "LABEL").map(({ target }) => target));
  return ops.filter(({ name, target }) => name !== "LABEL" || used.has(target));
}

function withoutDeadCode(all: readonly Op[]): Op[] {
  const ops = withoutUnusedLabels(all);
  let isReached = true;
  return ops.filter((op, index) => {
    // Assembly may be a table of jumps, entered at any of them.
    const keeps = isReached || op.name === "LABEL" || op.verbatim || op.glued && op.name === "BRA";
    if (keeps) isReached = !endsFlow(ops, index);
    return keeps;
  });
}

/** How many ops go, and what stands in their place. */
interface Rewrite {
  replaced: number;
  by: Op[];
}

class Sweep {
  private readonly ops: Op[];
  private readonly done: Op[] = [];
  private readonly labels = new Map<Block | string | undefined, number>();
  private users?: Map<Op["target"], Op[]>;
  private readonly threads: boolean;
  private readonly makesTailCalls: boolean;

  constructor({ ops, options }: Listing) {
    this.ops = withoutUnusedLabels(ops);
    this.ops.forEach((op, index) => op.name === "LABEL" && this.labels.set(op.target, index));
    this.threads = isEnabled(options, "branches");
    this.makesTailCalls = this.threads && options.goal !== "debug";
  }

  run(): Op[] {
    for (let index = 0; index < this.ops.length;) {
      const { replaced, by } = this.rewrite(index) ?? { replaced: 1, by: [this.ops[index]] };
      this.done.push(...by);
      index += replaced;
    }
    return this.done;
  }

  /** The index of the first instruction from `index` on. */
  private instructionAt(index: number): number {
    while (this.ops[index]?.name === "LABEL") index++;
    return index;
  }

  private destination({ target }: Op): number {
    return this.labels.has(target) ? this.instructionAt(this.labels.get(target)!) : -1;
  }

  private rewrite(index: number): Rewrite | undefined {
    const op = this.ops[index];
    if (op.rigid) return undefined;
    const guarded = isGuarded(this.done, this.done.length);
    if (op.name === "BRA") return this.rewriteJump(index, guarded);
    const following = this.ops[this.instructionAt(index + 1)];
    if (following?.name === "RETURN" && !following.rigid) {
      if (op.name === "CALL" && this.makesTailCalls) {
        return { replaced: 1, by: [op.renamed("GOTO")] };
      }
      if (op.name === "MOVLW") return { replaced: 1, by: [op.renamed("RETLW")] };
    }
    if (guarded) return undefined;
    if (op.spec.flow === "skip") return this.rewriteSkip(index);
    return op.spec.flow === "branch" ? this.rewriteBranch(index) : this.rewriteIncrement(index);
  }

  private rewriteJump(index: number, guarded: boolean): Rewrite | undefined {
    const jump = this.ops[index];
    const destination = this.destination(jump);
    if (destination === this.instructionAt(index + 1) && !guarded) return { replaced: 1, by: [] };
    const there = this.ops[destination];
    if (!this.threads || !there || there === jump || there.verbatim || there.glued) {
      return undefined;
    }
    if (there.spec.flow !== "return" && there.name !== "BRA") return undefined;
    return { replaced: 1, by: [there.with({ location: jump.location })] };
  }

  /** Whether `ops[index]` is one instruction that a skip can stand before, and `branch` goes past it. */
  private isLoneArm(index: number, branch: Op): boolean {
    const { words, flow } = this.ops[index]?.spec ?? { words: 0 };
    return words > 0 && flow !== "skip" && flow !== "branch" && !this.ops[index + 1]?.glued &&
      this.destination(branch) === this.instructionAt(index + 1);
  }

  private rewriteSkip(index: number): Rewrite | undefined {
    const [skip, branch, first, jump, label, second] = this.ops.slice(index, index + 6);
    const opposite = inverted(skip);
    if (!opposite || branch?.name !== "BRA") return undefined;
    if (this.isLoneArm(index + 2, branch)) return { replaced: 3, by: [opposite, first] };
    const hasTwoLoneArms = jump?.name === "BRA" && label?.name === "LABEL" &&
      label.target === branch.target &&
      this.isLoneArm(index + 5, jump) && this.isOnlyUser(branch);
    return hasTwoLoneArms && testsAlikeAfter(skip, first)
      ? { replaced: 6, by: [opposite, first, skip, second] }
      : undefined;
  }

  private isOnlyUser(branch: Op): boolean {
    this.users ??= groupBy(this.ops.filter(({ name }) => name !== "LABEL"), ({ target }) => target);
    return this.users.get(branch.target)!.length === 1;
  }

  private rewriteBranch(index: number): Rewrite | undefined {
    const [branch, arm] = this.ops.slice(index, index + 2);
    if (this.isLoneArm(index + 1, branch)) {
      if (fuseIntoSkip(this.done, branch)) return { replaced: 2, by: [arm] };
      const by = arm.name === "BRA"
        ? [Object.assign(inverted(branch)!, { target: arm.target })]
        : [skipOnFlag(branch), arm];
      return { replaced: 2, by };
    }
    const destination = this.destination(branch);
    const gains = Math.abs(destination - index) > FAR ||
      this.ops[destination]?.spec.flow === "return";
    return gains && fuseIntoSkip(this.done, inverted(branch)!)
      ? { replaced: 1, by: [branch.renamed("BRA")] }
      : undefined;
  }

  /** A 16-bit increment in two words. */
  private rewriteIncrement(index: number): Rewrite | undefined {
    if (this.ops[index].name !== "INCF") return undefined;
    const [low, zero, high] = this.ops.slice(index, index + 3);
    const matches = !low.toW && zero?.name === "MOVLW" && zero.literal === 0 &&
      high?.name === "ADDWFC" &&
      !high.toW && !high.file!.pointer && (high.live & (Resource.W | FLAGS)) === 0;
    return matches ? { replaced: 3, by: [low.renamed("INFSNZ"), high.renamed("INCF")] } : undefined;
  }
}

/** Whether a bit may be tested again after `op`, with the same outcome. */
function testsAlikeAfter(test: Op, op: Op): boolean {
  const file = test.file!;
  if (!test.name.startsWith("BTFS") || isObservable(test) || file.pointer) return false;
  const mayChangeIt = op.file === file || !file.tracked && op.file?.pointer ||
    resourcesWritten(op) & (file.resource | Resource.BSR);
  return op.spec.flow === "next" && op.spec.words > 0 && !mayChangeIt;
}
