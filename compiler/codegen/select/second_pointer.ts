/** Chooses the pointer that each loop or block keeps in FSR2, where it uses more than one. */

import { groupBy } from "../../../base/group_by.ts";
import type { Block, Func, Value } from "../../ir/ir.ts";
import type { Loops } from "../../ir/loops.ts";

export function chooseSecondBases(func: Func, loops: Loops): Map<Block, Value> {
  const chosen = new Map<Block, Value>();
  const regions = groupBy(func.blocks, (block) => loops.loopOf(block) ?? block);
  for (const [region, blocks] of regions) {
    const counts = new Map<Value | "indexed", number>();
    for (const access of blocks.flatMap((block) => block.instructions)) {
      const isAccess = access.op === "load" || access.op === "store" || access.op === "storeBits";
      const base = isAccess && access.space === "ram" ? pointerOf(access.args[0]) : undefined;
      if (base) counts.set(base, (counts.get(base) ?? 0) + 1);
    }
    if (counts.size < 2) continue;
    counts.delete("indexed");
    const [base, count] = [...counts].reduce((best, each) => each[1] > best[1] ? each : best);
    const isLoop = "header" in region;
    if (count > 1 || isLoop) {
      for (const block of blocks) {
        chosen.set(block, base as Value);
      }
    }
  }
  return chosen;
}

/** The pointer that an address is a constant away from, if the access needs an FSR at all. */
function pointerOf(address: Value): Value | "indexed" | undefined {
  if (address.kind !== "instruction") return address.kind === "parameter" ? address : undefined;
  if (address.op !== "offset" && address.op !== "add") return address;
  return address.args[1].kind === "constant" ? pointerOf(address.args[0]) : "indexed";
}
