/** mplink's options, as `link` and project files give them. */

import { InputError } from "../base/diagnostics.ts";
import { parseScriptNumber } from "../linker/mod.ts";
import { HEX_FORMATS, type HexFormat } from "../target/hex.ts";
import type { CommandLine, OptionTable } from "./command_line.ts";
import type { Reservation } from "./link.ts";
import { splitPathList } from "./paths.ts";

export const MPLINK_OPTIONS = {
  part: { names: ["-p"], value: "PART", help: "the part; with no script named, use its own" },
  output: {
    names: ["-o"],
    value: "FILE",
    help: "the .cof (default a.out); the .hex takes its stem",
  },
  map: { names: ["-m"], value: "FILE", help: "write a map" },
  libraryPath: { names: ["-l"], value: "DIR;...", help: "search here for objects and libraries" },
  scriptPath: { names: ["-k"], value: "DIR;...", help: "search here for scripts" },
  hexFormat: { names: ["-a"], value: "FORMAT", help: "INHX32 (default), INHX8M or INHX8S" },
  macro: { names: ["-u"], value: "NAME[=N]", help: "define a macro for the script" },
  symbol: { names: ["-z"], value: "NAME=N", help: "define an absolute symbol" },
  reserve: { names: ["-r"], value: "ROM@LO:HI", help: "keep addresses free; also RAM@GPR:LO:HI" },
  strip: {
    names: ["-strip-section"],
    value: "NAME",
    help: "drop an unread .cinit; empty sections go anyway",
  },
  noHex: { names: ["-x"], help: "write no .hex" },
  noListing: { names: ["-w", "-d"], help: "write no .lst" },
  listingOnly: { names: ["-i"], help: "accepted; the obsolete .cod is never written" },
  pageLength: {
    names: ["-n"],
    value: "LINES",
    help: "lines on a page of the .lst; 0 for no pages",
  },
  stackReport: { names: ["-g"], help: "report the worst-case depth of the stacks" },
  quiet: { names: ["-q"], help: "print only errors" },
  verbose: { names: ["-v"], help: "also print where each section went" },
  noWholeProgram: { names: ["--no-whole-program"], help: "link each object's code as it is" },
  json: { names: ["--json"], help: "print the use of memory as JSON" },
} as const satisfies OptionTable;

export type MplinkOption = keyof typeof MPLINK_OPTIONS;

export interface LinkSettings {
  readonly part?: string;
  readonly libraryPath: readonly string[];
  readonly scriptPath: readonly string[];
  readonly macros: ReadonlyMap<string, number>;
  readonly symbols: ReadonlyMap<string, number>;
  readonly stripSections: readonly string[];
  readonly reserved: readonly Reservation[];
  readonly wholeProgram: boolean;
  readonly hexFormat: HexFormat;
}

export function linkSettings(line: CommandLine<MplinkOption>): LinkSettings {
  return {
    part: line.get("part"),
    libraryPath: line.all("libraryPath").flatMap(splitPathList),
    scriptPath: line.all("scriptPath").flatMap(splitPathList),
    macros: new Map(line.all("macro").map((text) => definition("-u", text))),
    symbols: new Map(line.all("symbol").map((text) => definition("-z", text))),
    stripSections: line.all("strip"),
    reserved: line.all("reserve").map(reservation),
    wholeProgram: !line.has("noWholeProgram"),
    hexFormat: line.choice("hexFormat", HEX_FORMATS) ?? "INHX32",
  };
}

function definition(option: string, text: string): [string, number] {
  const [, name, digits] = /^([^=]+)(?:=(.*))?$/.exec(text) ?? [];
  const value = parseScriptNumber(digits || "0");
  if (name !== undefined && value !== undefined) return [name, value];
  throw new InputError(`option ${option} takes NAME=NUMBER, not '${text}'`);
}

function reservation(text: string): Reservation {
  const [, rom, low, high] = /^(?:(ROM@)|RAM@(?:[A-Z]+:)?)(\w+):(\w+)$/i.exec(text) ?? [];
  const [start, last] = [low, high].map((digits) => parseScriptNumber(digits ?? ""));
  if (start === undefined || last === undefined || last < start) {
    throw new InputError(`option -r takes ROM@LOW:HIGH or RAM@GPR:LOW:HIGH, not '${text}'`);
  }
  return { space: rom ? "program" : "data", range: { start, end: last + 1 } };
}
