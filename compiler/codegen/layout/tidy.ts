/** What shows only once code is in a line: skips over one instruction, tail calls, jumps to returns. */

import { groupBy } from "../../../base/group_by.ts";
import { FLAGS, type Mnemonic, Resource } from "../../../target/instructions.ts";
import { isEnabled } from "../../options.ts";
import { CORE } from "../machine/files.ts";
import {
  bitOp,
  branchesByCount,
  fileOp,
  inverted,
  isObservable,
  literalOp,
  type Op,
  resourcesWritten,
} from "../machine/ops.ts";
import type { Block } from "../machine/routine.ts";
import { endsFlow, isGuarded, type Listing } from "./linearize.ts";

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
  if (
    ops.length > 1 && ops.at(-1)!.name === "RETURN" && !ops.at(-1)!.verbatim &&
    endsFlow(ops, ops.length - 2)
  ) ops.pop();
}

function withoutUnusedLabels(ops: readonly Op[]): Op[] {
  const used = new Set(ops.filter(({ name }) => name !== "LABEL").map(({ target }) => target));
  return ops.filter(({ name, target }) => name !== "LABEL" || used.has(target));
}

function withoutDeadCode(all: readonly Op[]): Op[] {
  const ops = withoutUnusedLabels(all);
  let isReached = true;
  return ops.filter((op, index) => {
    const keeps = isReached || op.name === "LABEL" || op.glued && op.name === "BRA" && !op.verbatim;
    if (keeps) isReached = !endsFlow(ops, index);
    return keeps;
  });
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
    for (let index = 0; index < this.ops.length;) index += this.rewrite(index);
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

  /** Handles the op at `index`, and returns how many it used up. */
  private rewrite(index: number): number {
    const { ops, done } = this;
    const op = ops[index];
    const follows = this.instructionAt(index + 1);
    const guarded = isGuarded(done, done.length);
    const keep = (...kept: Op[]): number => (done.push(...kept), 1);
    if (op.rigid) return keep(op);

    if (op.name === "BRA") {
      const there = ops[this.destination(op)];
      if (this.destination(op) === follows && !guarded) return 1;
      const isShort = there?.spec.flow === "return" && !there.verbatim ||
        there?.name === "BRA" && there !== op && !there.glued;
      return keep(
        isShort && this.threads
          ? Object.assign(there.renamed(there.name), { location: op.location })
          : op,
      );
    }
    const returns = ops[follows]?.name === "RETURN" && !ops[follows].rigid;
    if (op.name === "CALL" && returns && this.makesTailCalls) return keep(op.renamed("GOTO"));
    if (op.name === "MOVLW" && returns) return keep(op.renamed("RETLW"));
    if (guarded) return keep(op);
    if (op.spec.flow === "skip") return this.rewriteSkip(index) ?? keep(op);
    if (op.spec.flow === "branch") return this.rewriteBranch(index) ?? keep(op);
    return this.rewriteIncrement(index) ?? keep(op);
  }

  /** Whether `ops[index]` is one instruction that a skip can stand before, and `branch` goes past it. */
  private isLoneArm(index: number, branch: Op): boolean {
    const arm = this.ops[index];
    return arm !== undefined && arm.spec.words > 0 && arm.spec.flow !== "skip" &&
      arm.spec.flow !== "branch" &&
      !this.ops[index + 1]?.glued && this.destination(branch) === this.instructionAt(index + 1);
  }

  private rewriteSkip(index: number): number | undefined {
    const [skip, branch, first, jump] = this.ops.slice(index, index + 4);
    const opposite = inverted(skip);
    if (!opposite || branch?.name !== "BRA") return undefined;
    if (this.isLoneArm(index + 2, branch)) return this.done.push(opposite, first), 3;
    // Two lone arms: test twice, if the first arm cannot change the outcome.
    const label = this.ops[index + 4];
    const isRepeatable = skip.name.startsWith("BTFS") && !isObservable(skip) &&
      !skip.file!.pointer &&
      first?.spec.flow === "next" && first.spec.words > 0 && first.name !== "MOVLB" &&
      first.file !== skip.file &&
      (skip.file!.tracked || !first.file?.pointer) &&
      !(resourcesWritten(first) & skip.file!.resource);
    const isDiamond = isRepeatable && jump?.name === "BRA" && label?.target === branch.target &&
      label.name === "LABEL" &&
      this.isLoneArm(index + 5, jump) && this.isOnlyUser(branch);
    return isDiamond ? (this.done.push(opposite, first, skip, this.ops[index + 5]), 6) : undefined;
  }

  private isOnlyUser(branch: Op): boolean {
    this.users ??= groupBy(
      this.ops.filter(({ name }) => name !== "LABEL"),
      ({ target }) => target,
    );
    return this.users.get(branch.target)!.length === 1;
  }

  private rewriteBranch(index: number): number | undefined {
    const branch = this.ops[index];
    const destination = this.destination(branch);
    if (this.isLoneArm(index + 1, branch)) {
      const arm = this.ops[index + 1];
      if (arm.name === "BRA") {
        const opposite = Object.assign(inverted(branch)!, { target: arm.target });
        return this.replaceBySkip(branch)
          ? (this.done.push(arm), 2)
          : (this.done.push(opposite), 2);
      }
      // A skip needs no label, so more of the code around it can be shared.
      if (!this.replaceBySkip(branch)) this.done.push(skipOnFlag(branch));
      return this.done.push(arm), 2;
    }
    const gains = Math.abs(destination - index) > FAR ||
      this.ops[destination].spec.flow === "return";
    if (!gains || !this.replaceBySkip(inverted(branch)!)) return undefined;
    return this.done.push(branch.renamed("BRA")), 1;
  }

  /** Turns the ops just kept, which set the flags for `branch`, into a skip that is taken when it is. */
  private replaceBySkip(branch: Op): boolean {
    const { done } = this;
    const [load, last] = [done.at(-2), done.at(-1)];
    if (!last || last.rigid || branch.live & FLAGS || isGuarded(done, done.length - 1)) {
      return false;
    }
    const keepsW = (branch.live & Resource.W) !== 0;
    const loads = load?.name === "MOVF" && load.toW && !load.file!.addsW &&
      load.file !== CORE.WREG && !isGuarded(done, done.length - 2);
    const replace = (count: number, ...ops: Op[]): true => {
      for (const op of ops) {
        [op.location, op.pinned] = [
          last.location,
          done.slice(-count).some(({ pinned }) => pinned),
        ];
      }
      done.splice(-count, count, ...ops);
      return true;
    };
    const step = last.name === "ADDLW" ? STEPS.get(last.literal) : last.name;
    const counting = COUNTING[`${step} ${branch.name}`];
    if (counting) {
      return replace(1, fileOp(counting, last.file ?? CORE.WREG, last.toW || !last.file));
    }
    const comparing = COMPARING[`${last.name} ${branch.name}`];
    if (comparing && (last.toW ? !keepsW : last.name === "MOVF")) {
      return replace(1, fileOp(comparing, last.file!));
    }
    if (!loads || keepsW || last.literal === undefined) return false;
    const compare = (name: Mnemonic, literal: Op["literal"]): true =>
      replace(2, literalOp("MOVLW", literal!), fileOp(name, load.file!));
    if (last.name === "XORLW" && branch.name === "BZ") return compare("CPFSEQ", last.literal);
    if (last.name !== "ADDLW" || typeof last.literal !== "number" || last.literal === 0) {
      return false;
    }
    const bound = -last.literal & 0xFF;
    if (branch.name === "BZ") return compare("CPFSEQ", bound);
    return branch.name === "BNC"
      ? compare("CPFSLT", bound)
      : branch.name === "BC" && compare("CPFSGT", bound - 1);
  }

  /** A 16-bit increment in two words. */
  private rewriteIncrement(index: number): number | undefined {
    const [low, zero, high] = this.ops.slice(index, index + 3);
    const matches = low.name === "INCF" && !low.toW && zero?.name === "MOVLW" &&
      zero.literal === 0 &&
      high?.name === "ADDWFC" && !high.toW && !high.file!.pointer &&
      (high.live & (Resource.W | FLAGS)) === 0;
    return matches ? (this.done.push(low.renamed("INFSNZ"), high.renamed("INCF")), 3) : undefined;
  }
}

function skipOnFlag(branch: Op): Op {
  const isNegated = /^BN./.test(branch.name);
  return bitOp(isNegated ? "BTFSC" : "BTFSS", CORE.STATUS, Math.log2(branch.spec.reads)).replacing(
    branch,
  );
}

const STEPS: ReadonlyMap<Op["literal"], string> = new Map([[1, "INCF"], [0xFF, "DECF"]]);
/** The skip for an op that sets the flags and a branch on them. */
const COUNTING: Partial<Record<string, Mnemonic>> = {
  "DECF BZ": "DECFSZ",
  "DECF BNZ": "DCFSNZ",
  "INCF BZ": "INCFSZ",
  "INCF BNZ": "INFSNZ",
};
/** The same, for an op whose result is not needed. */
const COMPARING: Partial<Record<string, Mnemonic>> = {
  "MOVF BZ": "TSTFSZ",
  "XORWF BZ": "CPFSEQ",
  "SUBWF BZ": "CPFSEQ",
  "SUBWF BNC": "CPFSLT",
};
