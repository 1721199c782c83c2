/** Which data addresses an instruction reaches without BSR. */

import type { Device } from "../target/devices/device.ts";
import { INDEXED_END, REGISTER_BANK } from "../target/memory_map.ts";
import type { AddressRange } from "../target/object.ts";
import type { LinkerScript } from "./script.ts";

export interface AccessBank {
  /** The part can reach it so. */
  holds(address: number): boolean;
  /** The linker should. As with MPLINK, RAM that the script calls a DATABANK stays banked. */
  isPreferredFor(address: number): boolean;
}

export function accessBank(
  script: LinkerScript,
  device: Device | undefined,
  extended: boolean,
): AccessBank {
  const declared = script.regions.filter(({ access }) => access);
  const real = device
    ? [
      { start: extended ? INDEXED_END : 0, end: device.accessSplit },
      { start: REGISTER_BANK + device.accessSplit, end: 0x1000 },
    ]
    : declared;
  return {
    holds: (address) => covers(real, address),
    isPreferredFor: (address) =>
      covers(real, address) && (address >= REGISTER_BANK || covers(declared, address)),
  };
}

function covers(ranges: readonly AddressRange[], address: number): boolean {
  return ranges.some(({ start, end }) => start <= address && address < end);
}
