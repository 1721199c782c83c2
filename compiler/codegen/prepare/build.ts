/** Making the few IR instructions that preparation inserts. */

import type { Load, Pure, PureOp, Slot, Store, Value, Width } from "../../ir/ir.ts";
import { slotAddress } from "../../ir/values.ts";

export function pure(op: PureOp, width: Width, ...args: Value[]): Pure {
  return { kind: "instruction", op, width, args };
}

export function loadSlot(slot: Slot, width: Width, offset = 0): Load {
  return {
    kind: "instruction",
    op: "load",
    width,
    args: [slotAddress(slot, offset)],
    space: "ram",
    volatile: false,
  };
}

export function storeSlot(slot: Slot, value: Value, offset = 0): Store {
  return {
    kind: "instruction",
    op: "store",
    width: 0,
    args: [slotAddress(slot, offset), value],
    space: "ram",
    volatile: false,
  };
}
