/** Gives each branch, jump and call its shortest form that reaches, and so fixes every op's place. */

import { InputError } from "../../../base/diagnostics.ts";
import { isEnabled } from "../../options.ts";
import { type Op, targetOp } from "../machine/ops.ts";
import { Block } from "../machine/routine.ts";
import { viaIslands } from "./islands.ts";
import { isGuarded, type Listing } from "./linearize.ts";

/** A section's code. Positions and lengths count words. */
export interface Relaxed {
  readonly ops: readonly Op[];
  readonly lengths: readonly number[];
  /** One more than there are ops. */
  readonly positions: readonly number[];
  /** The index of the op at each label and routine. */
  readonly labels: ReadonlyMap<Block | string, number>;
}

/** The distance field of a conditional branch, and that of BRA and RCALL. */
const BRANCH_BITS = 8;
const JUMP_BITS = 11;

function fitsIn(distance: number, bits: number): boolean {
  return distance >= -(1 << bits - 1) && distance < 1 << bits - 1;
}

/** A far conditional branch becomes its opposite, over a BRA or a GOTO. */
function wordsToReach({ spec }: Op, distance: number): number {
  if (spec.flow !== "branch") return fitsIn(distance, JUMP_BITS) ? 1 : 2;
  if (fitsIn(distance, BRANCH_BITS)) return 1;
  return fitsIn(distance - 1, JUMP_BITS) ? 2 : 3;
}

export function relax(listings: readonly Listing[]): Relaxed {
  let ops = listings.flatMap(({ name, ops, func }, index) => {
    const fallsThrough = isPlainJump(ops.at(-1)) &&
      ops.at(-1)!.target === listings[index + 1]?.name && !isGuarded(ops, ops.length - 1);
    return [
      Object.assign(targetOp("LABEL", name), { location: func?.location }),
      ...fallsThrough ? ops.slice(0, -1) : ops,
    ];
  });
  const forSize = listings.every(({ options }) =>
    options.goal === "size" && isEnabled(options, "branches")
  );
  for (;;) {
    const relaxed = settle(ops);
    const farEntries = new Set(
      ops.filter((op, index) => isTableEntry(op) && relaxed.lengths[index] > 1),
    );
    if (farEntries.size === 0) return forSize ? settle(viaIslands(relaxed)) : relaxed;
    ops = withSteppingStones(ops, farEntries);
  }
}

function isPlainJump(op: Op | undefined): boolean {
  return op?.name === "GOTO" && !op.verbatim;
}

function isTableEntry(op: Op | undefined): boolean {
  return op?.name === "BRA" && op.glued && !op.verbatim;
}

/** An entry of a table must be one word, so a far one goes by way of a jump behind the table. */
function withSteppingStones(ops: readonly Op[], farEntries: ReadonlySet<Op>): Op[] {
  let stones = new Map<Op["target"], Block>();
  return ops.flatMap((op, index) => {
    let entry = op;
    if (farEntries.has(op)) {
      if (!stones.has(op.target)) stones.set(op.target, new Block());
      entry = targetOp("BRA", stones.get(op.target)!);
      entry.glued = true;
    }
    if (stones.size === 0 || isTableEntry(ops[index + 1])) return [entry];
    const behind = [...stones].flatMap((
      [target, stone],
    ) => [targetOp("LABEL", stone), targetOp("BRA", target!)]);
    stones = new Map();
    return [entry, ...behind];
  });
}

/** Starts with every form short, and lengthens those that do not reach until none is left. */
function settle(ops: readonly Op[]): Relaxed {
  const labels = new Map<Block | string, number>();
  ops.forEach((op, index) => op.name === "LABEL" && labels.set(op.target!, index));
  const isFixed = (op: Op): boolean =>
    op.name === "LABEL" || op.target === undefined ||
    op.verbatim && (op.spec.operands[0].kind !== "relative" || !labels.has(op.target));
  const lengths = ops.map((op) => isFixed(op) ? op.spec.words : labels.has(op.target!) ? 1 : 2);
  const flexible = [...ops.keys()].filter((index) =>
    !isFixed(ops[index]) && labels.has(ops[index].target!)
  );
  const positions = [0, ...lengths];
  for (let changed = true; changed;) {
    changed = false;
    lengths.forEach((length, index) => positions[index + 1] = positions[index] + length);
    for (const index of flexible) {
      const op = ops[index];
      const distance = positions[labels.get(op.target!)!] - positions[index] - 1;
      const needed = wordsToReach(op, distance);
      if (needed <= lengths[index]) continue;
      if (op.spec.flow === "branch" && isGuarded(ops, index)) {
        throw new InputError(`the target of this ${op.name} is out of its reach`, {
          location: op.location,
        });
      }
      lengths[index] = needed;
      changed = true;
    }
  }
  return { ops, lengths, positions, labels };
}
