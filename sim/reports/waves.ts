/** Records pins, variables and serial bytes as a Value Change Dump, which waveform viewers read. */

import { InputError } from "../../base/diagnostics.ts";
import { groupBy } from "../../base/group_by.ts";
import { sizeOfType } from "../../target/debug_info.ts";
import { load } from "../debug/value.ts";
import type { Machine } from "../machine.ts";
import { internalsOf, type Simulator } from "../simulator.ts";

const MAX_CHANGES = 10_000_000;

interface Signal {
  readonly scope: string;
  readonly name: string;
  /** 0 for a floating-point number. */
  readonly width: number;
  readonly code: string;
  last?: string;
}

export class WaveRecorder {
  private readonly machine: Machine;
  private readonly signals: Signal[] = [];
  private readonly changes: string[] = [];
  private time = -1;

  /** `variables` are C expressions, such as `count` or `state.mode`, or registers. */
  constructor(simulator: Simulator, variables: readonly string[] = []) {
    const { machine, locate } = internalsOf(simulator);
    this.machine = machine;
    for (const pin of machine.peripherals.ports.all()) {
      const signal = this.add("pins", pin.name, 1);
      const sample = (): void =>
        this.change(signal, pin.port.floating & pin.mask ? "z" : String(pin.level));
      pin.port.listeners.push(sample);
      sample();
    }

    for (const name of variables) {
      const value = locate(name);
      const { type, place } = value;
      if (type.kind !== "integer" && type.kind !== "pointer" && type.kind !== "float") {
        throw new InputError(`'${name}' is not a number; name one of its members or elements`);
      }
      const size = sizeOfType(type);
      const width = type.kind === "float" ? 0 : place.bits?.width ?? 8 * size;
      const signal = this.add("variables", name, width);
      const sample = (): void => this.change(signal, spell(load(machine.cpu, value), width));
      const addresses = Array.from({ length: size }, (_, offset) => place.address + offset);
      if (place.space === "ram") machine.cpu.memory.watch(addresses, ["write"], sample);
      sample();
    }

    const links = new Map<string, Signal>();
    simulator.onSerial(({ link, kind, byte }) => {
      if (byte === undefined) return;
      const name = `${link}_${kind}`;
      if (!links.has(name)) links.set(name, this.add("serial", name, 8));
      // The same byte twice is still two events.
      links.get(name)!.last = undefined;
      this.change(links.get(name)!, spell(byte, 8));
    });
  }

  /** The whole file, up to now. */
  text(): string {
    const scopes = [...groupBy(this.signals, ({ scope }) => scope)].flatMap((
      [scope, signals],
    ) => [
      `$scope module ${scope} $end`,
      ...signals.map(({ width, code, name }) =>
        `$var ${width ? `wire ${width}` : "real 32"} ${code} ${name} $end`
      ),
      "$upscope $end",
    ]);
    const end = this.nanoseconds > this.time ? [`#${this.nanoseconds}`] : [];
    return ["$timescale 1 ns $end", ...scopes, "$enddefinitions $end"]
      .concat(this.changes, end, "").join("\n");
  }

  private get nanoseconds(): number {
    const { now, cyclesPerSecond } = this.machine.clock;
    return Math.round(now * (1e9 / cyclesPerSecond));
  }

  private add(scope: string, name: string, width: number): Signal {
    const code = `s${this.signals.length.toString(36)}`;
    const signal = { scope, name: name.replace(/[^\w.]+/g, "_").replace(/_$/, ""), width, code };
    this.signals.push(signal);
    return signal;
  }

  private change(signal: Signal, value: string): void {
    if (value === signal.last) return;
    if (this.changes.length >= MAX_CHANGES) {
      const text = `the waveform has reached its limit of ${MAX_CHANGES} changes, and ends here`;
      return this.machine.warn("not-modelled", text, "waveform");
    }
    signal.last = value;
    const now = this.nanoseconds;
    if (now > this.time) this.changes.push(`#${this.time = now}`);
    this.changes.push(value + signal.code);
  }
}

function spell(number: number, width: number): string {
  if (width === 0) return `r${number} `;
  const bits = (number < 0 ? number + 2 ** width : number).toString(2);
  return width === 1 ? bits : `b${bits} `;
}
