/** Turns the last pass into an object file, checking what can be checked only at the end. */

import { hex, hexDigits } from "../base/hex_digits.ts";
import { PROGRAM_MEMORY_END } from "../target/memory_map.ts";
import type { ObjectFile, ObjectSymbol, Section } from "../target/object.ts";
import { Code, Fault } from "./messages.ts";
import { OutputSection } from "./output.ts";
import { isBadAddress, type Pass } from "./pass.ts";
import type { AssemblySymbol } from "./symbols.ts";
import { type Place, UNKNOWN } from "./value.ts";

export function buildObject(pass: Pass): ObjectFile {
  // In absolute assembly a section that only reserves space stands for no bytes.
  const outputs = [...pass.output.sections.values(), ...specialSections(pass)]
    .filter(({ filled }) => filled || pass.relocatable);
  checkPlacement(pass, outputs);
  const sections = new Map(outputs.map(({ header, size, bytes, lines }): [string, Section] => [
    header.name,
    { ...header, size, data: Uint8Array.from(bytes), relocations: [], lines },
  ]));

  const symbols = new Map<string, ObjectSymbol>();
  const symbolAt = (place: Place): ObjectSymbol => {
    const symbol = symbols.get(place.name) ?? describe(place, sections);
    symbols.set(place.name, symbol);
    return symbol;
  };
  for (const { place, line } of pass.symbols.all.values()) {
    if (place) symbolAt(place).path = line.file.path;
  }
  for (const [name, line] of pass.exported) {
    const place = exportedPlace(pass.symbols.all.get(name));
    if (place instanceof Fault) pass.reportFault(place, line);
    else if (place) symbolAt(place).binding = "external";
    else pass.reportFault(new Fault(Code.Undefined, `global '${name}' is not defined`, name), line);
  }
  for (const { header, relocations } of outputs) {
    sections.get(header.name)!.relocations = relocations.map(({ base, ...rest }) => ({
      ...rest,
      symbol: symbolAt(base),
    }));
  }
  // Naming a symbol `extern` is how a source asks for a library member, used or not.
  for (const { kind, value } of pass.symbols.all.values()) {
    if (kind === "external") symbolAt(value.base!);
  }
  return {
    name: pass.options.objectName,
    processor: pass.processor?.device?.processor,
    extended: pass.extended,
    linked: !pass.relocatable,
    sections: [...sections.values()],
    symbols: [...symbols.values()],
  };
}

function describe(place: Place, sections: ReadonlyMap<string, Section>): ObjectSymbol {
  const { name, offset, address } = place;
  const section = place.section === undefined ? undefined : sections.get(place.section);
  if (section) {
    return { name, section, value: offset, binding: section.kind === "code" ? "label" : "static" };
  }
  return address === undefined
    ? { name, section: "undefined", value: 0, binding: "external" }
    : { name, section: "absolute", value: address, binding: "static" };
}

/** Besides labels, a constant or an `equ` for an address in this file can be exported. */
function exportedPlace(symbol: AssemblySymbol | undefined): Place | Fault | undefined {
  if (!symbol) return undefined;
  const { name, kind, value, value: { number, base, part } } = symbol;
  if (value === UNKNOWN || !base) return { name, offset: 0, address: number };
  if (kind === "external") return undefined;
  if (base.section !== undefined && !part) return { ...base, name, offset: base.offset + number };
  return new Fault(Code.NotAnAddress, `global '${name}' is not an address in this file`, name);
}

/** A section for each configuration or ID byte, as MPASM makes them. */
function specialSections(pass: Pass): OutputSection[] {
  const owner = pass.options.objectName.replace(/.*[\\/]/, "");
  return [...pass.specialBytes].sort(([a], [b]) => a - b).map(([address, { value, line }]) => {
    const isIdLocation = address >> 20 === PROGRAM_MEMORY_END >> 20;
    const name = `.${isIdLocation ? "idlocs" : "config"}_${hexDigits(address, 6)}_${owner}`;
    const header = { name, kind: "romdata", address, access: false, overlay: false } as const;
    const section = new OutputSection(header, line, true);
    pass.output.append(section, [value], line);
    return section;
  });
}

function checkPlacement(pass: Pass, outputs: readonly OutputSection[]): void {
  const placed = outputs
    .filter(({ inProgramMemory, header, size }) =>
      inProgramMemory && header.address !== undefined && size > 0
    )
    .map((section) => ({ section, start: section.header.address! }))
    .sort((a, b) => a.start - b.start);
  const flashSize = pass.processor?.device?.flashSize ?? PROGRAM_MEMORY_END;
  let reached = 0;
  for (const { section, start } of placed) {
    const end = start + section.size;
    const complain = (code: number, text: string): void =>
      pass.reportFault(new Fault(code, text), section.opened);
    if (start < reached) complain(Code.Overwrite, `address ${hex(start)} is filled twice`);
    reached = Math.max(reached, end);
    if (start >= PROGRAM_MEMORY_END) continue;
    const lastValid = pass.rom.last ?? flashSize - 1;
    if (end - 1 > lastValid) {
      const text = `this reaches ${hex(end - 1)}, and program memory ends at ${hex(lastValid)}`;
      complain(Code.PastProgramMemory, text);
    } else if (
      isBadAddress(pass.rom, start) ||
      pass.rom.bad.some((range) => range.start >= start && range.start < end)
    ) {
      complain(Code.BadRom, "this covers addresses that '__badrom' excludes");
    }
  }
}
