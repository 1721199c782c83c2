/** The state of one pass over the source, and the services that every statement uses. */

import { InputError } from "../base/diagnostics.ts";
import type { SourceFile } from "../base/source.ts";
import { didYouMean } from "../base/suggest.ts";
import type { Device } from "../target/devices/device.ts";
import type { HexFormat } from "../target/hex.ts";
import type { AddressRange, RelocationType } from "../target/object.ts";
import { type Environment, evaluate } from "./expression.ts";
import { isName, type Line } from "./lines.ts";
import { Listing } from "./listing.ts";
import { Code, FatalFault, Fault, LIMITS } from "./messages.ts";
import type { AssembleOptions } from "./options.ts";
import { Output, type OutputSection } from "./output.ts";
import { isGenericPart, type Parts } from "./parts.ts";
import { Reporter } from "./reporter.ts";
import { Substitution, type SubstitutionHost } from "./substitution.ts";
import { type AssemblySymbol, type SymbolKind, SymbolTable } from "./symbols.ts";
import { numberOf, type Place, UNKNOWN, type Value } from "./value.ts";

/** A byte that `config`, `__config` or `__idlocs` has set. */
export interface SpecialByte {
  readonly value: number;
  readonly line: Line;
}

export class Pass implements Environment, SubstitutionHost {
  readonly symbols: SymbolTable;
  readonly reporter: Reporter;
  readonly listing?: Listing;
  readonly substitution: Substitution = new Substitution(this);
  readonly output = new Output();
  readonly includes = new Set<SourceFile>();
  /** Names declared `global`, and where. */
  readonly exported = new Map<string, Line>();
  /** The lines that use each symbol, if a cross-reference is wanted. */
  readonly uses?: Map<string, Set<Line>>;

  line: Line;
  /** The outermost macro call being expanded. */
  caller?: Line;
  radix: number;
  extended: boolean;
  /** Set once a processor is chosen. The generic one has no device. */
  processor?: { readonly device?: Device };
  hexFormat?: HexFormat;
  /** The next value of a `cblock`, and whether one is open. */
  readonly block: { next?: number; opened?: Line } = {};
  readonly specialBytes = new Map<number, SpecialByte>();
  /** The bits given to each setting by `config`. */
  readonly settings = new Map<string, number>();
  readonly ram: MemoryLimits = { bad: [] };
  readonly rom: MemoryLimits = { bad: [] };
  private characters = 0;

  constructor(
    readonly source: SourceFile,
    readonly options: AssembleOptions,
    readonly parts: Parts,
    earlier?: ReadonlyMap<string, AssemblySymbol>,
  ) {
    this.symbols = new SymbolTable(options.caseSensitive ?? true, earlier);
    this.reporter = new Reporter(options.errorLevel ?? 0);
    this.listing = options.listing && new Listing(options.listing);
    this.uses = options.onCrossReference && new Map();
    this.line = { file: source, number: 0, text: "", code: "" };
    this.radix = options.radix ?? 16;
    this.extended = options.extended ?? false;
    this.substitution.define("__PIC18_ASM", { text: "1" });
    for (const [name, text] of options.defines ?? []) this.substitution.define(name, { text });
  }

  get relocatable(): boolean {
    return this.options.mode === "relocatable";
  }

  /** Reports without abandoning the statement. */
  report(...details: ConstructorParameters<typeof Fault>): void {
    this.reportFault(new Fault(...details));
  }

  reportFault(fault: Fault, line = this.line): void {
    if (this.reporter.add({ fault, line, caller: this.caller })) this.listing?.addFault(fault);
  }

  /** Runs `action`; if it is abandoned, reports why and gives nothing. */
  attempt<Result>(action: () => Result): Result | undefined {
    try {
      return action();
    } catch (fault) {
      if (!(fault instanceof Fault) || fault instanceof FatalFault) throw fault;
      this.reportFault(fault);
      return undefined;
    }
  }

  spend(characters: number): void {
    this.characters += characters;
    if (this.characters <= LIMITS.characters) return;
    const text = `the source expands to more than the limit of ${LIMITS.characters} characters`;
    throw new FatalFault(Code.TooLarge, text);
  }

  fold(name: string): string {
    return this.symbols.fold(name);
  }

  /** A fault in the expression is reported here, so that its statement still takes its space. */
  evaluate(text: string): Value {
    return this.attempt(() => evaluate(text, this)) ?? UNKNOWN;
  }

  numberOf(text: string): number {
    return numberOf(this.evaluate(text));
  }

  symbolValue(name: string): Value {
    if (this.uses) {
      const unique = this.symbols.uniqueName(name);
      this.uses.set(unique, (this.uses.get(unique) ?? new Set<Line>()).add(this.line));
    }
    const value = this.symbols.valueOf(name);
    if (value && (value !== UNKNOWN || this.symbols.find(name))) return value;
    if (!value && (this.radix === 16 ? /^[\da-f]+h?$/i : /^[\da-f]+h$/i).test(name)) {
      this.report(Code.NotDefinedYet, `'${name}' is no symbol, so it is read as hexadecimal`, name);
      return { number: parseInt(name, 16) | 0 };
    }
    const text = value ? `the value of '${name}' is unknown here` : `'${name}' is not defined`;
    this.report(Code.Undefined, text, name, () => didYouMean(name, this.symbols.all.keys()));
    return UNKNOWN;
  }

  here(): Value {
    return this.valueAt(this.section(Code.LabelOutsideSection, "'$'").place());
  }

  define(name: string, kind: SymbolKind, value: Value, place?: Place): void {
    if (!isName(name)) throw new Fault(Code.IllegalLabel, `'${name}' cannot be a name`, name);
    this.symbols.define(name, kind, value, this.line, place);
  }

  defineLabel(name: string): void {
    const section = this.section(Code.LabelOutsideSection, `label '${name}'`);
    const place = section.place(this.symbols.uniqueName(name));
    this.listing?.showAddress(section.position);
    this.define(name, "label", this.valueAt(place), place);
  }

  private valueAt(place: Place): Value {
    return this.relocatable ? { number: 0, base: place } : { number: place.address! };
  }

  /** The current section, which `subject` needs. Absolute assembly starts at address 0. */
  section(code: number, subject: string): OutputSection {
    if (this.output.current) return this.output.current;
    if (!this.relocatable) return this.output.openAt(0, this.line);
    const hint = (): string => "open one first with 'code', 'udata' or 'idata'";
    throw new Fault(code, `${subject} is outside any section`, undefined, hint);
  }

  emit(section: OutputSection, bytes: readonly number[]): void {
    this.listing?.showBytes(section.position, bytes, section.wordAligned);
    this.output.append(section, bytes, this.line);
  }

  /** Leaves to the linker what lies `distance` bytes past the current position. */
  relocate(section: OutputSection, distance: number, type: RelocationType, value: Value): void {
    const { base, number: addend } = value;
    if (addend < -0x8000 || addend > 0x7FFF) {
      const text = `an object file cannot hold an offset of ${addend} from '${base!.name}'`;
      return this.report(Code.OutOfRange, text, base!.name);
    }
    section.relocations.push({ offset: section.offset + distance, type, base: base!, addend });
  }

  selectProcessor(name: string): void {
    const device = isGenericPart(name) ? undefined : this.parts.get(name);
    if (device instanceof InputError) {
      this.processor ??= {};
      const { text, hint } = device.diagnostic;
      throw new Fault(Code.UnknownProcessor, text, name, () => hint);
    }
    if (!this.processor) {
      this.processor = { device };
      if (device) this.define(`__${device.name}`, "constant", { number: 1 });
    } else if (device && device.name !== this.processor.device?.name) {
      const chosen = this.processor.device?.name ?? "generic";
      const code = this.options.processor ? Code.ProcessorSuperseded : Code.ProcessorRedefined;
      this.report(code, `the processor is already ${chosen}, and stays so`, name);
    }
    const chosen = this.processor.device;
    if (this.extended && chosen && !chosen.hasExtendedSet) {
      this.extended = false;
      throw new Fault(Code.NoExtendedSet, `the ${chosen.name} has no extended instruction set`);
    }
  }

  /** The chosen part, if it is not the generic one. Complains once if none is chosen. */
  device(): Device | undefined {
    if (!this.processor) {
      this.processor = {};
      const hint = (): string => "name it with 'list p=18f4550' or the option -p18f4550";
      this.report(Code.NoProcessor, "no processor has been chosen", undefined, hint);
    }
    return this.processor.device;
  }
}

/** What `__maxram` and `__badram`, or `__maxrom` and `__badrom`, have declared. */
export interface MemoryLimits {
  last?: number;
  bad: AddressRange[];
}

export function isBadAddress({ last, bad }: MemoryLimits, address: number): boolean {
  return address > (last ?? Infinity) ||
    bad.some(({ start, end }) => address >= start && address < end);
}
