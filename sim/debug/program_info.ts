/** The symbols and lines of a linked program, indexed only once something asks. */

import { groupBy } from "../../base/group_by.ts";
import type { DebugLocal } from "../../target/debug_info.ts";
import type { AddressRange, ObjectFile, ObjectSymbol, Section } from "../../target/object.ts";

export interface FunctionRange extends AddressRange {
  readonly name: string;
  readonly path?: string;
  readonly locals: readonly DebugLocal[];
  readonly symbol: ObjectSymbol;
}

/** A stretch of code that came from one line. */
export interface LineRange extends AddressRange {
  readonly path: string;
  readonly line: number;
}

export function symbolAddress({ section, value }: ObjectSymbol): number {
  return typeof section === "string" ? value : (section.address ?? 0) + value;
}

export function inProgramMemory({ section }: ObjectSymbol): boolean {
  return typeof section !== "string" && (section.kind === "code" || section.kind === "romdata");
}

function endOf(section: Section): number {
  return (section.address ?? 0) + section.size;
}

/** `ranges` are in order. */
function rangeAt<T extends AddressRange>(ranges: readonly T[], address: number): T | undefined {
  let low = 0;
  for (let high = ranges.length; low < high;) {
    const middle = low + high >> 1;
    if (ranges[middle].start <= address) low = middle + 1;
    else high = middle;
  }
  const range = ranges[low - 1];
  return range && address < range.end ? range : undefined;
}

export class ProgramInfo {
  private byName: Map<string, ObjectSymbol[]> | undefined;
  private functionRanges: FunctionRange[] | undefined;
  private lineRanges: LineRange[] | undefined;

  constructor(readonly program: ObjectFile | undefined) {}

  get symbols(): readonly ObjectSymbol[] {
    return this.program?.symbols ?? [];
  }

  /** Of several with the name, the one from the file at `path`, or else the external one. */
  symbol(name: string, path?: string): ObjectSymbol | undefined {
    this.byName ??= groupBy(
      this.symbols.filter(({ section }) => section !== "undefined"),
      ({ name }) => name,
    );
    const all = this.byName.get(name) ?? [];
    return all.find((symbol) => path !== undefined && symbol.path === path) ??
      all.find(({ binding }) => binding === "external") ?? all[0];
  }

  /** C functions, and outside them the stretch from each code label to the next. */
  get functions(): readonly FunctionRange[] {
    if (this.functionRanges) return this.functionRanges;
    // A function with no code of its own runs on into the next, whose name the code should have.
    const rank = (symbol: ObjectSymbol): number =>
      symbol.function?.size ? 0 : symbol.function ? 1 : symbol.binding === "external" ? 2 : 3;
    const starts = this.symbols
      .filter(({ section, name }) => (section as Section).kind === "code" && name[0] !== ".")
      .sort((a, b) => symbolAddress(a) - symbolAddress(b) || rank(a) - rank(b));
    const ranges: FunctionRange[] = [];
    for (const symbol of starts) {
      const start = symbolAddress(symbol);
      const last = ranges.at(-1);
      if (last && start < last.end) {
        if (start === last.start || last.symbol.function && !symbol.function) continue;
        last.end = start;
      }
      const { name, path, function: info } = symbol;
      const end = info?.size ? start + info.size : endOf(symbol.section as Section);
      if (end > start) ranges.push({ name, path, start, end, locals: info?.locals ?? [], symbol });
    }
    return this.functionRanges = ranges;
  }

  get lines(): readonly LineRange[] {
    return this.lineRanges ??= (this.program?.sections ?? [])
      .filter(({ kind }) => kind === "code")
      .flatMap((section) =>
        section.lines.toSorted((a, b) => a.offset - b.offset).map((entry, index, entries) => {
          const base = section.address ?? 0;
          const start = base + entry.offset;
          const next = base + (entries[index + 1]?.offset ?? section.size);
          // A helper with no lines of its own does not belong to the function before it.
          const owner = this.functionAt(start);
          const end = owner?.symbol.function ? Math.min(next, owner.end) : next;
          return { start, end, path: entry.path, line: entry.line };
        })
      )
      .filter(({ start, end, line }) => end > start && line > 0)
      .sort((a, b) => a.start - b.start);
  }

  functionAt(address: number): FunctionRange | undefined {
    return rangeAt(this.functions, address);
  }

  lineAt(address: number): LineRange | undefined {
    return rangeAt(this.lines, address);
  }

  /** Where the software stack lies, if the program has one. */
  get stack(): AddressRange | undefined {
    const section = this.program?.sections.find(({ name }) => name === ".stack");
    return section?.size ? { start: section.address ?? 0, end: endOf(section) } : undefined;
  }
}
