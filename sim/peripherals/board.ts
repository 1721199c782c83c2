/**
 * What a peripheral is wired to. Peripherals find their registers and bits by name in the device
 * database, so one model serves every part that has the same names.
 */

import type { Device, Register as RegisterFacts } from "../../target/devices/device.ts";
import type { Clock } from "../core/clock.ts";
import type { Cpu } from "../core/cpu.ts";
import type { DataMemory } from "../core/data_memory.ts";
import type { ResetKind, System } from "../core/system.ts";

export interface FieldPlace {
  readonly address: number;
  readonly shift: number;
  readonly width: number;
}

/** A byte that crosses a serial link, or an I2C start or stop condition. */
export interface SerialEvent {
  /** Such as `uart1`, `spi1` or `i2c2`. */
  readonly link: string;
  readonly kind: "sent" | "received" | "start" | "stop";
  readonly byte?: number;
  readonly cycle: number;
}

const fieldIndexes = new WeakMap<Device, ReadonlyMap<string, FieldPlace[]>>();

/** Everywhere that the part has a bit or field of this name. */
export function fieldPlaces(device: Device, name: string): readonly FieldPlace[] {
  let index = fieldIndexes.get(device);
  if (!index) {
    const places = new Map<string, FieldPlace[]>();
    for (const { address, fields } of device.registers.values()) {
      for (const { name, shift, width } of fields) {
        const known = places.get(name);
        if (!known) places.set(name, [{ address, shift, width }]);
        else if (!known.some((place) => place.address === address)) {
          known.push({ address, shift, width });
        }
      }
    }
    fieldIndexes.set(device, index = places);
  }
  return index.get(name) ?? [];
}

/** A register as its peripheral sees it: setting `value` changes any bit and triggers nothing. */
export class Register {
  readonly address: number;
  private readonly bytes: Uint8Array;

  constructor(private readonly memory: DataMemory, readonly facts: RegisterFacts) {
    this.address = facts.address;
    this.bytes = memory.bytes;
    memory.claim(this.address);
  }

  get value(): number {
    return this.bytes[this.address];
  }

  set value(value: number) {
    this.bytes[this.address] = value;
  }

  has(mask: number): boolean {
    return (this.value & mask) !== 0;
  }

  assign(mask: number, on: boolean): void {
    this.value = on ? this.value | mask : this.value & ~mask;
  }

  /** The mask of the first of these fields that this register has, or 0. */
  maskOf(...names: string[]): number {
    const field = this.facts.fields.find(({ name }) => names.includes(name));
    return field ? (1 << field.width) - 1 << field.shift : 0;
  }

  readOnly(mask: number): this {
    this.memory.protect(this.address, mask);
    return this;
  }

  onWrite(listener: (value: number, old: number) => void): this {
    this.memory.hook(this.address, "write").afterWrite.push(listener);
    return this;
  }

  onRead(listener: () => void): this {
    this.memory.hook(this.address, "read").afterRead = listener;
    return this;
  }

  /** For a register whose value is worked out only when someone looks. */
  computed(value: () => number): this {
    this.memory.hook(this.address, "read").refresh = () => this.value = value();
    return this;
  }
}

/** A bit or field, wherever the part keeps it. */
export class Field {
  private readonly mask: number;

  constructor(private readonly board: Board, readonly place: FieldPlace) {
    this.mask = (1 << place.width) - 1 << place.shift;
    board.memory.claim(place.address);
  }

  get value(): number {
    return (this.board.memory.bytes[this.place.address] & this.mask) >> this.place.shift;
  }

  /** Sets an interrupt flag. */
  raise(): void {
    if (this.value) return;
    this.board.memory.bytes[this.place.address] |= this.mask;
    this.board.clock.activity++;
    this.board.clock.endSlice();
  }

  clear(): void {
    this.board.memory.bytes[this.place.address] &= ~this.mask;
  }

  readOnly(): this {
    this.board.memory.protect(this.place.address, this.mask);
    return this;
  }

  /**
   * For a timer, which sets no alarm while its flag is set. When the program clears the flag, what
   * came meanwhile is caught up with and must not set it again.
   */
  onCleared(catchUp: () => void, setAlarm: () => void): void {
    this.onChange(() => {
      if (this.value) return;
      catchUp();
      this.clear();
      setAlarm();
    });
  }

  /** Hears of the program changing the field. */
  onChange(listener: () => void): this {
    const { address } = this.place;
    const { memory } = this.board;
    memory.hook(address, "write").afterWrite.push((value, old) => {
      if ((value ^ old) & this.mask) listener();
    });
    return this;
  }
}

export class Board {
  readonly memory: DataMemory;
  readonly clock: Clock;
  readonly system: System;
  /** Each runs after the registers have taken their reset values. */
  readonly resets: ((kind: ResetKind) => void)[] = [];
  readonly serialListeners = new Set<(event: SerialEvent) => void>();

  constructor(readonly device: Device, readonly cpu: Cpu) {
    this.memory = cpu.memory;
    this.clock = cpu.clock;
    this.system = cpu.system;
  }

  has(name: string): boolean {
    return this.device.registers.has(name);
  }

  /** The first of these registers that the part has, which counts as modelled from now on. */
  register(...names: string[]): Register | undefined {
    for (const name of names) {
      const facts = this.device.registers.get(name);
      if (facts) return new Register(this.memory, facts);
    }
    return undefined;
  }

  /** The first of these fields that the part has. */
  field(...names: string[]): Field | undefined {
    for (const name of names) {
      const [place] = fieldPlaces(this.device, name);
      if (place) return new Field(this, place);
    }
    return undefined;
  }

  /** Reads a number whose bits are named `name0`, `name1` and so on, even across registers. */
  numberedBits(name: string): (() => number) | undefined {
    const bits: Field[] = [];
    for (let bit; (bit = this.field(name + bits.length));) bits.push(bit);
    if (bits.length > 0) return () => bits.reduce((sum, bit, index) => sum | bit.value << index, 0);
    const whole = this.field(name);
    return whole && (() => whole.value);
  }

  serial(link: string, kind: SerialEvent["kind"], byte?: number): void {
    for (const listener of this.serialListeners) {
      listener({ link, kind, byte, cycle: this.clock.now });
    }
  }

  notModelled(feature: string): void {
    this.system.warn("not-modelled", `${feature} is not modelled`, feature);
  }
}
