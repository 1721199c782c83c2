/** What whole-program compilation must know of the world outside its IR. */

import type { Diagnostics } from "../base/diagnostics.ts";
import type { Device } from "../target/devices/device.ts";
import type { AddressRange, ObjectFile, RamPlan, SectionHeader } from "../target/object.ts";
import type { Module } from "./ir/ir.ts";

export interface ProgramContext {
  readonly device: Device;
  readonly extended: boolean;
  /** The objects without usable IR that the link will hold, library members included. */
  readonly foreign: readonly ObjectFile[];
  /** Sections that the linker script assigns to a region. */
  readonly assignedSections: ReadonlySet<string>;
  /** The program memory that sections with no address and no assignment may use, lowest first. */
  readonly freeFlash: readonly AddressRange[];
  /** Lays out RAM with these sections, the foreign ones and the stack. The link follows the last plan. */
  planRam(sections: readonly (SectionHeader & { size: number })[], stackSize?: number): RamPlan;
  /** A fresh copy of the run-time library's unit that defines `symbol`. */
  loadRuntime(symbol: string): Promise<Module | undefined>;
  readonly diagnostics: Diagnostics;
}

/** Worst cases over all paths, interrupts included. Absent where recursion leaves no bound. */
export interface StackUse {
  readonly returnLevels?: number;
  readonly softwareBytes?: number;
}
