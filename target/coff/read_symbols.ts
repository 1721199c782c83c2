/** Reads the symbol table, whose flat entries bracket files, functions and blocks. */

import type { DebugLocal, FunctionInfo } from "../debug_info.ts";
import type { ObjectSymbol, Section } from "../object.ts";
import * as coff from "./format.ts";
import type { CoffInput } from "./input.ts";
import { type Entry, TypeReader } from "./read_types.ts";

const { StorageClass, SectionNumber } = coff;

const BINDINGS: Readonly<Record<number, ObjectSymbol["binding"]>> = {
  [StorageClass.external]: "external",
  [StorageClass.externalDefinition]: "external",
  [StorageClass.static]: "static",
  [StorageClass.label]: "label",
};

/** The function between whose `.bf` and `.ef` the reader stands. */
interface OpenFunction {
  symbol: ObjectSymbol;
  info: FunctionInfo;
  /** Parameters come before the first block, which is the body. */
  blocks: { firstLine: number; lastLine: number }[];
}

export class SymbolReader {
  readonly symbols: ObjectSymbol[] = [];
  /** Source files by the index of their `.file` entry. */
  readonly paths = new Map<number, string>();
  private readonly entries = new Map<number, Entry>();
  private readonly byIndex = new Map<number, ObjectSymbol>();
  private readonly types: TypeReader;
  private readonly openFiles: string[] = [];
  private open: OpenFunction | undefined;

  constructor(
    private readonly input: CoffInput,
    version: coff.Version,
    { symbolTable, symbolCount }: coff.Values<typeof coff.FILE_HEADER>,
    private readonly sections: readonly Section[],
    private readonly linked: boolean,
  ) {
    for (let index = 0; index < symbolCount;) {
      const at = symbolTable + index * version.symbolSize;
      const fields = input.fields(at, version.symbol);
      const next = index + 1 + fields.auxCount;
      if (next > symbolCount) input.fail("a symbol runs past the end of the table", at);
      const aux = <L extends coff.Layout>(number: number, layout: L): coff.Values<L> | undefined =>
        number < fields.auxCount
          ? input.fields(at + (number + 1) * version.symbolSize, layout)
          : undefined;
      this.entries.set(index, { ...fields, name: input.nameAt(at), at, next, aux });
      index = next;
    }
    this.types = new TypeReader(version, this.entries);
    for (const [index, entry] of this.entries) this.read(index, entry);
    this.types.finish();
  }

  /** The symbol that a relocation names. Any entry with an address may serve. */
  target(index: number): ObjectSymbol | undefined {
    const entry = this.entries.get(index);
    if (!entry || entry.section === SectionNumber.debug) return undefined;
    return this.byIndex.get(index) ?? this.define(index, entry, "label");
  }

  private read(index: number, entry: Entry): void {
    switch (entry.class) {
      case StorageClass.file: {
        const aux = entry.aux(0, coff.FILE_AUX);
        const path = aux ? this.input.string(aux.name, entry.at) : entry.name;
        this.paths.set(index, path);
        this.openFiles.push(path);
        break;
      }
      case StorageClass.endOfFile:
        this.openFiles.pop();
        break;
      case StorageClass.function:
        this.readFunctionBracket(entry);
        break;
      case StorageClass.block:
        this.readBlockBracket(entry);
        break;
      case StorageClass.auto:
      case StorageClass.argument:
        this.addLocal(entry, { frameOffset: entry.value });
        break;
      default:
        if (entry.class in BINDINGS) this.readSymbol(index, entry);
    }
  }

  private readSymbol(index: number, entry: Entry): void {
    if (entry.section === SectionNumber.debug) return;
    // MPLINK keeps each object's references, which only repeat the definitions.
    if (this.linked && entry.section === SectionNumber.undefined) return;
    const local = entry.class === StorageClass.static ? this.open : undefined;
    const place = local && entry.aux(1, coff.PLACE_AUX);
    const holder = place && this.entries.get(place.symbol);
    if (holder) return this.addLocal(entry, { symbol: holder.name, offset: place.offset });
    const symbol = this.define(index, entry, BINDINGS[entry.class]);
    if (local) {
      // A local finds its storage by name, and other functions may use the same one.
      symbol.name = `${local.symbol.name}.${entry.name}`;
      this.addLocal(entry, { symbol: symbol.name, offset: 0 });
    }
  }

  private define(index: number, entry: Entry, binding: ObjectSymbol["binding"]): ObjectSymbol {
    const section = entry.section === SectionNumber.undefined
      ? "undefined"
      : entry.section === SectionNumber.absolute
      ? "absolute"
      : this.sections[entry.section - 1] ??
        this.input.fail(`symbol '${entry.name}' is in a section that does not exist`, entry.at);
    const value = entry.value - (typeof section === "string" ? 0 : section.address ?? 0);
    const symbol: ObjectSymbol = { name: entry.name, section, value, binding };
    const path = this.openFiles.at(-1);
    if (path !== undefined && section !== "undefined") symbol.path = path;
    const type = this.types.read(entry);
    if (type) symbol.type = type;
    if (this.entries.get(entry.next)?.name === ".bf") this.openFunction(symbol, entry);
    this.symbols.push(symbol);
    this.byIndex.set(index, symbol);
    return symbol;
  }

  private openFunction(symbol: ObjectSymbol, entry: Entry): void {
    const info: FunctionInfo = { size: entry.aux(0, coff.FUNCTION_AUX)?.size ?? 0, locals: [] };
    for (let number = 1; number < entry.auxCount; number++) {
      const level = coff.INTERRUPT_LEVELS[entry.aux(number, coff.CALL_AUX)!.interrupt];
      if (level) info.interrupt = level;
    }
    symbol.function = info;
    this.open = { symbol, info, blocks: [] };
  }

  private readFunctionBracket(entry: Entry): void {
    if (entry.name !== ".ef" || !this.open) return;
    const { symbol: { section, value }, info } = this.open;
    if (typeof section !== "string") {
      // C18 leaves the size out, and marks the function's last word.
      const size = info.size || entry.value + 2 - (section.address ?? 0) - value;
      info.size = Math.max(0, Math.min(size, section.size - value));
    }
    this.open = undefined;
  }

  private readBlockBracket(entry: Entry): void {
    const line = entry.aux(0, coff.SCOPE_AUX)?.line ?? 0;
    if (entry.name === ".bb") {
      this.open?.blocks.push({ firstLine: line, lastLine: line });
    } else {
      const block = this.open?.blocks.pop();
      if (block) block.lastLine = line;
    }
  }

  private addLocal(entry: Entry, place: DebugLocal["place"]): void {
    // Outside a function, these are the parameters of a prototype.
    if (!this.open) return;
    const { info, blocks } = this.open;
    const type = this.types.read(entry) ?? { kind: "void" };
    const local: DebugLocal = { name: entry.name, type, parameter: blocks.length === 0, place };
    if (blocks.length > 1) local.scope = blocks.at(-1);
    info.locals.push(local);
  }
}
