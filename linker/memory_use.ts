/** How much of the script's memory a program takes. */

import { joined, totalLength } from "../target/address_ranges.ts";
import { PROGRAM_MEMORY_END } from "../target/memory_map.ts";
import type { AddressRange, ObjectFile } from "../target/object.ts";
import { holdsRegisters, isOpen } from "./memory.ts";
import { type LinkerScript, type Space, spaceOf } from "./script.ts";
import { STACK_SECTION } from "./startup_data.ts";

/** Each `total` counts the unprotected regions, and what the program uses of the others. */
export interface MemoryUse {
  /** Without configuration, ID locations and EEPROM. */
  readonly program: { readonly used: number; readonly total: number };
  /** `used` includes the bytes set aside for the `stack`. */
  readonly data: { readonly used: number; readonly total: number; readonly stack: number };
}

export function memoryUse(program: ObjectFile, script: LinkerScript): MemoryUse {
  const use = (space: Space): { used: number; total: number } => {
    const regions = script.regions.filter((region) => region.space === space);
    const end = regions.find(holdsRegisters)?.start ?? PROGRAM_MEMORY_END;
    const used = usedRanges(program, space).filter(({ start }) => start < end);
    const usable = [...used, ...regions.filter(isOpen)].sort((a, b) => a.start - b.start);
    return { used: totalLength(used), total: totalLength(joined(usable)) };
  };
  const stack = program.sections.find(({ name }) => name === STACK_SECTION)?.size ?? 0;
  return { program: use("program"), data: { ...use("data"), stack } };
}

/** The runs of addresses that sections cover. */
export function usedRanges({ sections }: ObjectFile, space: Space): AddressRange[] {
  return joined(
    sections.filter((section) => spaceOf(section) === space && section.size > 0)
      .map(({ address, size }) => ({ start: address!, end: address! + size }))
      .sort((a, b) => a.start - b.start),
  );
}
