/**
 * An image as MPASM source that assembles back to the same bytes. It needs no include file. Words
 * that an assembler would refuse, or would encode another way, are written as data.
 */

import { hex, hexDigits } from "../base/hex_digits.ts";
import { registersByAddress } from "./address_names.ts";
import { FORBIDDEN_MOVE_TARGETS } from "./core_registers.ts";
import type { Device } from "./devices/device.ts";
import { disassembleAt, type DisassemblyOptions, targetOf } from "./disassemble.ts";
import { decode, type DecodedInstruction, encode } from "./encoding.ts";
import { type Image, joinSegments, type Segment } from "./image.ts";
import {
  CONFIGURATION_START,
  EEPROM_START,
  ID_LOCATIONS_START,
  PROGRAM_MEMORY_END,
} from "./memory_map.ts";
import { isProgramSection, type ObjectFile } from "./object.ts";

export interface SourceOptions {
  readonly device?: Device;
  readonly extended: boolean;
  /** Names for program addresses, such as a .cof's functions. */
  readonly labels?: ReadonlyMap<number, string>;
}

/** An instruction, a word of data, or a byte whose word the image holds only half of. */
interface Item {
  readonly address: number;
  readonly words: readonly number[];
  readonly byte?: number;
  readonly instruction?: DecodedInstruction;
}

const OPERAND_WORDS = { W: 0, F: 1, ACCESS: 0, BANKED: 1, FAST: 1 };

/** A linked program's names for addresses in its code. Functions go before other labels. */
export function programLabels({ symbols }: ObjectFile): Map<number, string> {
  const labels = new Map<number, string>();
  for (const { name, section, value, function: info } of symbols) {
    if (typeof section === "string" || !isProgramSection(section)) continue;
    const address = (section.address ?? 0) + value;
    if (info || !labels.has(address)) labels.set(address, name);
  }
  return labels;
}

export function renderSource(image: Image, { device, labels, ...mode }: SourceOptions): string {
  // Assemblers allow the extended set only on a part that has it.
  const extended = mode.extended && !!device?.hasExtendedSet;
  const items = joinSegments(image).flatMap((segment) => itemsOf(segment, extended));
  const labelled = chooseLabels(items, labels);
  const registers = registersByAddress(device);
  const equates = new Map(Object.entries(OPERAND_WORDS));
  const data = (address: number): string | undefined => {
    const name = registers.get(address)?.name;
    if (name) equates.set(name, address);
    return name;
  };
  const names = { data, program: (address: number): string | undefined => labelled.get(address) };
  const options = { extended, names, accessSplit: device?.accessSplit };

  const body: string[] = [];
  let reached: number | undefined;
  for (const item of items) {
    const { address, words, byte } = item;
    if (byte !== undefined) {
      body.push("", ...loneByte(address, byte, device));
      continue;
    }
    if (address !== reached) body.push("", `  ORG     ${hex(address, 6)}`);
    if (labelled.has(address)) body.push(`${labelled.get(address)}:`);
    const bytes = words.map((word) => hexDigits(word, 4)).join(" ");
    body.push(`  ${textOf(item, options).padEnd(37)} ; ${hexDigits(address, 6)}  ${bytes}`);
    reached = address + 2 * words.length;
  }
  return [
    `  list ${extended ? "pe" : "p"}=${device?.name ?? "18CXX"}, r=dec`,
    "  errorlevel -219, -220, -302",
    "",
    ...[...equates].map(([name, value]) => `${name.padEnd(9)} equ ${hex(value)}`),
    ...body,
    "",
    "  end\n",
  ].join("\n");
}

/** Other assemblers place single bytes only in the part's special memories. */
function loneByte(address: number, byte: number, device: Device | undefined): string[] {
  const [at, value] = [hex(address, 6), hex(byte, 2)];
  const within = (start: number): boolean =>
    !!device?.regions.some((region) =>
      region.start === start && address >= start && address < region.end
    );
  const halfErased = address % 2 === 0 ? 0xFF00 | byte : byte << 8 | 0xFF;
  const elsewhere = within(ID_LOCATIONS_START)
    ? [`__idlocs ${at}, ${value}`]
    : within(CONFIGURATION_START) || within(EEPROM_START)
    ? [`ORG     ${at}`, `DB      ${value}`]
    : [`ORG     ${hex(address - address % 2, 6)}`, `DW      ${hex(halfErased, 4)}`];
  return [
    "#ifdef __PIC18_ASM",
    `  CODE_PACK ${at}`,
    `  DB      ${value}`,
    "#else",
    ...elsewhere.map((line) => `  ${line}`),
    "#endif",
  ];
}

function textOf({ address, words, instruction }: Item, options: DisassemblyOptions): string {
  if (!instruction) return `DW      ${hex(words[0], 4)}`;
  return disassembleAt((at) => words[(at - address) / 2], address, options).text;
}

function itemsOf({ address: start, data }: Segment, extended: boolean): Item[] {
  const wordAt = (offset: number): number | undefined =>
    offset + 1 < data.length ? data[offset] | data[offset + 1] << 8 : undefined;
  const items: Item[] = [];
  for (let offset = 0; offset < data.length;) {
    const address = start + offset;
    const [first, second] = [wordAt(offset), wordAt(offset + 2)];
    if (first === undefined || address % 2 !== 0) {
      items.push({ address, words: [], byte: data[offset++] });
      continue;
    }
    const decoded = address < PROGRAM_MEMORY_END ? decode(first, second ?? 0, extended) : undefined;
    const words = decoded ? encode(decoded.spec, decoded.operands) : [];
    const faithful = decoded && words.every((word, index) => word === [first, second][index]);
    const item = faithful && isAccepted(decoded, address)
      ? { address, words, instruction: decoded }
      : { address, words: [first] };
    items.push(item);
    offset += 2 * item.words.length;
  }
  return items;
}

function isAccepted({ spec, operands }: DecodedInstruction, address: number): boolean {
  return spec.operands.every(({ kind }, index) => {
    const value = operands[index];
    if (kind === "fsr") return value <= 2;
    if (kind === "target") return !FORBIDDEN_MOVE_TARGETS.includes(value);
    const target = address + 2 + 2 * value;
    return kind !== "relative" || target >= 0 && target < PROGRAM_MEMORY_END;
  });
}

/**
 * Labels each named address and each target of a branch, where an item starts. The address ends
 * every label, so that none can be a register, a directive or another label.
 */
function chooseLabels(
  items: readonly Item[],
  given: ReadonlyMap<number, string> = new Map(),
): Map<number, string> {
  const targets = new Set(
    items.map(({ instruction, address }) => instruction && targetOf(instruction, address)),
  );
  return new Map(
    items
      .filter(({ address, byte }) =>
        byte === undefined && (targets.has(address) || given.has(address))
      )
      .map(({ address }) => {
        const name = (given.get(address) ?? "L").replace(/\W|^\d/g, "_");
        return [address, `${name}_${hexDigits(address, 4)}`];
      }),
  );
}
