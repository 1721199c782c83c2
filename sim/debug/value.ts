/** Typed values in the simulated part's memory: loading, storing and printing them. */

import { InputError } from "../../base/diagnostics.ts";
import { hex } from "../../base/hex_digits.ts";
import { type DebugMember, type DebugType, sizeOfType } from "../../target/debug_info.ts";
import type { Register } from "../../target/devices/device.ts";
import type { Cpu } from "../core/cpu.ts";
import { DATA_SIZE } from "../core/data_memory.ts";
import type { ProgramInfo } from "./program_info.ts";

export interface Place {
  readonly space: "ram" | "rom";
  readonly address: number;
  readonly bits?: DebugMember["bits"];
}

/** Something in memory, or a plain number. */
export type Value =
  | { readonly type: DebugType; readonly place: Place; readonly register?: Register }
  | { readonly type: DebugType; readonly place?: undefined; readonly number: number };

export type StoredValue = Extract<Value, { place: Place }>;

export function unsigned(size: number): DebugType {
  return { kind: "integer", size, signed: false };
}

/** Whatever has no size in C counts as a byte, so that pointers to it can be followed. */
export function sizeOf(type: DebugType): number {
  return sizeOfType(type) || 1;
}

export function memberOf({ place }: StoredValue, { type, offset, bits }: DebugMember): StoredValue {
  return { type, place: { space: place.space, address: place.address + offset, bits } };
}

export function elementOf({ space, address }: Place, type: DebugType, index: number): StoredValue {
  return { type, place: { space, address: address + index * sizeOf(type) } };
}

export function loadBytes(cpu: Cpu, place: Place, size: number): Uint8Array {
  checkRange(place, size);
  return Uint8Array.from(
    { length: size },
    (_, offset) =>
      place.space === "rom"
        ? cpu.flash.read(place.address + offset)
        : cpu.memory.peek(place.address + offset),
  );
}

/** Stores the high byte first, as the buffered 16-bit registers need. */
export function storeBytes(cpu: Cpu, place: Place, bytes: ArrayLike<number>): void {
  checkRange(place, bytes.length);
  for (let offset = bytes.length - 1; offset >= 0; offset--) {
    if (place.space === "rom") cpu.flash.write(place.address + offset, bytes[offset] & 0xFF);
    else cpu.memory.writeFromOutside(place.address + offset, bytes[offset] & 0xFF);
  }
}

function checkRange({ space, address }: Place, size: number): void {
  const limit = space === "ram" ? DATA_SIZE : 1 << 24;
  if (!Number.isInteger(address) || address < 0 || address + size > limit) {
    throw new InputError(`${hex(address, 3)} is outside the ${space} address space`);
  }
}

function scalarSize({ type, place: { bits } }: StoredValue): number {
  if (type.kind === "struct" || type.kind === "union" || type.kind === "array") {
    throw new InputError(`${type.kind === "array" ? "an" : "a"} ${type.kind} is not a number`);
  }
  return bits ? Math.ceil((bits.shift + bits.width) / 8) : sizeOf(type);
}

function joinBytes(bytes: Uint8Array): number {
  return bytes.reduceRight((sum, byte) => sum * 256 + byte, 0);
}

/** An array or function gives its address, as in C. */
export function load(cpu: Cpu, value: Value): number {
  if (!value.place) return value.number;
  const { type, place } = value;
  if (type.kind === "array" || type.kind === "function") return place.address;
  const bytes = loadBytes(cpu, place, scalarSize(value));
  if (type.kind === "float") return new DataView(bytes.buffer).getFloat32(0, true);
  const { shift, width } = place.bits ?? { shift: 0, width: 8 * bytes.length };
  const number = Math.floor(joinBytes(bytes) / 2 ** shift) % 2 ** width;
  const negative = type.kind === "integer" && type.signed && number >= 2 ** (width - 1);
  return negative ? number - 2 ** width : number;
}

export function store(cpu: Cpu, value: StoredValue, number: number): void {
  const { type, place } = value;
  const view = new DataView(new ArrayBuffer(8));
  const size = scalarSize(value);
  if (type.kind === "float") view.setFloat32(0, number, true);
  else if (place.bits) {
    const mask = 2 ** place.bits.width - 1 << place.bits.shift;
    const others = joinBytes(loadBytes(cpu, place, size)) & ~mask;
    view.setInt32(0, others | number << place.bits.shift & mask, true);
  } else view.setInt32(0, number, true);
  storeBytes(cpu, place, new Uint8Array(view.buffer).subarray(0, size));
}

/** gdb's letters for hexadecimal, decimal, unsigned, binary and character. */
export type Format = "x" | "d" | "u" | "t" | "c";

/** Past these, the rest of an array, string or nest of records is `...`. */
const MAX_ELEMENTS = 200;
const MAX_DEPTH = 8;

const ESCAPES: Readonly<Record<string, string>> = {
  "\0": "\\0",
  "\t": "\\t",
  "\n": "\\n",
  "\r": "\\r",
  "\\": "\\\\",
};

function quoted(bytes: Iterable<number>, quote: string): string {
  const text = Array.from(bytes, (byte) => {
    const character = String.fromCharCode(byte);
    if (character === quote) return `\\${quote}`;
    const printable = byte >= 0x20 && byte < 0x7F;
    return ESCAPES[character] ?? (printable ? character : `\\${byte.toString(8).padStart(3, "0")}`);
  });
  return quote + text.join("") + quote;
}

function isText(byte: number): boolean {
  return byte >= 0x20 && byte < 0x7F || byte === 9 || byte === 10 || byte === 13;
}

function isCharacter(type: DebugType): boolean {
  return type.kind === "integer" && type.size === 1;
}

export class ValuePrinter {
  constructor(
    private readonly cpu: Cpu,
    private readonly info: ProgramInfo,
    private readonly format?: Format,
  ) {}

  print(value: Value, depth = 0): string {
    const { type } = value;
    if (value.place && depth > MAX_DEPTH) return "...";
    if (value.place && (type.kind === "struct" || type.kind === "union")) {
      const members = type.members.map((member) =>
        `${member.name} = ${this.print(memberOf(value, member), depth + 1)}`
      );
      return `{${members.join(", ")}}`;
    }
    if (value.place && type.kind === "array") return this.array(value.place, type, depth);
    const number = load(this.cpu, value);
    if (this.format) return this.formatted(Math.trunc(number), value);
    if (value.place && value.register) return registerText(value.register, number);
    if (type.kind === "pointer") return this.pointer(number, type);
    if (type.kind === "function") return this.codeAddress(number);
    if (type.kind === "float") return String(shortestFloat(number));
    const character = isCharacter(type) && !value.place?.bits && isText(number);
    return character ? `${number} ${quoted([number], "'")}` : String(number);
  }

  private formatted(number: number, { type, place }: Value): string {
    const width = place?.bits?.width ?? 8 * Math.min(4, sizeOf(type));
    const bits = number < 0 ? number + 2 ** width : number;
    if (this.format === "x") return hex(bits);
    if (this.format === "t") return bits.toString(2);
    if (this.format === "c") return `${number} ${quoted([number & 0xFF], "'")}`;
    return String(this.format === "u" ? bits : number);
  }

  private array(place: Place, type: Extract<DebugType, { kind: "array" }>, depth: number): string {
    const length = Math.min(type.length, MAX_ELEMENTS);
    const more = length < type.length ? "..." : "";
    if (isCharacter(type.element) && !this.format) {
      const bytes = loadBytes(this.cpu, place, length);
      const end = bytes.findLastIndex((byte) => byte !== 0) + 1;
      if (end > 0 && bytes.subarray(0, end).every(isText)) {
        return quoted(bytes.subarray(0, end), '"') + more;
      }
      const signed = type.element.kind === "integer" && type.element.signed;
      return `{${(signed ? new Int8Array(bytes.buffer) : bytes).join(", ")}${more}}`;
    }
    const elements = Array.from(
      { length },
      (_, index) => this.print(elementOf(place, type.element, index), depth + 1),
    );
    return `{${elements.join(", ")}${more}}`;
  }

  private pointer(address: number, type: Extract<DebugType, { kind: "pointer" }>): string {
    if (address === 0) return "0x0";
    if (type.target.kind === "function") return this.codeAddress(address);
    const room = type.space === "ram" ? DATA_SIZE - address : MAX_ELEMENTS;
    if (!isCharacter(type.target) || room <= 0) return hex(address);
    const place = { space: type.space, address };
    const bytes = loadBytes(this.cpu, place, Math.min(room, MAX_ELEMENTS));
    const end = bytes.findIndex((byte) => !isText(byte));
    if (end >= 0 && bytes[end] !== 0) return hex(address);
    return `${hex(address)} ${quoted(end < 0 ? bytes : bytes.subarray(0, end), '"')}`;
  }

  private codeAddress(address: number): string {
    const owner = this.info.functionAt(address);
    if (!owner) return hex(address);
    return `${hex(address)} <${owner.name}${
      address > owner.start ? `+${address - owner.start}` : ""
    }>`;
  }
}

/** The value, with the name of each bit that is set. */
function registerText({ fields, size }: Register, value: number): string {
  const names = new Map<number, string>();
  for (const { name, shift, width } of fields) {
    if (width === 1 && value >> shift & 1 && !names.has(shift)) names.set(shift, name);
  }
  const set = [...names].sort(([a], [b]) => b - a).map(([, name]) => name);
  return hex(value, 2 * size) + (set.length > 0 ? ` [ ${set.join(" ")} ]` : "");
}

/** The shortest decimal that reads back as the same single-precision number. */
function shortestFloat(number: number): number {
  for (let digits = 1; digits < 9; digits++) {
    const candidate = Number(number.toPrecision(digits));
    if (Math.fround(candidate) === Math.fround(number)) return candidate;
  }
  return Number(number.toPrecision(9));
}
