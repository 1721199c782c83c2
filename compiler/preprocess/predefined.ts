/** The macros that exist before the first line of a source. */

import { byteString, type SourceFile } from "../../base/source.ts";
import type { CompileOptions } from "../options.ts";
import { escapeQuotes } from "./expander.ts";
import { makeToken, type PpToken } from "./lexer.ts";

/** A `-D`, or with no text a `-U`. The name may carry a parameter list. */
export type MacroSetting = readonly [name: string, text: string | undefined];

export const COMPUTED_MACROS: Readonly<Record<string, (use: PpToken) => PpToken>> = {
  __LINE__: ({ location, spaced }) => makeToken("number", `${location.line}`, location, spaced),
  __FILE__: ({ location, spaced }) =>
    makeToken("string", `"${escapeQuotes(utf8(location.file.path))}"`, location, spaced),
};

/** The compiler's and the command line's definitions, as directives to be read first. */
export function prelude(
  target: CompileOptions,
  settings: readonly MacroSetting[],
  time: Date,
): SourceFile {
  const flags = [
    "__STDC__",
    "__18CXX",
    target.device && `__${target.device.name}`,
    target.largeModel ? "__LARGE__" : "__SMALL__",
    target.extended ? "__EXTENDED18__" : "__TRADITIONAL18__",
    target.unsignedChar && "__CHAR_UNSIGNED__",
    target.iso && "__PIC18_ISO__",
  ];
  const [, month, day, year, clock] = time.toString().split(" ");
  const lines = [
    ...flags.filter(Boolean).map((name) => `#define ${name} 1`),
    `#define __DATE__ "${month} ${day.replace(/^0/, " ")} ${year}"`,
    `#define __TIME__ "${clock}"`,
    ...settings.map(([name, text]) =>
      text === undefined ? `#undef ${name}` : `#define ${name} ${text}`
    ),
  ];
  // The comment keeps a value that ends in a backslash from swallowing the next line.
  const text = lines.map((line) => utf8(line).replace(/\n/g, " ").replace(/\\$/, "\\/**/"));
  return { path: "<command line>", text: text.join("\n") };
}

function utf8(text: string): string {
  return byteString(new TextEncoder().encode(text));
}
