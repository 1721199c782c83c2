/** One address space while it is being filled. */

import { without } from "../target/address_ranges.ts";
import { PROGRAM_MEMORY_END, REGISTER_BANK } from "../target/memory_map.ts";
import type { AddressRange } from "../target/object.ts";
import type { Group } from "./groups.ts";
import type { LinkerScript, Region, Space } from "./script.ts";

/** Free addresses within one region. */
export interface Gap extends AddressRange {
  readonly region: Region;
}

export class Memory {
  readonly regions: readonly Region[];
  readonly addresses = new Map<Group, number>();
  private free: readonly Gap[];

  constructor(script: LinkerScript, readonly space: Space) {
    this.regions = script.regions.filter((region) => region.space === space)
      .sort((a, b) => a.start - b.start);
    this.free = this.regions.map((region) => ({ start: region.start, end: region.end, region }));
  }

  /** In address order. */
  gaps(wanted: (region: Region) => boolean): Gap[] {
    return this.free.filter(({ region }) => wanted(region));
  }

  occupy(range: AddressRange): void {
    this.free = this.free.flatMap((gap) => without(gap, range));
  }

  put(group: Group, address: number): void {
    this.addresses.set(group, address);
    this.occupy({ start: address, end: address + group.size });
  }
}

/** Whether any section may go there. Registers and configuration are safe from a careless script. */
export function isOpen(region: Region): boolean {
  return !region.protected && region.start < PROGRAM_MEMORY_END && !holdsRegisters(region);
}

export function holdsRegisters({ access, start }: Region): boolean {
  return access && start >= REGISTER_BANK;
}
