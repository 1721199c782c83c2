/** MPASM's command line, which project files also hold. */

import type { AssembleOptions, ErrorLevel } from "../assembler/mod.ts";
import { InputError } from "../base/diagnostics.ts";
import type { CommandLine } from "./command_line.ts";

export const MPASM_OPTIONS = {
  part: {
    names: ["-p"],
    value: "PART",
    help: "the part, unless the source names it; 18cxx for any",
  },
  object: {
    names: ["-o"],
    joined: "+|-|FILE",
    help: "make an object for the linker, instead of a .hex",
  },
  listing: { names: ["-l"], joined: "+|-|FILE", help: "the listing (default: on, .lst)" },
  errors: { names: ["-e"], joined: "+|-|FILE", help: "the file of messages (default: on, .err)" },
  crossReference: {
    names: ["-x"],
    joined: "+|-|FILE",
    help: "the cross-reference (default: off, .xrf)",
  },
  hexFormat: { names: ["-a"], value: "FORMAT", help: "INHX32 (default), INHX8M or INHX8S" },
  caseSensitive: { names: ["-c"], signed: true, help: "tell upper from lower case (default: on)" },
  define: { names: ["-d"], value: "NAME[=TEXT]", help: "as #define; the text defaults to 1" },
  include: { names: ["-i"], value: "FOLDERS", help: "also look here for include files" },
  expandMacros: { names: ["-m"], signed: true, help: "list macro expansions (default: on)" },
  radix: { names: ["-r"], value: "RADIX", help: "HEX (default), DEC or OCT" },
  tabWidth: { names: ["-t"], value: "N", help: "tab width in the listing (default: 8)" },
  errorLevel: { names: ["-w"], value: "N", help: "0 everything, 1 no messages, 2 errors only" },
  extended: { names: ["-y", "--extended"], signed: true, help: "use the extended instruction set" },
  quiet: { names: ["-q", "-s"], signed: true, help: "accepted; success is always quiet" },
} as const;

export type MpasmOption = keyof typeof MPASM_OPTIONS;

const RADIXES = { HEX: 16, DEC: 10, OCT: 8 } as const;

/** The options that affect the code and the messages, as opposed to which files are written. */
export function assemblerSettings(
  line: CommandLine<MpasmOption>,
): Pick<
  AssembleOptions,
  "processor" | "extended" | "defines" | "caseSensitive" | "radix" | "errorLevel"
> {
  return {
    processor: line.get("part"),
    extended: line.has("extended") && line.get("extended") !== "-",
    defines: new Map(line.all("define").map(definition)),
    caseSensitive: line.get("caseSensitive") !== "-",
    radix: RADIXES[line.choice("radix", ["HEX", "DEC", "OCT"]) ?? "HEX"],
    errorLevel: line.integer("errorLevel", 0, 2) as ErrorLevel | undefined,
  };
}

function definition(text: string): [string, string] {
  const match = /^([^=\s]+)(?:=(.*))?$/.exec(text);
  if (!match) throw new InputError(`option -d takes NAME or NAME=TEXT, not '${text}'`);
  return [match[1], match[2] ?? "1"];
}
