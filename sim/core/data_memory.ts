/**
 * The 4 KB data space. Every register's value lives in `bytes`, so most accesses are an array
 * access; an address takes the slow path only if something has hooked it.
 */

import { CORE_REGISTERS } from "../../target/core_registers.ts";
import type { Device } from "../../target/devices/device.ts";
import type { Clock } from "./clock.ts";

const { WREG, FSR0L, FSR2L, INDF0 } = CORE_REGISTERS;

export const DATA_SIZE = 0x1000;
/** Where an indirect access goes when it points at an indirect register: reads 0, keeps nothing. */
export const NOWHERE = DATA_SIZE;

const enum Trait {
  SlowRead = 1,
  SlowWrite = 2,
  Indirect = 4,
  /** Neither RAM nor a register that anything models. */
  Stray = 8,
  /** Has bits that are always 0. */
  Narrow = 16,
}

/** The five indirect registers of an FSR, by their distance above its low byte. */
const enum Indirection {
  PlusW = 2,
  PreIncrement,
  PostDecrement,
  PostIncrement,
  Plain,
}

/** The three FSRs lie this far apart, FSR0 highest. */
const FSR_SPACING = 8;

/** The address of an FSR's low byte. */
export function pointerAddress(fsr: number): number {
  return FSR0L - fsr * FSR_SPACING;
}

export interface IndirectAccess {
  readonly fsr: number;
  /** What is added to the FSR to give the address. */
  readonly offset: number | "W";
  /** What is added to the FSR itself. */
  readonly step: number;
}

export type AccessKind = "read" | "write";
export type Watcher = (kind: AccessKind, address: number, value: number) => void;

class Hooks {
  /** Brings the byte up to date. It has no other effect, since a debugger calls it too. */
  refresh?: () => void;
  afterRead?: () => void;
  readonly afterWrite: ((value: number, old: number) => void)[] = [];
  /** Another register that takes this one's place for now. */
  standIn?: () => { value: number } | undefined;
  watchers: readonly Watcher[] = [];
}

export class DataMemory {
  readonly bytes = new Uint8Array(DATA_SIZE + 4);
  /** The bits of each address that the program can change. */
  readonly writable = new Uint8Array(DATA_SIZE + 1);
  /** Counts the times that an address was sent down the slow path. */
  revision = 0;
  /** `stackGrew` hears of FSR1 moving up past this address. */
  stackMark = DATA_SIZE;
  stackGrew: (from: number, to: number) => void = () => {};
  strayAccess: (kind: AccessKind, address: number) => void = () => {};
  writtenFromOutside: (address: number) => void = () => {};
  /** 0 for an address that is just a byte. */
  readonly traits = new Uint8Array(DATA_SIZE + 1);
  private readonly hooks = new Array<Hooks | undefined>(DATA_SIZE + 1);

  constructor(device: Device, private readonly clock: Clock) {
    this.traits.fill(Trait.SlowRead | Trait.SlowWrite | Trait.Stray, 0, DATA_SIZE);
    this.traits[NOWHERE] = Trait.Narrow;
    for (const { start, end } of device.ram) {
      this.traits.fill(0, start, end);
      this.writable.fill(0xFF, start, end);
    }
    for (let low = FSR2L; low <= FSR0L; low += FSR_SPACING) {
      this.traits.fill(Trait.Indirect, low + Indirection.PlusW, low + Indirection.Plain + 1);
    }
  }

  /** Makes `address` an ordinary register. */
  claim(address: number): void {
    if ((this.traits[address] & Trait.Stray) === 0) return;
    this.traits[address] = this.hooks[address] ? Trait.SlowRead | Trait.SlowWrite : 0;
    this.writable[address] = 0xFF;
  }

  /** Leaves a register only the bits of `mask`. */
  narrow(address: number, mask: number): void {
    this.traits[address] |= Trait.Narrow;
    this.writable[address] = mask;
  }

  /** Keeps the program from changing the bits of `mask`. */
  protect(address: number, mask: number): void {
    this.hook(address, "write");
    this.writable[address] &= ~mask;
  }

  /** Whether an access of this kind does nothing but move a byte. */
  isDirect(address: number, kind: AccessKind): boolean {
    return (this.traits[address] & (kind === "read" ? Trait.SlowRead : Trait.SlowWrite)) === 0;
  }

  isStray(address: number): boolean {
    return (this.traits[address] & Trait.Stray) !== 0;
  }

  /** The hooks of an address, whose accesses of that kind take the slow path from now on. */
  hook(address: number, kind: AccessKind): Hooks {
    if (this.isDirect(address, kind)) this.revision++;
    this.traits[address] |= kind === "read" ? Trait.SlowRead : Trait.SlowWrite;
    return this.hooks[address] ??= new Hooks();
  }

  /** Tells `watcher` of the program's accesses until the returned function is called. */
  watch(addresses: readonly number[], kinds: readonly AccessKind[], watcher: Watcher): () => void {
    const filtered: Watcher = (kind, address, value) => {
      if (kinds.includes(kind)) watcher(kind, address, value);
    };
    const hooked = [...new Set(addresses)].map((address) => {
      const [hooks] = kinds.map((kind) => this.hook(address, kind));
      hooks.watchers = [...hooks.watchers, filtered];
      return hooks;
    });
    return () => {
      for (const hooks of hooked) hooks.watchers = hooks.watchers.filter((w) => w !== filtered);
    };
  }

  pointer(fsr: number): number {
    const low = pointerAddress(fsr);
    return this.bytes[low] | this.bytes[low + 1] << 8;
  }

  setPointer(fsr: number, value: number): void {
    const low = pointerAddress(fsr);
    this.bytes[low] = value;
    this.bytes[low + 1] = value >> 8 & 0xF;
  }

  advancePointer(fsr: number, distance: number): void {
    const from = this.pointer(fsr);
    this.setPointer(fsr, from + distance);
    if (fsr === 1 && from + distance > this.stackMark) this.stackGrew(from, from + distance);
  }

  /** The address at an offset from FSR2. */
  indexed(offset: number): number {
    return this.pointee(this.pointer(2) + offset);
  }

  /** The address that an access to `address` reaches, stepping the FSR if it goes through one. */
  resolve(address: number): number {
    return this.traits[address] & Trait.Indirect ? this.follow(address, true) : address;
  }

  /** As `resolve`, with no effect. */
  preview(address: number): number {
    return this.traits[address] & Trait.Indirect ? this.follow(address, false) : address;
  }

  /** As `preview`, for both operands of a `MOVFF`, whose first may step the FSR of its second. */
  previewMove(source: number, target: number): [number, number] {
    const fsr = this.indirection(source)?.fsr;
    if (fsr === undefined) return [source, this.preview(target)];
    const pointer = this.pointer(fsr);
    const addresses: [number, number] = [this.resolve(source), this.preview(target)];
    this.setPointer(fsr, pointer);
    return addresses;
  }

  /** How an access to `address` uses an FSR, if it does. */
  indirection(address: number): IndirectAccess | undefined {
    if ((this.traits[address] & Trait.Indirect) === 0) return undefined;
    const indirection: Indirection = (address - FSR2L) % FSR_SPACING;
    const before = indirection === Indirection.PreIncrement ? 1 : 0;
    const after = indirection === Indirection.PostIncrement ? 1 : 0;
    return {
      fsr: (INDF0 - address) >> 3,
      offset: indirection === Indirection.PlusW ? "W" : before,
      step: indirection === Indirection.PostDecrement ? -1 : before + after,
    };
  }

  read(address: number): number {
    return this.traits[address] & Trait.SlowRead ? this.readSlowly(address) : this.bytes[address];
  }

  write(address: number, value: number): void {
    if (this.traits[address] & Trait.SlowWrite) this.writeSlowly(address, value);
    else this.bytes[address] = value & this.writable[address];
  }

  /** Reads as a debugger does: with no effect, and unseen. */
  peek(address: number): number {
    const target = this.preview(address);
    this.hooks[target]?.refresh?.();
    return this.bytes[target];
  }

  /** Writes with the effect that the program's write would have, but unseen. */
  writeFromOutside(address: number, value: number): void {
    const target = this.preview(address);
    if (this.isStray(target)) this.strayAccess("write", target);
    this.store(target, value);
    this.writtenFromOutside(target);
  }

  private store(address: number, value: number): void {
    const old = this.bytes[address];
    const writable = this.writable[address];
    this.bytes[address] = old & ~writable | value & writable;
    if (this.bytes[address] !== old) this.clock.activity++;
    const hooks = this.hooks[address];
    if (hooks) {
      for (const listener of hooks.afterWrite) listener(value, old);
    }
  }

  private pointee(pointer: number): number {
    const address = pointer & 0xFFF;
    return this.traits[address] & Trait.Indirect ? NOWHERE : address;
  }

  private follow(address: number, step: boolean): number {
    const fsr = (INDF0 - address) >> 3;
    const indirection: Indirection = (address - FSR2L) & 7;
    let target = this.pointer(fsr);
    if (indirection === Indirection.PlusW) target += this.bytes[WREG] << 24 >> 24;
    else if (indirection !== Indirection.Plain) {
      if (step) this.advancePointer(fsr, indirection === Indirection.PostDecrement ? -1 : 1);
      if (indirection === Indirection.PreIncrement) target++;
    }
    return this.pointee(target);
  }

  private readSlowly(address: number): number {
    this.clock.ringAlarms();
    if (this.isStray(address)) this.strayAccess("read", address);
    const hooks = this.hooks[address];
    if (!hooks) return this.bytes[address];
    const standIn = hooks.standIn?.();
    hooks.refresh?.();
    const value = standIn ? standIn.value : this.bytes[address];
    if (!standIn) hooks.afterRead?.();
    for (const watcher of hooks.watchers) watcher("read", address, value);
    return value;
  }

  private writeSlowly(address: number, value: number): void {
    this.clock.ringAlarms();
    if (this.isStray(address)) this.strayAccess("write", address);
    const hooks = this.hooks[address];
    const standIn = hooks?.standIn?.();
    if (standIn) standIn.value = value;
    else this.store(address, value);
    if (hooks) {
      for (const watcher of hooks.watchers) watcher("write", address, value);
    }
  }
}
