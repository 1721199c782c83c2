/** Builds the linked program's sections and symbols from the placed groups. */

import type { Diagnostics } from "../base/diagnostics.ts";
import { groupBy } from "../base/group_by.ts";
import { hex } from "../base/hex_digits.ts";
import { lengthOf } from "../target/address_ranges.ts";
import type { DebugLocal } from "../target/debug_info.ts";
import type { ObjectFile, ObjectSymbol, Section } from "../target/object.ts";
import { type Group, locate, type Part } from "./groups.ts";
import type { Layout } from "./layout.ts";
import type { Memory } from "./memory.ts";
import { blankSection } from "./startup_data.ts";

/** A section for each placed group, with the bytes that `contentsOf` gives for its parts. */
export function outputSections(
  layout: Layout,
  contentsOf: (part: Part) => Uint8Array,
  diagnostics: Diagnostics,
): Map<Group, Section> {
  const sections = new Map<Group, Section>();
  for (const group of layout.groups) {
    const address = layout.addresses.get(group);
    if (address === undefined) continue;
    const { name, kind, size, access, overlay } = group;
    const section = { ...blankSection(name, kind, size), address, access, overlay };
    const parts = group.parts.filter((part) => part.section.data.length > 0 && kind !== "udata");
    const contents = parts.map(contentsOf);
    // Of overlaid contents, the first is what the image holds.
    for (let index = parts.length - 1; index >= 0; index--) {
      section.data.set(contents[index], parts[index].offset);
    }
    const hidden = overlay &&
      parts.find((_, index) => contents[index].some((byte, at) => byte !== section.data[at]));
    if (hidden) {
      diagnostics.warning(
        `overlay section '${name}' has other contents in ${parts[0].object.name}, which are used`,
        { location: locate(hidden) },
      );
    }
    section.lines = (overlay ? parts.slice(0, 1) : parts).flatMap(({ section, offset }) =>
      section.lines.map((entry) => ({ ...entry, offset: offset + entry.offset }))
    );
    sections.set(group, section);
  }
  return sections;
}

export function outputSymbols(
  objects: readonly ObjectFile[],
  layout: Layout,
  sections: ReadonlyMap<Group, Section>,
): ObjectSymbol[] {
  const move = (symbol: ObjectSymbol): ObjectSymbol[] => {
    if (symbol.section === "absolute") return [{ ...symbol }];
    const part = layout.partOf(symbol);
    const section = part && sections.get(part.group);
    return section ? [{ ...symbol, section, value: part.offset + symbol.value }] : [];
  };
  const byObject = objects.map((object) => object.symbols.flatMap(move));
  const byName = groupBy(byObject.flat(), ({ name }) => name);
  return byObject.flatMap((symbols, index) =>
    withDistinctPlaces(symbols, (name) => byName.get(name)?.length !== 1, index)
  );
}

/** A local names the symbol that holds it. Where objects share that name, it gets an alias. */
function withDistinctPlaces(
  symbols: ObjectSymbol[],
  isAmbiguous: (name: string) => boolean,
  objectNumber: number,
): ObjectSymbol[] {
  const own = new Map(symbols.toReversed().map((symbol) => [symbol.name, symbol]));
  const aliases = new Map<string, ObjectSymbol>();
  const distinct = (local: DebugLocal): DebugLocal => {
    const { place } = local;
    if (!("symbol" in place) || !isAmbiguous(place.symbol)) return local;
    const holder = own.get(place.symbol);
    if (!holder) return local;
    const name = `${place.symbol}@${objectNumber}`;
    aliases.set(name, { name, section: holder.section, value: holder.value, binding: "label" });
    return { ...local, place: { ...place, symbol: name } };
  };
  for (const symbol of symbols) {
    const info = symbol.function;
    if (info) symbol.function = { ...info, locals: info.locals.map(distinct) };
  }
  return [...symbols, ...aliases.values()];
}

/** Sections that cover what is unused in the regions with a `FILL` pattern. */
export function fillSections(memory: Memory, diagnostics: Diagnostics): Section[] {
  return memory.gaps(({ fill }) => fill !== undefined).map((gap, index) => {
    const { start, end, region: { fill: pattern = [], location } } = gap;
    // Words stay whole: a gap at an odd address starts with a high byte.
    const phase = start % 2;
    if (pattern.length > 2 && (phase + lengthOf(gap)) % pattern.length !== 0) {
      diagnostics.warning(`the FILL pattern is cut short at ${hex(end)}`, { location });
    }
    const section = blankSection(`.fill_${index}`, "romdata", lengthOf(gap));
    const data = section.data.map((_, offset) => pattern[(phase + offset) % pattern.length]);
    return { ...section, address: start, data };
  });
}
