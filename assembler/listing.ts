/** The listing, in MPASM's columns: address, code, line number and source. */

import { hexDigits } from "../base/hex_digits.ts";
import { isBuiltIn } from "../base/source.ts";
import type { ObjectFile } from "../target/object.ts";
import type { Line } from "./lines.ts";
import { type Fault, severityOf } from "./messages.ts";
import type { ListingOptions } from "./options.ts";
import type { AssemblySymbol } from "./symbols.ts";
import { knownNumber } from "./value.ts";

interface Row {
  readonly line: Line;
  readonly inMacro: boolean;
  readonly faults: Fault[];
  text: string;
  shown: boolean;
  address?: number;
  value?: number;
  cells: string[];
}

interface Settings {
  enabled: boolean;
  expandMacros: boolean;
  symbolTable: boolean;
  memoryMap: boolean;
}

const CODE_WIDTH = 14;

export class Listing {
  private readonly rows: Row[] = [];
  private readonly headings: string[] = [];
  private readonly settings: Settings;
  private tabWidth = 8;

  constructor({ expandMacros = true, tabWidth = 8 }: ListingOptions) {
    this.settings = { enabled: true, expandMacros, symbolTable: true, memoryMap: true };
    this.setTabWidth(tabWidth);
  }

  configure(changes: Partial<Settings>): void {
    Object.assign(this.settings, changes);
  }

  setTabWidth(width: number): void {
    this.tabWidth = Math.min(Math.max(width, 1), 32);
  }

  addHeading(text: string): void {
    this.headings.push(text);
  }

  /** Starts a row, which the `show` methods then fill in. */
  addLine(line: Line, inMacro: boolean): void {
    if (this.rows.at(-1)?.shown === false) this.rows.pop();
    const { enabled, expandMacros } = this.settings;
    const shown = enabled && (inMacro ? expandMacros : !isBuiltIn(line.file));
    this.rows.push({ line, inMacro, shown, text: line.text, faults: [], cells: [] });
  }

  private change(change: (row: Row) => unknown): void {
    const row = this.rows.at(-1);
    if (row) change(row);
  }

  addFault(fault: Fault): void {
    this.change((row) => {
      row.faults.push(fault);
      row.shown = true;
    });
  }

  showExpansion(code: string): void {
    this.change((row) => row.text = code + row.line.text.slice(row.line.code.length));
  }

  showAddress(address: number): void {
    this.change((row) => row.address ??= address);
  }

  showValue(value: number): void {
    this.change((row) => row.value ??= value);
  }

  showBytes(address: number, bytes: readonly number[], asWords: boolean): void {
    this.showAddress(address);
    this.change(({ cells }) => {
      for (let at = 0; at < bytes.length; at += asWords ? 2 : 1) {
        const high = asWords ? hexDigits(bytes[at + 1] & 0xFF, 2) : "";
        cells.push(high + hexDigits(bytes[at] & 0xFF, 2));
      }
    });
  }

  render(
    object: ObjectFile,
    symbols: readonly AssemblySymbol[],
    counts: Readonly<Record<"error" | "warning" | "message", number>>,
  ): string {
    const { symbolTable, memoryMap } = this.settings;
    return [
      ...this.headings,
      "LOC    OBJECT CODE     LINE SOURCE TEXT",
      "  VALUE",
      "",
      ...this.rows.filter(({ shown }) => shown).flatMap((row) => this.renderRow(row)),
      ...symbolTable ? ["", "SYMBOL TABLE", "", ...symbols.map(symbolRow)] : [],
      ...memoryMap ? ["", "SECTIONS", "", ...sectionRows(object)] : [],
      "",
      `Errors   : ${counts.error}`,
      `Warnings : ${counts.warning}`,
      `Messages : ${counts.message}`,
    ].map((line) => `${line.trimEnd()}\n`).join("");
  }

  private renderRow({ line, inMacro, faults, text, address, value, cells }: Row): string[] {
    const perRow = Math.floor((CODE_WIDTH + 1) / ((cells[0]?.length ?? 4) + 1));
    const code = (start: number): string => cells.slice(start, start + perRow).join(" ");
    const left = value !== undefined
      ? `  ${hexDigits(value >>> 0, 8)}`
      : `${address === undefined ? "" : hexDigits(address, 6)} ${code(0)}`;
    const number = inMacro ? "    M" : String(line.number).padStart(5, "0");
    const rows = faults.map(({ code, text }) => {
      const severity = severityOf(code);
      return `${severity[0].toUpperCase()}${severity.slice(1)}[${code}]: ${text}`;
    });
    rows.push(`${left.padEnd(CODE_WIDTH + 7)} ${number} ${this.withoutTabs(text)}`);
    for (let at = perRow; at < cells.length; at += perRow) rows.push(`       ${code(at)}`);
    return rows;
  }

  private withoutTabs(text: string): string {
    return text.split("\t").reduce((done, part) =>
      done + " ".repeat(this.tabWidth - done.length % this.tabWidth) + part
    );
  }
}

function symbolRow({ name, value }: AssemblySymbol): string {
  const number = knownNumber(value) ?? value.base!.offset + value.number;
  return `${name.padEnd(33)} ${hexDigits(number >>> 0, 8)}`;
}

function sectionRows({ sections }: ObjectFile): string[] {
  return sections.map(({ name, kind, address, size }) => {
    const start = address === undefined ? "" : hexDigits(address, 6);
    return `${name.padEnd(33)} ${kind.padEnd(8)} ${start.padEnd(6)} ${size} bytes`;
  });
}

/** For each symbol, the line that defines it and then the lines that use it. */
export function renderCrossReference(
  symbols: readonly AssemblySymbol[],
  uses: ReadonlyMap<string, ReadonlySet<Line>>,
): string {
  const where = ({ file, number }: Line): string => `${file.path}:${number}`;
  return symbols.map(({ name, kind, line }) => {
    const places = [`${where(line)}*`, ...[...uses.get(name) ?? []].map(where)];
    return `${name.padEnd(33)} ${kind.padEnd(9)} ${places.join(" ")}\n`;
  }).join("");
}
