/** What is known of the world outside a module. */

import type { Device } from "../../../target/devices/device.ts";
import type { Func, Variable } from "../../ir/ir.ts";

export interface ProgramFacts {
  /**
   * Symbols that foreign objects or the linker use. They stay, with their signatures, and such a
   * variable may be touched at any time. A weak function among them may be replaced later.
   */
  readonly roots: ReadonlySet<string>;
  /** Sections that the linker script assigns to a region. */
  readonly assignedSections: ReadonlySet<string>;
  readonly device?: Pick<Device, "flashSize">;
  readonly hasForeignCode: boolean;
}

export interface Facts extends ProgramFacts {
  /** The module is one file of a program of which nothing else is known. */
  readonly isUnit: boolean;
}

/** Whether someone chose where the definition lies. */
export function isPlaced({ section }: Func | Variable, facts: Facts): boolean {
  return section.address !== undefined ||
    section.named && (facts.isUnit || facts.assignedSections.has(section.name));
}
