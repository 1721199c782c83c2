/** The simulator as its users see it: run the firmware, drive its inputs, and look inside. */

import { InputError } from "../base/diagnostics.ts";
import { hex } from "../base/hex_digits.ts";
import { byteString, stringBytes } from "../base/source.ts";
import { CORE_REGISTERS } from "../target/core_registers.ts";
import type { Device } from "../target/devices/device.ts";
import { type Image, selectsExtendedSet } from "../target/image.ts";
import { SoftwareStack, stackOfStartUpCode } from "./checks/software_stack.ts";
import { UninitialisedCheck } from "./checks/uninitialised.ts";
import { forwardVectors } from "./core/bootloader.ts";
import { Flash } from "./core/flash.ts";
import { usesExtendedSet } from "./core/instruction_set.ts";
import type { ResetKind, Stop, WarningKind } from "./core/system.ts";
import { backtrace, type Frame } from "./debug/backtrace.ts";
import { locate } from "./debug/expression.ts";
import { ProgramInfo } from "./debug/program_info.ts";
import { Scope } from "./debug/scope.ts";
import {
  load,
  loadBytes,
  sizeOf,
  store,
  storeBytes,
  type StoredValue,
  unsigned,
} from "./debug/value.ts";
import { Machine } from "./machine.ts";
import {
  type Access,
  type Bytes,
  DEFAULT_CLOCK_HZ,
  type SimulatorOptions,
  type Warning,
} from "./options.ts";
import type { AnalogValue } from "./peripherals/adc.ts";
import type { SerialEvent } from "./peripherals/board.ts";
import type { I2cDevice, Mssp, SpiDevice } from "./peripherals/mssp.ts";
import type { Level, Pin } from "./peripherals/ports.ts";
import type { Uart } from "./peripherals/uart.ts";

/** A data address, or a C expression such as `count`, `queue.items[2]`, `PORTB` or `INTCON.GIE`. */
export type Target = string | number;

/** What the reports and the debugger work on. Not part of the public interface. */
export interface Internals {
  readonly machine: Machine;
  readonly info: ProgramInfo;
  scopeAt(address: number, framePointer?: number): Scope;
  locate(target: Target): StoredValue;
}

export let internalsOf: (simulator: Simulator) => Internals;

export class Simulator {
  /** In order, each once for each place in the program. */
  readonly warnings: Warning[] = [];
  readonly #machine: Machine;
  readonly #info: ProgramInfo;
  readonly #options: SimulatorOptions;
  readonly #softwareStack: SoftwareStack | undefined;
  readonly #sent = new Map<number, number[]>();

  static {
    internalsOf = (simulator) => ({
      machine: simulator.#machine,
      info: simulator.#info,
      scopeAt: (address, framePointer) => simulator.#scope(address, framePointer),
      locate: (target) => simulator.#locate(target),
    });
  }

  constructor(readonly device: Device, image: Image, options: SimulatorOptions = {}) {
    const { program, clockHz = DEFAULT_CLOCK_HZ } = options;
    const flash = new Flash(device, image);
    const application = forwardVectors(flash);
    const configured = selectsExtendedSet(image, device);
    const extended = options.extended ?? program?.extended ?? configured ??
      (device.hasExtendedSet && usesExtendedSet(flash));
    this.#options = options;
    const info = this.#info = new ProgramInfo(program);
    const machine = this.#machine = new Machine(device, flash, {
      extended,
      clockHz,
      supplyVolts: options.supplyVolts ?? (device.name.includes("J") ? 3.3 : 5),
      warn: (kind, text) => this.#warn(kind, text),
    });
    const { cpu } = machine;
    const powerOn = (): void => fillRam(device, cpu.memory.bytes, options.ramFill ?? 0);
    machine.board.resets.push((kind) => kind === "power-on" && powerOn());
    powerOn();
    const stack = program ? info.stack : stackOfStartUpCode(flash);
    this.#softwareStack = stack && new SoftwareStack(cpu, stack);
    if (options.checks) {
      const nameOf = (address: number): string | undefined =>
        this.#scope(cpu.executing).nameAt(address);
      machine.instruments.add(new UninitialisedCheck(device, cpu, nameOf));
    }
    for (const [number, uart] of machine.peripherals.uarts) {
      const sent: number[] = [];
      this.#sent.set(number, sent);
      uart.onTransmit = number === 1 && options.onOutput || ((byte) => sent.push(byte));
    }
    if (options.input) this.sendUart(options.input);
    if (application !== undefined) {
      const text = `the image starts at ${hex(application, 4)}, so reset and interrupts are sent ` +
        "there as a bootloader would";
      machine.warn("not-modelled", text, "bootloader");
    }
    if (configured === !extended) {
      const mode = extended ? "extended" : "traditional";
      const text = `the code runs in ${mode} mode here, but XINST would not allow that on a part`;
      machine.warn("misuse", text, "XINST");
    }
  }

  /** Instruction cycles since power-on, those spent asleep included. */
  get cycles(): number {
    return this.#machine.clock.now;
  }

  get seconds(): number {
    return this.cycles / this.#machine.clock.cyclesPerSecond;
  }

  /** The address of the next instruction. */
  get pc(): number {
    return this.#machine.cpu.pc;
  }

  get w(): number {
    return this.#machine.cpu.memory.bytes[CORE_REGISTERS.WREG];
  }

  get asleep(): boolean {
    return this.#machine.asleep;
  }

  /** What the first UART has sent, one character for each byte. */
  get output(): string {
    return this.uartOutput(1);
  }

  /** The data EEPROM, which may be changed. */
  get eeprom(): Uint8Array {
    return this.#machine.cpu.flash.eeprom;
  }

  /** The most levels and bytes that have been in use. */
  get stackPeaks(): { returnStack: number; softwareStack: number } {
    const returnStack = this.#machine.cpu.stack.peak;
    return { returnStack, softwareStack: this.#softwareStack?.peak ?? 0 };
  }

  /** The calls that led to the next instruction, innermost first. */
  backtrace(): Frame[] {
    return backtrace(this.#machine.cpu, this.#info, this.pc);
  }

  /** Runs until the program ends, can never do anything again, or has had `maxCycles` more. */
  run({ maxCycles = Infinity }: { maxCycles?: number } = {}): Stop {
    return this.#machine.run({ until: this.cycles + Math.ceil(maxCycles) });
  }

  /** Lets this many cycles, or this much time, pass even if the program is idle. */
  runFor(duration: number | { seconds: number }): Stop {
    const until = this.cycles + this.#cyclesIn(duration);
    if (!Number.isFinite(until)) throw new RangeError("runFor needs a finite duration");
    return this.#machine.run({ until, throughIdle: true });
  }

  /** As `run`, but stops before the instruction at a function, label or program address. */
  runUntil(place: string | number, limits: { maxCycles?: number } = {}): Stop {
    const remove = this.#machine.cpu.addBreakpoint(this.addressOf(place));
    try {
      return this.run(limits);
    } finally {
      remove();
    }
  }

  /** Executes one instruction, or enters an interrupt handler if one is due. */
  step(): Stop {
    return this.#machine.run({ until: Infinity, singleStep: true });
  }

  /** From a listener, ends the run after the current instruction. */
  stop(): void {
    this.#machine.stop({ reason: "requested" });
  }

  reset(kind: Extract<ResetKind, "power-on" | "brown-out" | "mclr"> = "mclr"): void {
    this.#machine.requestReset(kind);
    if (!this.#machine.running) this.#machine.reset(kind);
  }

  /** Calls `action` once this many cycles, or this much time, have passed. */
  after(duration: number | { seconds: number }, action: () => void): void {
    this.#machine.agenda.add(this.cycles + this.#cyclesIn(duration), action);
  }

  addressOf(target: Target): number {
    return typeof target === "number" ? target : this.#locate(target).place.address;
  }

  /** Reads a number of the target's own type, or of `size` unsigned bytes, with no side effect. */
  read(target: Target, size?: number): number {
    return load(this.#machine.cpu, this.#locate(target, size));
  }

  /** Writes with the effect that the program's own write would have. */
  write(target: Target, value: number, size?: number): void {
    store(this.#machine.cpu, this.#locate(target, size), value);
  }

  readBytes(target: Target, length?: number): Uint8Array {
    const { place, type } = this.#locate(target);
    return loadBytes(this.#machine.cpu, place, length ?? sizeOf(type));
  }

  writeBytes(target: Target, bytes: Bytes): void {
    storeBytes(this.#machine.cpu, this.#locate(target).place, [...numbersOf(bytes)]);
  }

  /** Program memory, ID locations or configuration, as the program may have rewritten them. */
  readProgram(address: number, length: number): Uint8Array {
    return loadBytes(this.#machine.cpu, { space: "rom", address }, length);
  }

  /**
   * Tells `listener` of each read and write of the targets, in order, until the returned function
   * is called. The default is every register but the CPU's own.
   */
  observe(listener: (access: Access) => void, targets?: Iterable<Target>): () => void {
    const { cpu, clock } = this.#machine;
    const addresses = !targets
      ? peripheralAddresses(this.device)
      : [...targets].flatMap((target) => {
        const { place, type } = this.#locate(target);
        return Array.from({ length: sizeOf(type) }, (_, offset) => place.address + offset);
      });
    return cpu.memory.watch(addresses, ["read", "write"], (kind, address, value) => {
      // No turn of a loop may be skipped, or its accesses would be missed.
      clock.activity++;
      listener({ kind, address, value, cycle: clock.now, pc: cpu.executing });
    });
  }

  /** The level on a pin, named as in `RB0` or by a function such as `CCP1`. */
  pin(name: string): Level {
    return this.#pin(name).level;
  }

  /** Holds a pin at a level for as long as it is an input, or with `undefined` lets go of it. */
  setPin(name: string, level: Level | undefined): void {
    const { port, mask } = this.#pin(name);
    port.drive(mask, level);
  }

  /** Tells `listener` of each change of a pin's level. */
  onPin(name: string, listener: (level: Level, cycle: number) => void): void {
    const pin = this.#pin(name);
    let last = pin.level;
    pin.port.listeners.push(() => {
      if (pin.level !== last) listener(last = pin.level, this.cycles);
    });
  }

  setAnalog(channel: number, value: AnalogValue): void {
    const { converter } = this.#machine.peripherals;
    if (!converter) throw this.#lacks("converter that the simulator models");
    converter.setInput(channel, value);
  }

  /** Sends bytes to a UART. Unless `paced` is off, each waits until the receiver has room. */
  sendUart(
    bytes: Bytes,
    { uart = 1, paced = true }: { uart?: number; paced?: boolean } = {},
  ): void {
    this.#uart(uart).receive(numbersOf(bytes), { paced });
  }

  uartOutput(uart: number): string {
    this.#uart(uart);
    return byteString(Uint8Array.from(this.#sent.get(uart)!));
  }

  attachSpi(device: SpiDevice, port = 1): void {
    this.#mssp(port).spiDevice = device;
  }

  /** `address` has seven bits. */
  attachI2c(address: number, device: I2cDevice, port = 1): void {
    this.#mssp(port).i2cDevices.set(address, device);
  }

  /** Tells `listener` of each byte on every UART, SPI and I2C link. */
  onSerial(listener: (event: SerialEvent) => void): void {
    this.#machine.board.serialListeners.add(listener);
  }

  #cyclesIn(duration: number | { seconds: number }): number {
    const { cyclesPerSecond } = this.#machine.clock;
    return Math.round(typeof duration === "number" ? duration : duration.seconds * cyclesPerSecond);
  }

  #scope(address: number, framePointer = this.#machine.cpu.memory.pointer(2)): Scope {
    return new Scope(this.device, this.#machine.cpu, this.#info, { address, framePointer });
  }

  #locate(target: Target, size?: number): StoredValue {
    const value: StoredValue = typeof target === "number"
      ? { type: unsigned(1), place: { space: "ram", address: target } }
      : locate(target, this.#scope(this.pc));
    return size === undefined ? value : { type: unsigned(size), place: value.place };
  }

  #pin(name: string): Pin {
    const pin = this.#machine.peripherals.ports.find(name);
    if (!pin) throw this.#lacks(`pin ${name}`);
    return pin;
  }

  #uart(number: number): Uart {
    const uart = this.#machine.peripherals.uarts.get(number);
    if (!uart) throw this.#lacks(`UART ${number}`);
    return uart;
  }

  #mssp(number: number): Mssp {
    const mssp = this.#machine.peripherals.mssps.get(number);
    if (!mssp) throw this.#lacks(`SPI or I2C port ${number}`);
    return mssp;
  }

  #lacks(what: string): InputError {
    return new InputError(`the PIC${this.device.name} has no ${what}`);
  }

  #warn(kind: WarningKind, text: string): void {
    const { cpu } = this.#machine;
    const frames = backtrace(cpu, this.#info, cpu.executing);
    const warning = { kind, text, cycle: this.cycles, backtrace: frames };
    this.warnings.push(warning);
    this.#options.onWarning?.(warning);
    if (this.#options.stopOnWarning && kind !== "not-modelled") {
      this.#machine.stop({ reason: "warning" });
    }
  }
}

function numbersOf(bytes: Bytes): Iterable<number> {
  return typeof bytes === "string" ? stringBytes(bytes) : bytes;
}

function peripheralAddresses(device: Device): number[] {
  const own = Object.entries(CORE_REGISTERS).filter(([name]) => !name.startsWith("INTCON"));
  const excluded = new Set<number>(own.map(([, address]) => address));
  return [...device.registers.values()].map(({ address }) => address)
    .filter((address) => !excluded.has(address));
}

function fillRam(device: Device, bytes: Uint8Array, fill: number | { seed: number }): void {
  let state = typeof fill === "number" ? 0 : fill.seed;
  for (const { start, end } of device.ram) {
    if (typeof fill === "number") bytes.fill(fill, start, end);
    else {
      for (let address = start; address < end; address++) {
        state = Math.imul(state, 1664525) + 1013904223 | 0;
        bytes[address] = state >>> 24;
      }
    }
  }
}
