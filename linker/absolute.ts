/** Checks that sections with a fixed address lie in the script's memory and clear of each other. */

import type { Diagnostic, Diagnostics } from "../base/diagnostics.ts";
import { hex } from "../base/hex_digits.ts";
import { contains, joined, overlap } from "../target/address_ranges.ts";
import type { AddressRange } from "../target/object.ts";
import { type Group, locate } from "./groups.ts";
import type { Memory } from "./memory.ts";

/** The access bank of every part includes these. */
const ALWAYS_ACCESS: readonly AddressRange[] = [{ start: 0, end: 0x60 }, {
  start: 0xF80,
  end: 0x1000,
}];

type Complaint = Pick<Diagnostic, "text" | "hint">;

/** The address of each absolute section that can have it. */
export function placeAbsolute(
  groups: readonly Group[],
  memory: Memory,
  diagnostics: Diagnostics,
): Map<Group, number> {
  const addresses = new Map<Group, number>();
  let furthest: Group | undefined;
  const absolute = groups.filter(({ address }) => address !== undefined);
  for (const group of absolute.sort((a, b) => a.address! - b.address!)) {
    const complaint = group.size === 0
      ? undefined
      : checkPlace(group, memory) ?? (furthest && checkOverlap(group, furthest));
    if (complaint) {
      diagnostics.error(complaint.text, { location: locate(group.parts[0]), hint: complaint.hint });
      continue;
    }
    addresses.set(group, group.address!);
    if (group.size > 0 && (!furthest || rangeOf(group).end > rangeOf(furthest).end)) {
      furthest = group;
    }
  }
  return addresses;
}

function rangeOf({ address, size }: Group): AddressRange {
  return { start: address!, end: address! + size };
}

function spell({ start, end }: AddressRange): string {
  return end - start === 1 ? hex(start) : `${hex(start)}-${hex(end - 1)}`;
}

function describe(group: Group): string {
  return `section '${group.name}' (${spell(rangeOf(group))}, from ${group.parts[0].object.name})`;
}

function checkPlace(group: Group, { regions, space }: Memory): Complaint | undefined {
  const range = rangeOf(group);
  const runs = joined(regions);
  if (!runs.some((run) => contains(run, range))) {
    return {
      text: `${describe(group)} lies outside the ${space} memory of the linker script`,
      hint: `the script declares ${runs.slice(0, 8).map(spell).join(", ") || "none"}; ` +
        "check the address and the part",
    };
  }
  const access = [...joined(regions.filter(({ access }) => access)), ...ALWAYS_ACCESS];
  if (group.access && !access.some((run) => contains(run, range))) {
    return { text: `${describe(group)} is an access section, but lies outside access RAM` };
  }
  // Packed data may start at an odd address, and is also marked as code.
  const [{ object, section }] = group.parts;
  if (
    group.kind === "code" && range.start % 2 === 1 &&
    object.symbols.some((symbol) => symbol.section === section && symbol.function)
  ) {
    return { text: `${describe(group)} is code, and must start at an even address` };
  }
  return undefined;
}

function checkOverlap(group: Group, other: Group): Complaint | undefined {
  if (!overlap(rangeOf(group), rangeOf(other)) || group.overlay && other.overlay) return undefined;
  if ([group, other].some(({ name }) => /^\.?config/i.test(name))) {
    const objects = [other, group].map(({ parts }) => parts[0].object.name).join(" and ");
    return {
      text: `configuration byte ${hex(group.address!)} is set twice, in ${objects}`,
      hint: "keep all the settings of one byte in one file, and set them by one method",
    };
  }
  const isEntry = [group, other].some(({ name }) => name === "_entry_scn");
  return {
    text: `${describe(group)} overlaps ${describe(other)}`,
    hint: isEntry
      ? "'_entry_scn' is the start-up module's reset vector; a program has only one"
      : "move one of them, or make the first shorter",
  };
}
