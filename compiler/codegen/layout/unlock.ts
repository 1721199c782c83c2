/** Keeps the 0x55, 0xAA unlock sequence and the write that it permits together and in one place. */

import type { File } from "../machine/files.ts";
import { writesFile } from "../machine/ops.ts";
import type { Routine } from "../machine/routine.ts";

export function protectUnlocks(routine: Routine, key: File): void {
  for (const { ops } of routine.blocks) {
    const writes = [...ops.keys()].filter((index) =>
      ops[index].file === key && writesFile(ops[index])
    );
    for (let pair = 0; pair + 1 < writes.length; pair += 2) {
      const [first, second] = writes.slice(pair);
      const guarded = ops.findIndex((op, index) =>
        index > second && op.file?.volatile && writesFile(op)
      );
      for (let index = first; index <= Math.max(second, guarded); index++) {
        ops[index].rigid = true;
        ops[index].glued ||= index > first;
      }
    }
  }
}
