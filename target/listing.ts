/** A whole object, program or image as a listing: addresses, words, instructions, source lines. */

import { groupBy } from "../base/group_by.ts";
import { hex, hexDigits } from "../base/hex_digits.ts";
import { addressNames, withOffset } from "./address_names.ts";
import { CORE_REGISTERS } from "./core_registers.ts";
import type { Device } from "./devices/device.ts";
import { type AddressNames, disassembleAt, targetOf } from "./disassemble.ts";
import type { DecodedInstruction } from "./encoding.ts";
import { type Image, joinSegments } from "./image.ts";
import type { OperandKind } from "./instructions.ts";
import { PROGRAM_MEMORY_END } from "./memory_map.ts";
import {
  isProgramSection,
  type ObjectFile,
  type ObjectSymbol,
  type Relocation,
  type RelocationType,
  type Section,
} from "./object.ts";

export interface ListingOptions {
  readonly device?: Device;
  /** The text of a source line, if its file is at hand. */
  sourceLine?(path: string, line: number): string | undefined;
}

const DATA_ROW_BYTES = 8;
const MIN_ERASED_RUN = 8;
const TEXT_COLUMN = 19;

/** The operands that each relocation fills, and the operator that MPASM would write before it. */
const RELOCATED_OPERANDS: Partial<Record<RelocationType, readonly [OperandKind[], string?]>> = {
  CALL: [["absolute"]],
  GOTO: [["absolute"]],
  BRA: [["relative"]],
  CONDBRA: [["relative"]],
  F: [["file", "literal"]],
  FF1: [["source"]],
  FF2: [["target"]],
  LFSR1: [["literal"]],
  MOVLB: [["literal"]],
  BANKSEL: [["literal"]],
  LOW: [["file", "literal"], "low"],
  HIGH: [["literal"], "high"],
  UPPER: [["literal"], "upper"],
  SCNSZ_LOW: [["literal"], "scnsz_low"],
  SCNSZ_HIGH: [["literal"], "scnsz_high"],
  SCNSZ_UPPER: [["literal"], "scnsz_upper"],
  SCNEND_LOW: [["literal"], "scnend_low"],
  SCNEND_HIGH: [["literal"], "scnend_high"],
  SCNEND_UPPER: [["literal"], "scnend_upper"],
  SCNEND_LFSR1: [["literal"], "scnend"],
};

export function listObject(object: ObjectFile, options: ListingOptions = {}): string {
  const symbols = groupBy(object.symbols, ({ section }) => section);
  const shared = addressNames(options.device, object.symbols);
  const place = (section: Section): number =>
    (isProgramSection(section) ? 0 : 2 ** 25) + (section.address ?? 2 ** 24);
  return object.sections.filter(({ size }) => size > 0).sort((a, b) => place(a) - place(b))
    .map((section) => {
      const own = symbols.get(section) ?? [];
      const names = section.address === undefined
        ? { ...shared, program: addressNames(undefined, own, section).program }
        : shared;
      return new SectionLister(section, own, names, object.extended, options).list();
    }).join("\n");
}

/** An image does not tell code from data, so all of program memory is listed as code. */
export function listImage(image: Image, extended: boolean, options: ListingOptions = {}): string {
  const sections = joinSegments(image).map(({ address, data }): Section => ({
    name: "",
    kind: address < PROGRAM_MEMORY_END ? "code" : "romdata",
    address,
    access: false,
    overlay: false,
    size: data.length,
    data,
    relocations: [],
    lines: [],
  }));
  return listObject({ name: "", extended, linked: true, sections, symbols: [] }, options);
}

class SectionLister {
  private readonly rows: string[] = [];
  private readonly base: number;
  private readonly labels: ReadonlyMap<number, ObjectSymbol[]>;
  private readonly relocations: ReadonlyMap<number, Relocation[]>;
  private readonly configuration: ReadonlyMap<number, string>;
  /** Offsets that a branch leads to, where BSR is no longer known. */
  private readonly joins = new Set<number>();
  private bank: number | undefined;
  private afterSkip = false;

  constructor(
    private readonly section: Section,
    symbols: readonly ObjectSymbol[],
    private readonly names: AddressNames,
    private readonly extended: boolean,
    private readonly options: ListingOptions,
  ) {
    this.base = section.address ?? 0;
    this.labels = groupBy(symbols, ({ value }) => value);
    this.relocations = groupBy(section.relocations, ({ offset }) => offset);
    const bytes = isProgramSection(section) ? options.device?.configuration ?? [] : [];
    this.configuration = new Map(bytes.map(({ address, name }) => [address - this.base, name]));
  }

  list(): string {
    const { name, kind, size, address, access, overlay } = this.section;
    const attributes = `${kind}${access ? " access" : ""}${overlay ? " overlay" : ""}`;
    const extent = `${size} byte${size === 1 ? "" : "s"}` +
      (address === undefined ? "" : ` at ${hex(address, 6)}`);
    this.rows.push(name === "" ? `; ${extent}` : `; section ${name}: ${attributes}, ${extent}`);
    if (kind === "udata") this.listVariables();
    else this.listContents();
    // Names come from the file, and must not control the terminal.
    return this.rows.map((row) => `${row.replace(/(?!\t)\p{Cc}/gu, "?")}\n`).join("");
  }

  private listVariables(): void {
    for (const [offset, symbols] of [...this.labels].sort(([a], [b]) => a - b)) {
      this.addRow(offset, "", symbols.map(({ name }) => name).join(", "));
    }
  }

  private listContents(): void {
    const { kind, size, lines } = this.section;
    if (kind === "code") this.findJoins();
    let inCode = kind === "code";
    let nextLine = 0;
    for (let offset = 0; offset < size;) {
      for (const { name, type, function: info } of this.labels.get(offset) ?? []) {
        this.rows.push(`${name}:`);
        if (kind === "code") inCode = !type || type.kind === "function" || info !== undefined;
      }
      for (; lines[nextLine]?.offset <= offset; nextLine++) {
        const { path, line } = lines[nextLine];
        const text = this.options.sourceLine?.(path, line)?.trim() ?? "";
        this.rows.push(`; ${path.replace(/^.*[\\/]/, "")}:${line}  ${text}`.trimEnd());
      }
      const isWord = (this.base + offset) % 2 === 0 && offset + 1 < size &&
        !this.configuration.has(offset);
      offset += inCode && isWord
        ? this.listErased(offset) || this.listInstruction(offset)
        : this.listData(offset, inCode ? 1 : DATA_ROW_BYTES);
    }
  }

  private addRow(offset: number, words: string, text: string): void {
    this.rows.push(`${hexDigits(this.base + offset, 6)}  ${words}`.padEnd(TEXT_COLUMN) + text);
  }

  private readonly wordAt = (address: number): number | undefined => {
    const { data } = this.section;
    const offset = address - this.base;
    return offset + 1 < data.length ? data[offset] | data[offset + 1] << 8 : undefined;
  };

  private findJoins(): void {
    const { base, section, extended } = this;
    for (let address = base + base % 2; address < base + section.size; address += 2) {
      const { instruction } = disassembleAt(this.wordAt, address, { extended });
      const target = instruction && targetOf(instruction, address);
      if (target !== undefined) this.joins.add(target - base);
    }
  }

  private listErased(offset: number): number {
    let end = offset;
    const continues = (): boolean =>
      end === offset || !this.labels.has(end) && !this.configuration.has(end);
    while (this.wordAt(this.base + end) === 0xFFFF && continues()) end += 2;
    if (end - offset < MIN_ERASED_RUN) return 0;
    this.addRow(offset, "FFFF", `; erased up to ${hex(this.base + end - 1, 6)}`);
    return end - offset;
  }

  private listInstruction(offset: number): number {
    if (this.labels.has(offset) || this.joins.has(offset)) this.bank = undefined;
    const address = this.base + offset;
    const first = this.relocations.get(offset) ?? [];
    const second = this.relocations.get(offset + 2)?.filter(({ type }) => type === "FF2") ?? [];
    const { text, size, instruction } = disassembleAt(this.wordAt, address, {
      extended: this.extended,
      names: this.names,
      accessSplit: this.options.device?.accessSplit,
      bank: first.length === 0 ? this.bank : undefined,
      operandText: (kind) => relocatedOperand([...first, ...second], kind),
    });
    const words = [address, address + 2].slice(0, size / 2).map((at) =>
      hexDigits(this.wordAt(at)!, 4)
    );
    const stored = first.filter(({ type }) => type === "ALL");
    this.addRow(offset, words.join(" "), stored.length > 0 ? `DW      ${spell(stored[0])}` : text);
    const bankAwaitsLink = instruction?.spec.mnemonic === "MOVLB" &&
      first.length + second.length > 0;
    this.trackBank(bankAwaitsLink ? undefined : instruction);
    return size;
  }

  private trackBank(instruction: DecodedInstruction | undefined): void {
    const { spec, operands = [] } = instruction ?? {};
    const namesBsr = spec?.operands.some(({ kind }, index) =>
      kind === "target" && operands[index] === CORE_REGISTERS.BSR ||
      kind === "file" && operands[index] === (CORE_REGISTERS.BSR & 0xFF)
    );
    const goesOn = spec?.flow === "next" || spec?.flow === "skip" || spec?.flow === "branch" ||
      this.afterSkip && spec?.flow !== "call";
    if (spec?.mnemonic === "MOVLB") this.bank = this.afterSkip ? undefined : operands[0];
    else if (!goesOn || namesBsr) this.bank = undefined;
    this.afterSkip = spec?.flow === "skip";
  }

  private listData(offset: number, most: number): number {
    const { data } = this.section;
    const register = this.configuration.get(offset);
    let end = offset + 1;
    while (
      !register && end < Math.min(offset + most, data.length) && !this.labels.has(end) &&
      !this.configuration.has(end)
    ) end++;
    const bytes = [...data.subarray(offset, end)];
    const references = bytes.flatMap((_, index) => this.relocations.get(offset + index) ?? []);
    const characters = String.fromCharCode(...bytes).replace(/[^ -~]/g, ".");
    const comment = register ?? (references.map(spell).join(", ") || characters);
    const values = bytes.map((byte) => hex(byte, 2)).join(", ");
    this.addRow(offset, "", `DB      ${values.padEnd(6 * most - 2)}  ; ${comment}`);
    return bytes.length;
  }
}

function spell({ type, symbol, addend }: Relocation): string {
  const operator = RELOCATED_OPERANDS[type]?.[1];
  const target = withOffset(symbol.name, addend);
  return operator ? `${operator}(${target})` : target;
}

function relocatedOperand(
  relocations: readonly Relocation[],
  kind: OperandKind,
): string | undefined {
  const relocation = relocations.find(({ type }) => RELOCATED_OPERANDS[type]?.[0].includes(kind));
  return relocation && spell(relocation);
}
