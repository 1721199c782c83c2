/** The map file, in MPLINK's columns so that scripts written for those still read it. */

import { VERSION } from "../base/version.ts";
import { totalLength } from "../target/address_ranges.ts";
import type { ObjectFile, ObjectSymbol, Section } from "../target/object.ts";
import { usedRanges } from "./memory_use.ts";
import { type LinkerScript, spaceOf } from "./script.ts";

const RULE = "-".repeat(9);
const TITLE_INDENT = " ".repeat(30);

type Placed = Pick<Section, "name"> & { address: number; space: string };

export function renderMap(program: ObjectFile, script: LinkerScript): string {
  const symbols = program.symbols.flatMap(symbolRow);
  return [
    // MPLINK's date is left out, so that builds repeat.
    [`pic18 ${VERSION}, Linker`, "Linker Map File", "", ...sectionTable(program)],
    usageTable(program, script),
    symbolTable("Name", symbols.toSorted((a, b) => bySpace(a, b) || byName(a, b))),
    symbolTable("Address", symbols.toSorted(byAddress)),
  ].map((lines) => `${lines.join("\n")}\n`).join("\n\n\n");
}

/** The map's first table. */
export function renderSections(program: ObjectFile): string {
  return sectionTable(program).join("\n");
}

function number(value: number): string {
  return `0x${value.toString(16).padStart(6, "0")}`;
}

function row(first: string, ...rest: string[]): string {
  return first.padStart(25) + rest.map((cell) => ` ${cell.padStart(10)}`).join("");
}

function bySpace(a: Placed, b: Placed): number {
  return Number(a.space === "data") - Number(b.space === "data");
}

function byName(a: Placed, b: Placed): number {
  return a.name < b.name ? -1 : Number(a.name > b.name);
}

function byAddress(a: Placed, b: Placed): number {
  return bySpace(a, b) || a.address - b.address;
}

function sectionTable({ sections }: ObjectFile): string[] {
  return [
    `${TITLE_INDENT}   Section Info`,
    row("Section", "Type", "Address", "Location", "Size(Bytes)"),
    row(RULE, RULE, RULE, RULE, RULE),
    ...sections.map((section) => ({
      ...section,
      address: section.address!,
      space: spaceOf(section),
    }))
      .sort(byAddress)
      .map(({ name, kind, address, space, size }) =>
        row(name, kind, number(address), space, number(size))
      ),
  ];
}

function usageTable(program: ObjectFile, script: LinkerScript): string[] {
  const runs = usedRanges(program, "program");
  const used = totalLength(runs);
  const total = totalLength(script.regions.filter(({ space }) => space === "program"));
  const percent = Math.floor(100 * used / Math.max(total, 1));
  const pair = (start: string, end: string): string => start.padStart(36) + end.padStart(12);
  return [
    `${TITLE_INDENT}Program Memory Usage`,
    pair("Start", "End"),
    pair(RULE, RULE),
    ...runs.map(({ start, end }) => pair(number(start), number(end - 1))),
    `${String(used).padStart(15)} out of ${total} program addresses used, ` +
    `program memory utilization is ${percent}%`,
  ];
}

function symbolRow(
  { name, section, value, binding, path }: ObjectSymbol,
): (Placed & { text: string })[] {
  if (typeof section === "string") return [];
  const [address, space] = [section.address! + value, spaceOf(section)];
  const cells = row(name, number(address), space, binding === "external" ? "extern" : "static");
  return [{ name, address, space, text: path === undefined ? cells : `${cells} ${path}` }];
}

function symbolTable(order: string, rows: readonly { text: string }[]): string[] {
  return [
    `${TITLE_INDENT}Symbols - Sorted by ${order}`,
    `${row("Name", "Address", "Location", "Storage")} File`,
    `${row(RULE, RULE, RULE, RULE)} ${RULE}`,
    ...rows.map(({ text }) => text),
  ];
}
