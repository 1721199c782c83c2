/**
 * Reads command lines by a table of options, as loosely as Microchip's tools do.
 *
 * A name with one dash may also start with `/`, ignores letter case, and takes its value joined,
 * after `=` or as the next word; the longest name that fits wins. A name with two dashes is exact.
 * `@FILE` stands for the words in that file, and every word after `--` is an operand.
 */

import { InputError } from "../base/diagnostics.ts";
import { decodeNarrow, decodeSource, locationIn, stringBytes } from "../base/source.ts";
import { didYouMean } from "../base/suggest.ts";
import type { FileSystem } from "./file_system.ts";

/** With none of `value`, `joined` and `signed`, the option is a plain flag. */
export interface OptionSpec {
  /** Such as `-fo` or `--jobs`. */
  readonly names: readonly string[];
  /** It needs a value, which the help calls this. */
  readonly value?: string;
  /** It may have a value, but only within the same word. */
  readonly joined?: string;
  /** It may end in `+` or `-`, which is then its value. */
  readonly signed?: boolean;
  /** Narrows the words that it matches. Of two options with one name, the first that matches wins. */
  readonly only?: (word: string, next: string | undefined) => boolean;
  /** Left out of the help if absent. */
  readonly help?: string;
}

export type OptionTable<Key extends string = string> = Readonly<Record<Key, OptionSpec>>;

export interface GivenOption<Key extends string> {
  readonly key: Key;
  /** Empty if it has none. */
  readonly value: string;
}

export class CommandLine<Key extends string> {
  constructor(
    readonly table: OptionTable<Key>,
    /** In the order given. */
    readonly options: readonly GivenOption<Key>[],
    readonly operands: readonly string[],
  ) {}

  has(key: Key): boolean {
    return this.options.some((option) => option.key === key);
  }

  /** The last value given. */
  get(key: Key): string | undefined {
    return this.all(key).at(-1);
  }

  all(key: Key): string[] {
    return this.options.filter((option) => option.key === key).map(({ value }) => value);
  }

  /** The last value, which must be a whole number, decimal or `0x` hexadecimal, within bounds. */
  integer(key: Key, least = 0, most = Number.MAX_SAFE_INTEGER): number | undefined {
    return this.integers(key, least, most).at(-1);
  }

  integers(key: Key, least = 0, most = Number.MAX_SAFE_INTEGER): number[] {
    return this.all(key).map((text) => {
      const value = text.trim() === "" ? NaN : Number(text);
      if (Number.isInteger(value) && value >= least && value <= most) return value;
      const limit = most === Number.MAX_SAFE_INTEGER ? "up" : `to ${most}`;
      throw this.badValue(key, text, `a whole number from ${least} ${limit}`);
    });
  }

  /** The last value, which must be one of `choices` in any letter case. */
  choice<Choice extends string>(key: Key, choices: readonly Choice[]): Choice | undefined {
    const text = this.get(key);
    const choice = choices.find((choice) => choice.toLowerCase() === text?.toLowerCase());
    if (text === undefined || choice !== undefined) return choice;
    throw this.badValue(key, text, `one of ${choices.join(", ")}`);
  }

  private badValue(key: Key, text: string, wanted: string): InputError {
    return new InputError(`option ${this.table[key].names[0]} takes ${wanted}, not '${text}'`);
  }
}

/** `files` serves `@FILE`, and tells an absolute path from an option that starts with `/`. */
export function parseCommandLine<Key extends string>(
  args: readonly string[],
  table: OptionTable<Key>,
  files?: FileSystem,
): CommandLine<Key> {
  const words = files ? expandResponseFiles(args, files, 0) : args;
  const options: GivenOption<Key>[] = [];
  const operands: string[] = [];
  for (let index = 0; index < words.length; index++) {
    const word = words[index];
    if (word === "--") {
      return new CommandLine(table, options, operands.concat(words.slice(index + 1)));
    }
    const match = /^[-/]./.test(word) && !isPath(word, files)
      ? findOption(word, words[index + 1], table)
      : undefined;
    if (!match) {
      if (/^-./.test(word)) throw unknownOption(word, table);
      if (word !== "") operands.push(unquoted(word));
      continue;
    }
    const { key, rest } = match;
    const value = table[key].value && rest === "" ? words[++index] : rest.replace(/^=/, "");
    if (value === undefined) {
      throw new InputError(`option ${word} needs a value (${table[key].value})`);
    }
    options.push({ key, value: unquoted(value) });
  }
  return new CommandLine(table, options, operands);
}

/** Makefiles for Cygwin pass quotes on to the program, and Windows then took them off. */
function unquoted(word: string): string {
  return /^"([^"]+)"$/.exec(word)?.[1] ?? word;
}

/** `/opt/x.c` is a path, because `/opt` is a folder; `/o/tmp/x.cof` is an option. */
function isPath(word: string, files: FileSystem | undefined): boolean {
  if (!files || !word.startsWith("/")) return false;
  const top = /^\/[^/]+(?=\/)/.exec(word)?.[0];
  return files.kind(word) === "file" ||
    top !== undefined && top.length > 2 && files.kind(top) === "folder";
}

function findOption<Key extends string>(
  word: string,
  next: string | undefined,
  table: OptionTable<Key>,
): { key: Key; rest: string } | undefined {
  const long = word.startsWith("--");
  const spelling = long ? word : `-${word.slice(1).toLowerCase()}`;
  let best: { key: Key; rest: string } | undefined;
  for (const [key, spec] of Object.entries<OptionSpec>(table) as [Key, OptionSpec][]) {
    if (spec.only && !spec.only(word, next)) continue;
    for (const name of spec.names) {
      if (name.startsWith("--") !== long || !spelling.startsWith(name.toLowerCase())) continue;
      const rest = word.slice(name.length);
      const fits = rest === "" || spec.signed && (rest === "+" || rest === "-") ||
        (spec.value ?? spec.joined) && (!long || rest.startsWith("="));
      if (fits && (!best || rest.length < best.rest.length)) best = { key, rest };
    }
  }
  return best;
}

function unknownOption(word: string, table: OptionTable): InputError {
  const names = Object.values(table).flatMap(({ names }) => names);
  return new InputError(`unknown option '${word}'`, {
    // Any two short options are a slip apart.
    hint: (word.length > 4 && didYouMean(word.split("=")[0], names)) || "--help lists the options",
  });
}

const MAX_RESPONSE_DEPTH = 8;
const MAX_WORDS = 100_000;

function expandResponseFiles(args: readonly string[], files: FileSystem, depth: number): string[] {
  let words: string[] = [];
  for (const arg of args) {
    if (!/^@./.test(arg)) {
      words.push(arg);
      continue;
    }
    const path = arg.slice(1);
    const refuse = (limit: string): InputError =>
      new InputError(`argument files ${limit}`, { location: locationIn(path) });
    if (depth === MAX_RESPONSE_DEPTH) throw refuse(`nest past the limit of ${depth} levels`);
    words = words.concat(
      expandResponseFiles(splitWords(decodeText(files.read(path))), files, depth + 1),
    );
    if (words.length > MAX_WORDS) throw refuse(`hold more than the limit of ${MAX_WORDS} words`);
  }
  return words;
}

/** A file of names and settings as characters, however an editor saved it. */
export function decodeText(bytes: Uint8Array): string {
  return decodeNarrow(stringBytes(decodeSource("", bytes).text));
}

/** Splits text into words as Windows does: quotes group, and a backslash escapes only a quote. */
export function splitWords(text: string): string[] {
  // A backslash before a closing quote is far more often the end of a folder's name.
  const word = /(?:\\"|[^\s"]|"(?:\\"(?!\s|$)|[^"\n])*"?)+/g;
  return Array.from(text.matchAll(word), ([spelled]) =>
    spelled.replace(/\\?"/g, (quote, at) => {
      if (quote === '"') return "";
      const closes = at + 2 === spelled.length && /(?:^|[^\\])"/.test(spelled);
      return closes ? "\\" : '"';
    }));
}
