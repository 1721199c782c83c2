/** What a linker script says. */

import type { Location } from "../base/source.ts";
import { joined, overlap, without } from "../target/address_ranges.ts";
import { type AddressRange, isProgramSection, type SectionHeader } from "../target/object.ts";

export type Space = "program" | "data";

export interface Region extends AddressRange {
  readonly name: string;
  readonly space: Space;
  readonly access: boolean;
  /** It takes only absolute sections and those assigned to it. */
  readonly protected: boolean;
  /** The bytes that are repeated over its unused parts. */
  readonly fill?: readonly number[];
  readonly location: Location;
}

export interface Assignment {
  readonly section: string;
  readonly region: string;
  readonly space: Space;
  readonly location: Location;
}

export interface LinkerScript {
  readonly regions: readonly Region[];
  readonly assignments: readonly Assignment[];
  readonly stack?: { readonly size: number; readonly region?: string; readonly location: Location };
  /** Objects and libraries, and the folders to search for them, spelt as in the script. */
  readonly files: readonly { readonly name: string; readonly location: Location }[];
  readonly libraryPath: readonly string[];
}

export function spaceOf(section: SectionHeader): Space {
  return isProgramSection(section) ? "program" : "data";
}

/** The script with `range` kept free of relocatable sections, as for a debugger. */
export function reserve(script: LinkerScript, space: Space, range: AddressRange): LinkerScript {
  const regions = script.regions.flatMap((region): Region[] => {
    if (region.space !== space || !overlap(region, range)) return [region];
    const reserved: Region = {
      ...region,
      name: `${region.name} (reserved)`,
      start: Math.max(region.start, range.start),
      end: Math.min(region.end, range.end),
      protected: true,
      fill: undefined,
    };
    return [...without(region, range), reserved];
  });
  // A stack that filled its bank has to go elsewhere.
  const { stack } = script;
  const fits = regions.some(({ name, start, end }) =>
    name === stack?.region && end - start >= stack.size
  );
  return { ...script, regions, stack: stack && !fits ? { ...stack, region: undefined } : stack };
}

/** The program memory that is neither protected nor spoken for, in runs as long as can be. */
export function openFlash({ regions, assignments }: LinkerScript): AddressRange[] {
  const open = regions.filter((region) =>
    region.space === "program" && !region.protected &&
    !assignments.some((each) => each.region === region.name)
  );
  return joined(open.toSorted((a, b) => a.start - b.start));
}
