/** The model's objects, byte by byte, and a log of accesses that shows where order would matter. */

import { type Dialect, Undefined, wrap } from "./dialect.ts";
import type { Func, Variable } from "./tree.ts";
import { type Field, isNumber, isRecord, type Type } from "./types.ts";

export interface Storage {
  readonly id: number;
  /** Absent for a string literal. */
  readonly variable?: Variable;
  /** A pointer is held whole in its first cell. */
  readonly cells: Cell[];
  alive: boolean;
}

export interface Pointer {
  readonly storage: Storage;
  readonly offset: number;
  /** The part of the storage that it may range over. */
  readonly start: number;
  readonly end: number;
  readonly bits?: Field["bits"];
}

type Cell = number | Pointer | Func | undefined;
/** A null pointer is 0, and a record is its cells. */
export type Value = Cell | Cell[];

/** Stands in a trace for a read of the input register; the rest are bytes written to the output. */
export const READ = -1;
const MAX_OBJECT_SIZE = 4096;

const floatView = new DataView(new ArrayBuffer(4));

/** What an input register holds after `count` reads. */
export function inputByte(count: number): number {
  const bits = Math.imul(count + 1, 0x9E3779B1) >>> 13;
  return bits % 3 === 0 ? [0, 1, 2, 3, 0x7F, 0x80, 0xFE, 0xFF][bits >> 8 & 7] : bits & 0xFF;
}

export class Memory {
  readonly trace: number[] = [];
  /** A number for each byte accessed; odd if it was changed. */
  #log: number[] = [];
  #lastChange = -1;
  #objects = 0;
  #reads = 0;

  constructor(private readonly dialect: Dialect) {}

  allocate(size: number, variable?: Variable): Pointer {
    const storage = { id: this.#objects++, variable, cells: new Array(size), alive: true };
    return { storage, offset: 0, start: 0, end: size };
  }

  load(place: Pointer, type: Type): Value {
    if (place.storage.variable?.storage === "input register") {
      this.#touch(place, 1, true);
      this.trace.push(READ);
      return inputByte(this.#reads++);
    }
    const cells = this.read(place, type.size);
    if (isRecord(type)) return cells;
    if (cells.includes(undefined)) throw new Undefined("no value");
    if (!isNumber(type)) {
      if ((cells[0] as Pointer).storage?.alive === false) throw new Undefined("dangling");
      return cells[0];
    }
    const raw = (cells as number[]).reduceRight((high, low) => high << 8 | low);
    if (type.kind === "float") {
      floatView.setInt32(0, raw);
      return floatView.getFloat32(0);
    }
    const { shift = 0, width = 8 * type.size } = place.bits ?? {};
    return wrap(raw >> shift, width, this.dialect.isSigned(type));
  }

  store(place: Pointer, type: Type, value: Value): void {
    if (Array.isArray(value)) return this.write(place, value);
    if (!isNumber(type)) return this.write(place, [value, 0]);
    let raw = value as number;
    if (type.kind === "float") {
      floatView.setFloat32(0, raw);
      raw = floatView.getInt32(0);
    } else if (place.bits) {
      const mask = (1 << place.bits.width) - 1 << place.bits.shift;
      raw = (place.storage.cells[place.offset] as number) & ~mask | raw << place.bits.shift & mask;
    }
    const cells: Cell[] = [];
    for (let byte = 0; byte < type.size; byte++) cells.push(raw >> 8 * byte & 0xFF);
    this.write(place, cells);
  }

  read(place: Pointer, size: number): Cell[] {
    this.#touch(place, size, false);
    return place.storage.cells.slice(place.offset, place.offset + size);
  }

  write(place: Pointer, cells: readonly Cell[]): void {
    this.#touch(place, cells.length, true);
    cells.forEach((cell, at) => place.storage.cells[place.offset + at] = cell);
    if (place.storage.variable?.storage === "output register") this.trace.push(cells[0] as number);
  }

  #touch({ storage, offset, start, end }: Pointer, size: number, changes: boolean): void {
    if (!storage?.alive || offset < start || offset + size > end) throw new Undefined("outside");
    // The two registers count as one byte, since the trace orders accesses to both.
    const first = storage.variable?.storage.endsWith("register")
      ? -1
      : storage.id * MAX_OBJECT_SIZE + offset;
    for (let at = 0; at < size; at++) this.#log.push(2 * (first + at) + Number(changes));
    if (changes) this.#lastChange = this.#log.length - 1;
  }

  get mark(): number {
    return this.#log.length;
  }

  /** Refuses if the accesses from `first` to `second` do not commute with those since. */
  requireIndependent(first: number, second: number, onlyChanges = false): void {
    if (this.#lastChange < first || first === second) return;
    const earlier = new Set(this.#log.slice(first, second));
    for (const access of this.#log.slice(second)) {
      if (earlier.has(access | 1) || !onlyChanges && access & 1 && earlier.has(access - 1)) {
        throw new Undefined("unsequenced");
      }
    }
  }

  /** Runs a function's body, and keeps only what its caller could notice in the log. */
  summarized<T>(body: () => T): T {
    const [outer, firstOwn] = [this.#log, 2 * this.#objects * MAX_OBJECT_SIZE];
    this.#log = [];
    const result = body();
    for (const access of new Set(this.#log)) if (access < firstOwn) outer.push(access);
    this.#log = outer;
    this.#lastChange = outer.findLastIndex((access) => access & 1);
    return result;
  }
}
