/** Shares out every byte of flash and RAM among functions, objects and source files. */

import { groupBy } from "../../base/group_by.ts";
import { sizeOfType } from "../../target/debug_info.ts";
import { PROGRAM_MEMORY_END } from "../../target/memory_map.ts";
import {
  isProgramSection,
  lineAt,
  type ObjectFile,
  type ObjectSymbol,
  type Section,
} from "../../target/object.ts";

export interface SizeItem {
  /** Bytes that no symbol covers go by their section's name, in brackets. */
  readonly name: string;
  readonly kind: "function" | "constant" | "variable";
  readonly size: number;
  /** Absent in an object that is not linked. */
  readonly address?: number;
  readonly section: string;
  readonly file: string;
}

export interface FileSize {
  readonly file: string;
  readonly flash: number;
  readonly ram: number;
}

/** The items add up to the totals, and so do the files. Both are listed largest first. */
export interface SizeReport {
  readonly flash: number;
  readonly ram: number;
  readonly files: readonly FileSize[];
  readonly items: readonly SizeItem[];
}

const NO_FILE = "(no source file)";

const KINDS = {
  code: "function",
  romdata: "constant",
  udata: "variable",
  idata: "variable",
} as const;

/** Configuration, ID locations, EEPROM and registers are neither flash nor RAM here. */
export function sizeReport(objects: readonly ObjectFile[]): SizeReport {
  const items = objects.flatMap(({ sections, symbols }) => {
    const bySection = groupBy(symbols, ({ section }) => section);
    return sections.filter(isCounted).flatMap((section) =>
      itemsOf(section, bySection.get(section) ?? [])
    );
  }).sort((a, b) => b.size - a.size);
  const files = [...groupBy(items, ({ file }) => file)]
    .map(([file, own]) => ({ file, ...totals(own) }))
    .sort((a, b) => b.flash - a.flash || b.ram - a.ram);
  return { ...totals(items), files, items };
}

export function isInFlash({ kind }: SizeItem): boolean {
  return kind !== "variable";
}

function totalSize(items: readonly { size: number }[]): number {
  return items.reduce((sum, { size }) => sum + size, 0);
}

function totals(items: readonly SizeItem[]): { flash: number; ram: number } {
  const flash = totalSize(items.filter(isInFlash));
  return { flash, ram: totalSize(items) - flash };
}

function isCounted(section: Section): boolean {
  return isProgramSection(section)
    ? (section.address ?? 0) < PROGRAM_MEMORY_END
    : !/^SFR_(?:UN)?BANKED/.test(section.name);
}

/** A symbol of unknown size runs up to the next. Where symbols overlap, the first has the bytes. */
function itemsOf(section: Section, symbols: readonly ObjectSymbol[]): SizeItem[] {
  const items: SizeItem[] = [];
  let done = 0;
  const add = (end: number, symbol?: ObjectSymbol): void => {
    if (end <= done) return;
    const isTable = section.kind === "code" && symbol?.type && symbol.type.kind !== "function";
    items.push({
      name: symbol?.name ?? `(${section.name})`,
      kind: isTable ? "constant" : KINDS[section.kind],
      size: end - done,
      ...section.address === undefined ? {} : { address: section.address + done },
      section: section.name,
      file: symbol?.path ?? lineAt(section, done)?.path ?? NO_FILE,
    });
    done = end;
  };
  const ordered = symbols.filter(({ value }) => value >= 0 && value < section.size)
    .sort((a, b) => a.value - b.value || sizeOf(b) - sizeOf(a));
  ordered.forEach((symbol, index) => {
    add(symbol.value);
    const end = sizeOf(symbol) > 0 ? symbol.value + sizeOf(symbol) : ordered[index + 1]?.value;
    add(Math.min(end ?? section.size, section.size), symbol);
  });
  add(section.size);
  return items;
}

function sizeOf({ function: info, type }: ObjectSymbol): number {
  return info?.size ?? (type ? sizeOfType(type) : 0);
}
