/** On some J parts the ADSHR bit swaps a second set of registers in behind a few addresses. */

import type { SharedRegisters } from "./analog_pins.ts";
import type { Board } from "./board.ts";

// deno-fmt-ignore
const ALTERNATES = [
  "ANCON0", "ANCON1", "CVRCON", "MEMCON", "ODCON1", "ODCON2", "ODCON3", "PADCFG1", "REFOCON",
];

export function wireSharedAddresses(board: Board): SharedRegisters {
  const swapped = board.field("ADSHR");
  if (!swapped) return new Map();
  return new Map(ALTERNATES.flatMap((name) => {
    const address = board.device.registers.get(name)?.address;
    if (address === undefined) return [];
    const hidden = new HiddenRegister();
    board.memory.hook(address, "read");
    board.memory.hook(address, "write").standIn = () => swapped.value ? hidden : undefined;
    board.resets.push(() => hidden.value = 0);
    return [[name, hidden]];
  }));
}

class HiddenRegister {
  changed?: () => void;
  private byte = 0;

  get value(): number {
    return this.byte;
  }

  set value(value: number) {
    this.byte = value;
    this.changed?.();
  }
}
