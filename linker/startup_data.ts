/**
 * The sections that the linker makes for the start-up code: the software stack, the `.cinit` table,
 * and an image in program memory of each `idata` section.
 */

import {
  type ObjectFile,
  type ObjectSymbol,
  type Section,
  type SectionKind,
  wholeWords,
} from "../target/object.ts";
import type { Group } from "./groups.ts";
import type { LinkerScript } from "./script.ts";

export const STACK_SECTION = ".stack";
export const STACK_SYMBOL = "_stack";
export const CINIT_SECTION = ".cinit";
export const CINIT_SYMBOL = "_cinit";

const COUNT_SIZE = 2;
/** Source, destination and length, of 32 bits each. */
const ENTRY_SIZE = 12;

export interface StartupData {
  readonly object: ObjectFile;
  /** Each image, and the `idata` whose relocated bytes it must be given. */
  readonly images: ReadonlyMap<Section, Group>;
}

/** Without `initialized`, there is no `.cinit`. */
export function startupData(script: LinkerScript, initialized?: readonly Group[]): StartupData {
  const object = objectOf("the linker", []);
  const images = new Map<Section, Group>();
  const define = (name: string, section: Section): void => {
    object.sections.push(section);
    object.symbols.push({ name, section, value: 0, binding: "external" });
  };
  if (script.stack) define(STACK_SYMBOL, blankSection(STACK_SECTION, "udata", script.stack.size));
  if (!initialized) return { object, images };

  const size = COUNT_SIZE + ENTRY_SIZE * initialized.length;
  const table = blankSection(CINIT_SECTION, "romdata", size);
  define(CINIT_SYMBOL, table);
  const view = new DataView(table.data.buffer);
  view.setUint16(0, initialized.length, true);
  initialized.forEach((group, index) => {
    const image = blankSection(`${group.name}_i`, "romdata", wholeWords(group.size));
    object.sections.push(image);
    images.set(image, group);
    const entry = COUNT_SIZE + ENTRY_SIZE * index;
    storeAddress(table, entry, image);
    storeAddress(table, entry + 4, group.parts[0].section);
    view.setUint32(entry + 8, group.size, true);
  });
  return { object, images };
}

export function objectOf(name: string, sections: Section[]): ObjectFile {
  return { name, extended: false, linked: false, sections, symbols: [] };
}

export function blankSection(name: string, kind: SectionKind, size: number): Section {
  const data = new Uint8Array(kind === "udata" ? 0 : size);
  return { name, kind, access: false, overlay: false, size, data, relocations: [], lines: [] };
}

export function startOf(section: Section): ObjectSymbol {
  return { name: section.name, section, value: 0, binding: "label" };
}

function storeAddress(table: Section, offset: number, section: Section): void {
  const symbol = startOf(section);
  (["LOW", "HIGH", "UPPER"] as const).forEach((type, byte) => {
    table.relocations.push({ offset: offset + byte, type, symbol, addend: 0 });
  });
}
