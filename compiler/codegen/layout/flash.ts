/** Places constant data in flash ahead of the linker, so that the bytes of its addresses are known. */

import { withoutAll } from "../../../target/address_ranges.ts";
import { type AddressRange, isProgramSection, wholeWords } from "../../../target/object.ts";
import type { ProgramContext } from "../../program_context.ts";
import { opsOf } from "../machine/routine.ts";
import type { Compiled } from "../routines.ts";
import { append, type DataSection, newSection } from "./data_sections.ts";

/** What near pointers reach. */
const NEAR_END = 0x10000;
/** More than an interrupt handler's saving and restoring can take. */
const CONTEXT_BYTES = 256;
/** Past this, the guess at the length of fixed code would waste too much. */
const LONGEST_FIXED_CODE = 1024;

/** The flash that is left for sections without an address, as far as can be told before layout. */
export function freeFlash(
  context: ProgramContext,
  data: readonly DataSection[],
  compiled: Iterable<Compiled>,
): AddressRange[] {
  const fixedCode = new Map<number, number>();
  for (const { node: { func }, routine } of compiled) {
    const { address } = func!.section;
    if (address === undefined) continue;
    const longest = opsOf(routine).reduce((sum, op) =>
      sum + 2 * op.spec.words + (op.verbatim || op.effects ? 0 : 2), 0) +
      6 * (routine.blocks.length - 1) + (func!.interrupt ? CONTEXT_BYTES : 0);
    fixedCode.set(address, (fixedCode.get(address) ?? 0) + longest);
  }
  const sections = [...context.foreign.flatMap(({ sections }) => sections), ...data].filter(
    isProgramSection,
  );
  const taken = [
    ...fixedCode,
    ...sections.flatMap(({ address, size }) => address === undefined ? [] : [[address, size]]),
  ];
  if (fixedCode.values().some((size) => size > LONGEST_FIXED_CODE)) return [];
  return withoutAll(
    context.freeFlash,
    taken.map(([start, size]) => ({ start, end: start + size })),
  );
}

/** Joins the sections into one at the start of the first gap that holds it, which then shrinks. */
export function placeConstants(
  sections: readonly DataSection[],
  gaps: readonly AddressRange[],
): DataSection[] {
  const members = sections.flatMap(({ members }) => members);
  const joined = sectionOf(".romdata", members);
  const size = wholeWords(joined.size);
  const gap = gaps.find(({ start, end }) => wholeWords(start) + size <= Math.min(end, NEAR_END));
  if (members.length === 0) return [...sections];
  // What is far can then make way, below 64 KB, for what is not.
  if (!gap) return sections.flatMap(splitByDistance);
  joined.address = wholeWords(gap.start);
  gap.start = joined.address + size;
  return [joined];
}

function splitByDistance({ name, members }: DataSection): DataSection[] {
  return [
    sectionOf(name, members.filter(({ variable }) => variable!.near)),
    sectionOf(`${name}_far`, members.filter(({ variable }) => !variable!.near)),
  ].filter((section) => section.members.length > 0);
}

function sectionOf(name: string, members: DataSection["members"]): DataSection {
  const section = newSection(name, "romdata");
  for (const { name, size, variable } of members) append(section, name, size, variable);
  return section;
}
