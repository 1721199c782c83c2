/** What the debugger shows of the stopped program. */

import { InputError } from "../../base/diagnostics.ts";
import { hex, hexDigits } from "../../base/hex_digits.ts";
import { CORE_REGISTERS } from "../../target/core_registers.ts";
import type { Disassembly } from "../../target/disassemble.ts";
import type { Frame } from "../debug/backtrace.ts";
import type { Scope } from "../debug/scope.ts";
import {
  type Format,
  load,
  loadBytes,
  type Place,
  type Value,
  ValuePrinter,
} from "../debug/value.ts";
import { formatSeconds } from "../quantity.ts";
import { disassemblerOf, flagLetters } from "../reports/trace.ts";
import { type Internals, internalsOf, type Simulator } from "../simulator.ts";

/** The text of a line of a source file, if it can be found. */
export type SourceLines = (path: string, line: number) => string | undefined;

const BYTES_PER_ROW = 16;

export class Views {
  private readonly internals: Internals;
  private readonly disassemble: (address: number) => Disassembly;

  constructor(private readonly simulator: Simulator, private readonly sourceLine: SourceLines) {
    this.internals = internalsOf(simulator);
    this.disassemble = disassemblerOf(simulator);
  }

  scopeOf({ address, framePointer }: Frame): Scope {
    return this.internals.scopeAt(address, framePointer);
  }

  value(value: Value, format?: Format): string {
    return new ValuePrinter(this.internals.machine.cpu, this.internals.info, format).print(value);
  }

  /** `name = value` for each parameter, or for each other local. */
  variables(frame: Frame, parameters: boolean, equals = " = "): string[] {
    const scope = this.scopeOf(frame);
    return scope.locals.filter(({ parameter }) => parameter === parameters).map((local) => {
      const value = scope.local(local);
      return local.name + equals + (value ? this.value(value) : "<optimised out>");
    });
  }

  /** Such as `add (a=1, b=2) at main.c:7`. */
  frame(frame: Frame): string {
    const { address, function: name, path, line } = frame;
    const call = `${name ?? "??"} (${this.variables(frame, true, "=").join(", ")})`;
    return path === undefined ? `${hex(address, 4)} in ${call}` : `${call} at ${path}:${line}`;
  }

  backtrace(): string[] {
    return this.simulator.backtrace().flatMap((frame, number) => [
      ...frame.interrupted ? ["    <interrupt>"] : [],
      `#${`${number}`.padEnd(3)}${this.frame(frame)}`,
    ]);
  }

  /** The frame's source line or, failing that, its instruction. */
  position({ path, line, address }: Frame): string {
    if (path === undefined) return this.instructions(address, 1)[0];
    return `${line}\t${this.sourceLine(path, line!) ?? `in ${path}`}`;
  }

  source(path: string, first: number, count: number): string[] {
    const rows = Array.from({ length: count }, (_, index) => first + index).flatMap((line) => {
      const text = this.sourceLine(path, line);
      return text === undefined ? [] : [`${line}\t${text}`];
    });
    if (rows.length === 0) throw new InputError(`cannot show line ${first} of ${path}`);
    return rows;
  }

  instructions(start: number, count: number, end = Infinity): string[] {
    const rows: string[] = [];
    for (let address = start; rows.length < count && address < end;) {
      const { text, size } = this.disassemble(address);
      rows.push(`${address === this.simulator.pc ? "=>" : "  "} ${hex(address, 4)}  ${text}`);
      address += size;
    }
    return rows;
  }

  memory(place: Place, count: number): string[] {
    const bytes = loadBytes(this.internals.machine.cpu, place, count);
    return Array.from({ length: Math.ceil(count / BYTES_PER_ROW) }, (_, row) => {
      const offset = row * BYTES_PER_ROW;
      const cells = Array.from(
        bytes.subarray(offset, offset + BYTES_PER_ROW),
        (byte) => hexDigits(byte, 2),
      );
      return `${hex(place.address + offset, 3)}: ${cells.join(" ")}`;
    });
  }

  /** The CPU's registers, or those that are named. */
  registers(names: readonly string[]): string[] {
    const { simulator, internals } = this;
    const row = (name: string, text: string): string => `${name.padEnd(10)}${text}`;
    const scope = internals.scopeAt(simulator.pc);
    if (names.length > 0) {
      return names.map((name) => row(name, this.value(scope.lookUp(name.toUpperCase()))));
    }
    const status = simulator.read(CORE_REGISTERS.STATUS);
    return [
      row("pc", this.value(scope.lookUp("$pc"))),
      row("STATUS", `${hex(status, 2)} ${flagLetters(status)}`),
      ...["WREG", "BSR", "FSR0", "FSR1", "FSR2", "PROD", "TBLPTR", "TABLAT", "STKPTR", "TOS"]
        .map((name) => row(name, hex(load(scope.cpu, scope.lookUp(name)), 2))),
      row("cycles", `${simulator.cycles} (${formatSeconds(simulator.seconds)})`),
    ];
  }

  /** Each port from bit 7 down: 0 and 1 for outputs; l, h and z for inputs. */
  pins(): string[] {
    return [...this.internals.machine.peripherals.ports.byLetter.values()].map((port) => {
      const cells = [7, 6, 5, 4, 3, 2, 1, 0].map((bit) => {
        if ((port.pins >> bit & 1) === 0) return "-";
        if (port.floating >> bit & 1) return "z";
        return (port.inputs >> bit & 1 ? "lh" : "01")[port.levels >> bit & 1];
      });
      return `PORT${port.letter}  ${cells.join(" ")}`;
    });
  }
}
