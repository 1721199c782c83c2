/** Decides which interrupt is pending, from the flag, enable and priority registers. */

import { CORE_REGISTERS } from "../../target/core_registers.ts";
import type { Device } from "../../target/devices/device.ts";
import { HIGH_VECTOR, LOW_VECTOR } from "../../target/memory_map.ts";
import type { Clock } from "./clock.ts";
import type { DataMemory } from "./data_memory.ts";

const { INTCON, INTCON2, INTCON3 } = CORE_REGISTERS;
const GIEH = 0x80;
const GIEL = 0x40;
const IPEN = 0x80;

/** The bits of `requests`. */
const HIGH = 1;
const LOW = 2;
/** A source of INTCON or INTCON3, which PEIE does not mask. */
const CORE = 4;

interface Bank {
  flags: number;
  enables: number;
  priorities: number;
}

export class Interrupts {
  private readonly bytes: Uint8Array;
  private readonly banks: Bank[] = [];
  private readonly rcon: number;

  constructor(device: Device, memory: DataMemory, private readonly clock: Clock) {
    this.bytes = memory.bytes;
    this.rcon = device.registers.get("RCON")!.address;
    const controls: number[] = [INTCON, INTCON2, INTCON3, this.rcon];
    for (let number = 1; device.registers.has(`PIR${number}`); number++) {
      const [flags, enables, priorities] = ["PIR", "PIE", "IPR"]
        .map((name) => device.registers.get(name + number)?.address);
      if (!flags || !enables || !priorities) continue;
      this.banks.push({ flags, enables, priorities });
      controls.push(flags, enables, priorities);
    }
    const reconsider = (): void => clock.endSlice();
    for (const address of controls) {
      memory.claim(address);
      memory.hook(address, "write").afterWrite.push(reconsider);
    }
  }

  /** Whether an enabled source has its flag set, which ends sleep whatever the global enables say. */
  get requested(): boolean {
    return this.requests() !== 0;
  }

  /** If an interrupt is due, masks its level and returns its vector; otherwise returns 0. */
  accept(): number {
    const { bytes } = this;
    const control = bytes[INTCON];
    if ((control & GIEH) === 0) return 0;
    const requests = this.requests();
    if (requests === 0) return 0;
    const high = bytes[this.rcon] & IPEN ? requests & HIGH : requests & CORE || control & GIEL;
    if (!high && (control & GIEL) === 0) return 0;
    bytes[INTCON] &= high ? ~GIEH : ~GIEL;
    return high ? HIGH_VECTOR : LOW_VECTOR;
  }

  /** What `RETFIE` does to the enables. */
  leave(): void {
    const { bytes } = this;
    bytes[INTCON] |= bytes[this.rcon] & IPEN && bytes[INTCON] & GIEH ? GIEL : GIEH;
    this.clock.endSlice();
  }

  private requests(): number {
    const { bytes } = this;
    const priorities = bytes[INTCON2];
    // In both registers an enable lies three bits above its flag. INT0 is always high.
    const first = bytes[INTCON] & bytes[INTCON] >> 3 & 7;
    const third = bytes[INTCON3] & bytes[INTCON3] >> 3 & 7;
    let requests = first | third
      ? CORE | levels(first, priorities | 2) |
        levels(third, bytes[INTCON3] >> 6 | priorities << 1 & 4)
      : 0;
    for (const bank of this.banks) {
      requests |= levels(bytes[bank.flags] & bytes[bank.enables], bytes[bank.priorities]);
    }
    return requests;
  }
}

function levels(active: number, priorities: number): number {
  return (active & priorities ? HIGH : 0) | (active & ~priorities ? LOW : 0);
}
