/** Reads MPLINK's script language: one directive a line, numeric macros and conditionals. */

import { type Diagnostics, InputError } from "../base/diagnostics.ts";
import { hex } from "../base/hex_digits.ts";
import type { Location, SourceFile } from "../base/source.ts";
import { didYouMean } from "../base/suggest.ts";
import { lengthOf, overlap } from "../target/address_ranges.ts";
import type { Assignment, LinkerScript, Region, Space } from "./script.ts";

export interface ScriptOptions {
  /** Those of `/u`. */
  readonly macros?: ReadonlyMap<string, number>;
  /** Finds an `INCLUDE` file, given the `LKRPATH` folders so far. */
  include?(name: string, scriptPath: readonly string[], from: Location): SourceFile | undefined;
}

const MAX_LINES = 10_000;
const MAX_LINE_LENGTH = 4096;
const MAX_INCLUDE_DEPTH = 32;
const MAX_ERRORS = 20;
const ADDRESS_LIMITS: Readonly<Record<Space, number>> = { program: 0xFFFFFF, data: 0xFFFF };

const OPERATORS: Readonly<Record<string, (a: number, b: number) => number>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => Math.trunc(a / b),
};

/** Reads the scripts one after another, as one. */
export function parseScript(
  sources: readonly SourceFile[],
  options: ScriptOptions,
  diagnostics: Diagnostics,
): LinkerScript {
  const parser = new ScriptParser(options, diagnostics);
  for (const source of sources) parser.readFile(source);
  const { regions, assignments, stack, files, libraryPath } = parser;
  return { regions, assignments, stack, files, libraryPath };
}

/** `0x1F`, `31` or `.31`. Microchip's bootloader scripts double the prefix, as in `0x0x829`. */
export function parseScriptNumber(text: string): number | undefined {
  const match = /^(?:(?:0x)+([0-9a-f]+)|\.?(\d+))$/i.exec(text);
  if (!match) return undefined;
  return match[1] ? parseInt(match[1], 16) : parseInt(match[2], 10);
}

/** A mistake that spoils only its own line. */
class LineError extends InputError {}

type Attributes = ReadonlyMap<string, string>;

class ScriptParser {
  readonly regions: Region[] = [];
  readonly assignments: Assignment[] = [];
  readonly files: { name: string; location: Location }[] = [];
  readonly libraryPath: string[] = [];
  stack: LinkerScript["stack"];

  private readonly scriptPath: string[] = [];
  /** A macro that was computed from an undefined one has that one's name as its value. */
  private readonly macros: Map<string, number | string>;
  private readonly pathsRead = new Set<string>();
  private location!: Location;
  private depth = 0;
  private lineCount = 0;
  private errorCount = 0;

  private readonly directives: Readonly<Record<string, (rest: string) => void>> = {
    "LIBPATH": (rest) => this.libraryPath.push(...folders(rest)),
    "LKRPATH": (rest) => this.scriptPath.push(...folders(rest)),
    "FILES": (rest) =>
      this.files.push(...this.fileNames(rest).map((name) => ({ name, location: this.location }))),
    "INCLUDE": (rest) => this.fileNames(rest).forEach((name) => this.include(name)),
    "CODEPAGE": (rest) => this.region(rest, "program", false),
    "DATABANK": (rest) => this.region(rest, "data", false),
    "ACCESSBANK": (rest) => this.region(rest, "data", true),
    "SHAREBANK": (rest) => this.sharedRegion(rest),
    "SECTION": (rest) => this.assignment(rest),
    "STACK": (rest) => this.declareStack(rest),
    "#DEFINE": (rest) => this.define(rest),
    "ERROR": (rest) => {
      throw new InputError(rest || "the script stops here", { location: this.location });
    },
  };

  constructor(private readonly options: ScriptOptions, private readonly diagnostics: Diagnostics) {
    this.macros = new Map(options.macros);
  }

  readFile(file: SourceFile): void {
    if (this.pathsRead.has(file.path)) {
      const location = this.depth > 0 ? this.location : undefined;
      throw new InputError(`script '${file.path}' is read twice`, { location });
    }
    this.pathsRead.add(file.path);
    const open: Conditional[] = [];
    file.text.split("\n", MAX_LINES + 1).forEach((line, index) => {
      this.location = { file, line: index + 1, column: 0 };
      if (++this.lineCount > MAX_LINES) this.refuse(`${MAX_LINES} lines`);
      if (line.length > MAX_LINE_LENGTH) this.refuse(`${MAX_LINE_LENGTH} characters in a line`);
      try {
        this.readLine(withoutComment(line).trim(), open);
      } catch (error) {
        if (!(error instanceof LineError)) throw error;
        this.diagnostics.add(error.diagnostic);
        if (++this.errorCount >= MAX_ERRORS) this.refuse(`${MAX_ERRORS} errors`);
      }
    });
    if (open.length > 0) this.diagnostics.error("#IFDEF has no #FI", open[0]);
  }

  private fail(text: string, hint?: string): never {
    throw new LineError(text, { location: this.location, hint });
  }

  private refuse(limit: string): never {
    throw new InputError(`the script reaches the limit of ${limit}`, { location: this.location });
  }

  private readLine(line: string, open: Conditional[]): void {
    if (line === "") return;
    const word = /^\S+/.exec(line)![0];
    const [keyword, rest] = [word.toUpperCase(), line.slice(word.length).trim()];
    const innermost = open.at(-1);
    const active = !innermost || innermost.reached && innermost.holds;
    if (keyword === "#IFDEF") {
      open.push({ location: this.location, reached: active, holds: this.macros.has(rest) });
      if (!/^\w+$/.test(rest)) this.fail("#IFDEF takes one macro name");
    } else if (keyword === "#ELSE") {
      if (!innermost) this.fail("#ELSE has no #IFDEF");
      if (innermost.inElse) {
        const text = "this #IFDEF already has an #ELSE; what follows is skipped up to the #FI";
        this.diagnostics.warning(text, { location: this.location });
      }
      innermost.holds = !innermost.holds && !innermost.inElse;
      innermost.inElse = true;
    } else if (keyword === "#FI") {
      if (!open.pop()) this.fail("#FI has no #IFDEF");
    } else if (active && Object.hasOwn(this.directives, keyword)) {
      this.directives[keyword](rest);
    } else if (active) {
      const hint = keyword === "#ENDIF"
        ? "a conditional ends with #FI"
        : didYouMean(word, [...Object.keys(this.directives), "#IFDEF", "#ELSE", "#FI"]);
      this.fail(`unknown directive '${word.slice(0, 40)}'`, hint);
    }
  }

  private fileNames(text: string): string[] {
    const words = text.match(/"[^"]*"|\S+/g) ?? this.fail("a file name is missing");
    return words.map((word) => word.replaceAll('"', ""));
  }

  private include(name: string): void {
    const { location } = this;
    if (this.depth === MAX_INCLUDE_DEPTH) this.refuse(`${MAX_INCLUDE_DEPTH} nested includes`);
    const file = this.options.include?.(name, this.scriptPath, location) ??
      this.fail(`cannot find the script '${name}'`, "name its folder with LKRPATH or /k");
    this.depth++;
    this.readFile(file);
    this.depth--;
    this.location = location;
  }

  private define(text: string): void {
    const [, name, left, operator, right] =
      /^(\w+)\s+([\w.]+)(?:\s*([-+*/])\s*([\w.]+))?$/.exec(text) ??
        this.fail("#DEFINE takes a name, two operands and one of + - * /");
    if (this.macros.has(name)) this.fail(`macro '${name}' is already defined`);
    // The stock scripts compute with macros that only debug builds define.
    const [a, b] = [left, right ?? "0"].map((operand) => this.valueOf(operand));
    if (typeof a === "string" || typeof b === "string") {
      this.macros.set(name, typeof a === "string" ? a : b);
    } else {
      if (operator === "/" && b === 0) this.fail("division by zero");
      this.macros.set(name, OPERATORS[operator ?? "+"](a, b));
    }
  }

  private valueOf(text: string): number | string {
    return parseScriptNumber(text) ?? this.macros.get(text) ?? text;
  }

  private attributes(text: string, known: readonly string[]): Attributes {
    const attributes = new Map<string, string>();
    for (const [, word, value] of text.matchAll(/([^\s=]+|=)(?:\s*=\s*(\S*))?/g)) {
      const key = word.toUpperCase();
      if (!known.includes(key)) {
        this.fail(
          `unknown attribute '${word}'`,
          didYouMean(word, known) ?? `use ${known.join(", ")}`,
        );
      }
      if (attributes.has(key)) this.fail(`${key} is given twice`);
      if (key === "PROTECTED" && value !== undefined) this.fail("PROTECTED takes no value");
      if (key !== "PROTECTED" && !value) this.fail(`${key} needs '=' and a value`);
      attributes.set(key, value?.replaceAll('"', ""));
    }
    return attributes;
  }

  private text(attributes: Attributes, key: string): string {
    return attributes.get(key) ?? this.fail(`${key}= is missing`);
  }

  private number(attributes: Attributes, key: string, most: number): number {
    const value = this.valueOf(this.text(attributes, key));
    if (typeof value === "string") {
      this.fail(
        `'${value}' is neither a number nor a defined macro`,
        didYouMean(value, this.macros.keys()) ?? "a hexadecimal number starts with 0x",
      );
    }
    if (!(value >= 0 && value <= most)) {
      this.fail(`${key} must be from 0 to ${hex(most)}`);
    }
    return value;
  }

  private readRegion(text: string, space: Space, access: boolean): Region {
    const known = ["NAME", "START", "END", "PROTECTED", ...space === "program" ? ["FILL"] : []];
    const attributes = this.attributes(text, known);
    const name = this.text(attributes, "NAME");
    const [start, last] = ["START", "END"]
      .map((key) => this.number(attributes, key, ADDRESS_LIMITS[space]));
    if (last < start) this.fail(`region '${name}' ends before it starts`);
    const range = { start, end: last + 1 };
    const other = this.regions.find((other) => other.space === space && overlap(other, range));
    if (other) {
      this.fail(`region '${name}' overlaps '${other.name}' of line ${other.location.line}`);
    }
    const fill = attributes.has("FILL") ? this.fillPattern(attributes) : undefined;
    const { location } = this;
    return {
      name,
      ...range,
      space,
      access,
      protected: attributes.has("PROTECTED"),
      fill,
      location,
    };
  }

  private region(text: string, space: Space, access: boolean): void {
    const region = this.readRegion(text, space, access);
    const other = this.regions.find((other) => other.space === space && other.name === region.name);
    if (other) {
      this.fail(`region '${other.name}' is already declared in line ${other.location.line}`);
    }
    this.regions.push(region);
  }

  /** A repeated name shows the same memory at another address, so only the first takes sections. */
  private sharedRegion(text: string): void {
    const region = this.readRegion(text, "data", false);
    const first = this.regions.find(({ space, name }) => space === "data" && name === region.name);
    if (first && lengthOf(first) !== lengthOf(region)) {
      this.fail(`the parts of shared region '${region.name}' differ in length`);
    }
    this.regions.push(
      first ? { ...region, name: `${first.name} (mirror)`, protected: true } : region,
    );
  }

  /** One word, or several written as one hexadecimal number. */
  private fillPattern(attributes: Attributes): number[] {
    const digits = /^0x([0-9a-f]{5,})$/i.exec(this.text(attributes, "FILL"))?.[1];
    if (digits && digits.length % 4 !== 0) this.fail("FILL must be a whole number of 16-bit words");
    const words = digits?.match(/.{4}/g)?.map((word) => parseInt(word, 16)) ??
      [this.number(attributes, "FILL", 0xFFFF)];
    return words.flatMap((word) => [word & 0xFF, word >> 8]);
  }

  private regionName(attributes: Attributes, key: "ROM" | "RAM"): string {
    const name = this.text(attributes, key);
    const space = key === "ROM" ? "program" : "data";
    const names = this.regions.filter((region) => region.space === space).map(({ name }) => name);
    if (names.includes(name)) return name;
    if (this.regions.some((region) => region.name === name)) {
      this.fail(`region '${name}' is not ${space} memory, so ${key}= cannot name it`);
    }
    this.fail(`region '${name}' has not been declared`, didYouMean(name, names));
  }

  private assignment(text: string): void {
    const attributes = this.attributes(text, ["NAME", "ROM", "RAM"]);
    const section = this.text(attributes, "NAME");
    const inRom = attributes.has("ROM");
    if (inRom === attributes.has("RAM")) this.fail("SECTION takes one of ROM= and RAM=");
    const region = this.regionName(attributes, inRom ? "ROM" : "RAM");
    const earlier = this.assignments.find((other) => other.section === section);
    if (earlier && earlier.region !== region) {
      this.fail(`section '${section}' is already assigned to region '${earlier.region}'`);
    }
    const space = inRom ? "program" : "data";
    if (!earlier) this.assignments.push({ section, region, space, location: this.location });
  }

  private declareStack(text: string): void {
    if (this.stack) this.fail(`STACK is already given in line ${this.stack.location.line}`);
    const attributes = this.attributes(text, ["SIZE", "RAM"]);
    this.stack = {
      size: this.number(attributes, "SIZE", ADDRESS_LIMITS.data),
      region: attributes.has("RAM") ? this.regionName(attributes, "RAM") : undefined,
      location: this.location,
    };
  }
}

interface Conditional {
  readonly location: Location;
  /** The lines around it are being read. */
  readonly reached: boolean;
  holds: boolean;
  inElse?: boolean;
}

function withoutComment(line: string): string {
  return line.replace(/("[^"]*")|\/\/[^]*/g, "$1");
}

function folders(list: string): string[] {
  return list.split(";").map((folder) => folder.replaceAll('"', "").trim()).filter(Boolean);
}
