/** A conditional branch that cannot reach its target goes to a nearby jump that does. */

import { inverted, type Op, targetOp } from "../machine/ops.ts";
import { Block } from "../machine/routine.ts";
import type { Relaxed } from "./relax.ts";

/** What a conditional branch reaches, in words, less one to spare. */
const REACH = 126;

/** The ops with far branches redirected. No op gets longer, so every distance still holds. */
export function viaIslands({ ops, lengths, positions, labels }: Relaxed): Op[] {
  const isReturn = (op: Op | undefined): boolean => op?.name === "RETURN" && !op.verbatim;
  /** Where a transfer ends up: any RETURN is as good as another. */
  const destinationOf = (op: Op): Op["target"] =>
    isReturn(op) || typeof op.target === "object" && isReturn(ops[labels.get(op.target)! + 1])
      ? ""
      : op.target;
  const islands = new Map<Op["target"], number[]>();
  const note = (index: number): void => {
    const destination = destinationOf(ops[index]);
    islands.set(destination, [...islands.get(destination)?.slice(-64) ?? [], index]);
  };
  const isFar = (index: number): boolean =>
    ops[index].spec.flow === "branch" && lengths[index] > 1 && !ops[index].rigid;
  const entrances = new Map<number, Block>();
  const redirected = new Map<number, Block>();
  let scanned = 0;
  for (const index of ops.keys()) {
    if (!isFar(index)) continue;
    for (; scanned < ops.length && positions[scanned] < positions[index] + REACH; scanned++) {
      const op = ops[scanned];
      if (!op.rigid && !op.glued && (op.name === "BRA" || isReturn(op))) note(scanned);
    }
    const island = islands.get(destinationOf(ops[index]))?.findLast((at) =>
      Math.abs(positions[at] - positions[index]) < REACH
    );
    if (island === undefined) note(index);
    else {
      if (!entrances.has(island)) entrances.set(island, new Block());
      redirected.set(index, entrances.get(island)!);
    }
  }
  return ops.flatMap((op, index) => {
    if (redirected.has(index)) {
      return [op.with({ target: redirected.get(index) })];
    }
    if (!entrances.has(index)) return [op];
    const entrance = targetOp("LABEL", entrances.get(index)!);
    if (!isFar(index)) return [entrance, op];
    const past = new Block();
    return [
      Object.assign(inverted(op)!, { target: past }),
      entrance,
      op.renamed("BRA"),
      targetOp("LABEL", past),
    ];
  });
}
