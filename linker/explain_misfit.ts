/** The message for a section that does not fit: what is in its way, and what to change. */

import type { Diagnostic } from "../base/diagnostics.ts";
import { hex } from "../base/hex_digits.ts";
import { lengthOf, overlap, totalLength } from "../target/address_ranges.ts";
import { BANK_SIZE } from "../target/core_registers.ts";
import type { AddressRange } from "../target/object.ts";
import { type Group, locate } from "./groups.ts";
import { isOpen, type Memory } from "./memory.ts";
import type { Assignment, Region } from "./script.ts";
import { STACK_SECTION } from "./startup_data.ts";

const OCCUPANTS_NAMED = 4;

/** `gaps` are those that the section could have taken, had they been large enough. */
export function explainMisfit(
  group: Group,
  memory: Memory,
  gaps: readonly AddressRange[],
  assignment: Assignment | undefined,
): Diagnostic {
  const isEligible = (region: Region): boolean =>
    assignment
      ? region.name === assignment.region
      : isOpen(region) && (region.access || !group.access);
  const regions = memory.regions.filter(isEligible);
  const anyRam = group.access ? "access RAM" : "RAM";
  const where = assignment
    ? `region '${assignment.region}'`
    : memory.space === "data"
    ? anyRam
    : "program memory";
  const [largest] = gaps.toSorted((a, b) => lengthOf(b) - lengthOf(a));
  const room = largest
    ? `the largest gap is ${bytes(lengthOf(largest))} at ${hex(largest.start)}`
    : "there is no gap left";
  const free = totalLength(memory.gaps(isEligible));
  const contents = `${free} of ${bytes(totalLength(regions))} are free${
    occupants(memory, regions)
  }`;
  return {
    severity: "error",
    text: `section '${group.name}' (${bytes(group.size)}) does not fit in ${where}: ${room}`,
    location: assignment?.location ?? locate(group.parts[0]),
    hint: regions.length === 0
      ? `the linker script declares no unprotected ${where}`
      : `${contents}. ${advice(group, memory, assignment, free)}`,
  };
}

function bytes(count: number): string {
  return count === 1 ? "1 byte" : `${count} bytes`;
}

function occupants({ addresses }: Memory, regions: readonly Region[]): string {
  const inside = [...addresses]
    .filter(([{ size }, start]) =>
      regions.some((region) => overlap(region, { start, end: start + size }))
    )
    .map(([group]) => group).sort((a, b) => b.size - a.size);
  const named = inside.slice(0, OCCUPANTS_NAMED).map(({ name, size }) => `'${name}' takes ${size}`);
  const others = inside.slice(OCCUPANTS_NAMED);
  if (others.length > 0) {
    named.push(`${others.length} more take ${others.reduce((sum, { size }) => sum + size, 0)}`);
  }
  return named.length === 0 ? "" : `; ${named.join(", ")}`;
}

function advice(
  group: Group,
  memory: Memory,
  assignment: Assignment | undefined,
  free: number,
): string {
  if (group.name === STACK_SECTION) {
    return "Lower the script's STACK SIZE, or give it another region";
  }
  if (assignment) return "Enlarge the region, or assign the section to another";
  if (group.access) return "Declare fewer variables 'near', or compile without -Oa";
  if (free >= group.size) {
    return memory.space === "data" && group.size > BANK_SIZE
      ? "The free space is in pieces: move the stack or absolute sections to one end of RAM"
      : "The free space is in pieces: split the section with a #pragma, or move absolute sections";
  }
  const ways = memory.space === "program"
    ? "build with --opt=size, remove code, or use a larger part"
    : "move constant tables to 'rom', lower the script's STACK SIZE, or use a larger part";
  return `Save at least ${bytes(group.size - free)}: ${ways}`;
}
