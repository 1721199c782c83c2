/**
 * Reads one part out of a family's data file.
 *
 * The file is a list of sections. Each starts with the parts that it applies to, in brackets, and
 * has one fact a line. Numbers are hexadecimal and ranges include their end.
 *
 *     access 60                          where the access bank splits
 *     region DATABANK gpr1 100-1FF       a region of the stock script, perhaps `PROTECTED`
 *     stack 100 gpr3                     size and region; `debug-stack` likewise
 *     unimplemented 800-F61 F9C-F9C      holes in data memory
 *     register F92 TRISA/DDRA - - B5/X5 B4 B3 B2 B1 B0 B<5:0>
 *                                        names, then bits 7 to 0, then multi-bit fields
 *     group FF6 TBLPTR 3                 registers read as one number of so many bytes
 *     config 300003 CONFIG2H 1F          a configuration byte and its default
 *     setting 300003 WDT 01 OFF=00 ON=01 its byte, name, mask and values
 *     constant _HS_OSC FA                an older name for `__CONFIG`
 *     peripherals ADC_V5                 a macro of pconfig.h
 *     pin CCP2 C1 CCP2MX B3              on RC1, or on RB3 if the setting's bit is clear
 *
 * A name in parentheses is known to C only. A bit whose name ends in its register's, such as
 * `CCP2_PORTB`, is spelled so in assembly and without that ending in C.
 */

import { lengthOf } from "../address_ranges.ts";
import { PROGRAM_MEMORY_END } from "../memory_map.ts";
import type { AddressRange } from "../object.ts";
import type {
  ConfigurationByte,
  ConfigurationSetting,
  Device,
  Pin,
  Register,
  RegisterField,
  ScriptRegion,
  Stack,
} from "./device.ts";

/** The words after the keyword of each line, by keyword. */
type Facts = Map<string, string[][]>;

export function parseFamily(text: string, name: string, processor: number): Device {
  const facts = factsOf(text, name);
  const all = (keyword: string): string[][] => facts.get(keyword) ?? [];
  const regions = all("region").map(parseRegion).sort(byKindAndAddress);
  const flash = regions.filter(({ kind, start }) =>
    kind === "CODEPAGE" && start < PROGRAM_MEMORY_END
  );
  const eeprom = regions.find((region) => region.name === "eedata");
  const configuration = parseConfiguration(all("config"), all("setting"));
  let registers: Map<string, Register> | undefined;
  return {
    name,
    processor,
    hasExtendedSet: all("setting").some((words) => words[1] === "XINST"),
    flashSize: flash[flash.length - 1].end,
    eepromSize: eeprom === undefined ? 0 : lengthOf(eeprom),
    ram: joinRanges(regions.filter((region) => region.kind !== "CODEPAGE" && !region.protected)),
    accessSplit: parseHex(all("access")[0][0]),
    // Most of the work, and not every command needs it.
    get registers(): Map<string, Register> {
      return registers ??= parseRegisters(all("register"), all("group"));
    },
    configuration,
    unimplementedRam: all("unimplemented").flat().map(parseRange),
    regions,
    stack: parseStack(all("stack")[0]),
    debugStack: parseStack(all("debug-stack")[0]),
    olderConstants: new Map(all("constant").map(([key, value]) => [key, parseHex(value)])),
    peripherals: all("peripherals").flat(),
    pins: new Map(all("pin").map(([signal, ...choices]) => [signal, parsePin(choices)])),
  };
}

function factsOf(text: string, part: string): Facts {
  const facts: Facts = new Map();
  for (const section of text.split("\n[").slice(1)) {
    const close = section.indexOf("]");
    if (!section.slice(0, close).split(" ").includes(part)) continue;
    for (const line of section.slice(close + 1).trim().split(/\r?\n/)) {
      const words = line.split(" ");
      const keyword = words.shift()!;
      if (!facts.has(keyword)) facts.set(keyword, []);
      facts.get(keyword)!.push(words);
    }
  }
  return facts;
}

function parseHex(digits: string): number {
  return parseInt(digits, 16);
}

function parseRange(text: string): AddressRange {
  const [first, last] = text.split("-");
  return { start: parseHex(first), end: parseHex(last) + 1 };
}

function parseRegion([kind, name, range, protection]: string[]): ScriptRegion {
  return {
    kind: kind as ScriptRegion["kind"],
    name,
    ...parseRange(range),
    protected: protection !== undefined,
  };
}

function byKindAndAddress(a: ScriptRegion, b: ScriptRegion): number {
  return Number(b.kind === "CODEPAGE") - Number(a.kind === "CODEPAGE") || a.start - b.start;
}

function joinRanges(sorted: readonly AddressRange[]): AddressRange[] {
  const joined: AddressRange[] = [];
  for (const { start, end } of sorted) {
    const last = joined.at(-1);
    if (last?.end === start) last.end = end;
    else joined.push({ start, end });
  }
  return joined;
}

function parseStack([size, region]: string[]): Stack {
  return { size: parseHex(size), region };
}

function parsePin([[port, bit], setting, ...rest]: string[]): Pin {
  const alternative = setting === undefined ? undefined : { setting, pin: parsePin(rest) };
  return { port, bit: Number(bit), alternative };
}

/** In order of address; at one address, single registers come before groups. */
function parseRegisters(singles: string[][], groups: string[][]): Map<string, Register> {
  const registers: Register[] = [];
  const add = (words: string[], size: number, fields: RegisterField[]): void => {
    const address = parseHex(words[0]);
    for (const spelling of words[1].split("/")) {
      const equate = spelling[0] === "(" ? undefined : spelling;
      registers.push({ name: equate ?? spelling.slice(1, -1), address, size, fields, equate });
    }
  };
  for (const words of singles) add(words, 1, parseFields(words));
  for (const words of groups) add(words, parseHex(words[2]), []);
  registers.sort((a, b) => a.address - b.address);
  const byName = new Map<string, Register>();
  for (const register of registers) byName.set(register.name, register);
  return byName;
}

function parseFields(words: string[]): RegisterField[] {
  const BIT_0 = 9;
  const fields: RegisterField[] = [];
  if (words.length <= BIT_0) return fields;
  const ending = `_${words[1].split("/", 1)[0]}`;
  for (let shift = 0; shift < 8; shift++) {
    if (words[BIT_0 - shift] === "-") continue;
    for (const spelling of words[BIT_0 - shift].split("/")) {
      const equate = spelling[0] === "(" ? undefined : spelling;
      const name = equate === undefined
        ? spelling.slice(1, -1)
        : equate.endsWith(ending)
        ? equate.slice(0, -ending.length)
        : equate;
      fields.push({ name, shift, width: 1, equate });
    }
  }
  for (let index = BIT_0 + 1; index < words.length; index++) {
    const [name, high, low] = words[index].split(/[<:>]/);
    fields.push({ name, shift: +low, width: +high - +low + 1, equate: undefined });
  }
  return fields;
}

function parseConfiguration(bytes: string[][], settings: string[][]): ConfigurationByte[] {
  return bytes.map(([address, name, initial]) => ({
    name,
    address: parseHex(address),
    initial: parseHex(initial),
    settings: settings.filter((words) => words[0] === address).map(parseSetting)
      .sort((a, b) => a.mask - b.mask),
  })).sort((a, b) => a.address - b.address);
}

function parseSetting([, name, mask, ...pairs]: string[]): ConfigurationSetting {
  const values = new Map<string, number>();
  for (const pair of pairs) {
    const [value, bits] = pair.split("=");
    values.set(value, parseHex(bits));
  }
  return { name, mask: parseHex(mask), values };
}
