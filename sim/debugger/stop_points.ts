/** The user's breakpoints and watchpoints. */

import { InputError } from "../../base/diagnostics.ts";
import { sizeOfType } from "../../target/debug_info.ts";
import type { AccessKind } from "../core/data_memory.ts";
import { evaluate } from "../debug/expression.ts";
import { load, type StoredValue, ValuePrinter } from "../debug/value.ts";
import { type Internals, internalsOf, type Simulator } from "../simulator.ts";

export interface StopPoint {
  readonly number: number;
  readonly kind: "Breakpoint" | "Temporary breakpoint" | "Watchpoint" | "Read watchpoint";
  readonly description: string;
  readonly condition?: string;
  hits: number;
  enabled: boolean;
  /** If the program has just reached it, returns what to say besides its number. */
  reached(): string | undefined;
  disarm(): void;
}

export class StopPoints {
  readonly all = new Map<number, StopPoint>();
  /** A watched address has been touched since the last `check`. */
  touched = false;
  private count = 0;
  private readonly internals: Internals;

  constructor(private readonly simulator: Simulator) {
    this.internals = internalsOf(simulator);
  }

  addBreakpoint(
    addresses: readonly number[],
    details: Pick<StopPoint, "kind" | "description" | "condition">,
  ): StopPoint {
    const { cpu } = this.internals.machine;
    const removers = addresses.map((address) => cpu.addBreakpoint(address));
    return this.add({
      ...details,
      reached: () => addresses.includes(cpu.pc) ? "" : undefined,
      disarm: () => removers.forEach((remove) => remove()),
    });
  }

  /** `alive` says whether the variable still exists; a local's bytes are soon another's. */
  addWatchpoint(
    value: StoredValue,
    access: AccessKind,
    details: Pick<StopPoint, "description" | "condition">,
    alive: () => boolean,
  ): StopPoint {
    const { machine: { cpu }, info } = this.internals;
    if (value.place.space !== "ram") throw new InputError("only data memory can be watched");
    const show = (): string => new ValuePrinter(cpu, info).print(value);
    const length = sizeOfType(value.type);
    const addresses = Array.from({ length }, (_, offset) => value.place.address + offset);
    let old = show();
    let touched = false;
    const point = this.add({
      ...details,
      kind: access === "write" ? "Watchpoint" : "Read watchpoint",
      reached: () => {
        const heading = `: ${details.description}\n`;
        if (!alive()) {
          this.remove(point.number);
          return `${heading}It is deleted, as the variable's function has returned.`;
        }
        if (!touched) return undefined;
        touched = false;
        if (access === "read") return `${heading}Value = ${show()}`;
        const before = old;
        old = show();
        return old === before ? undefined : `${heading}Old value = ${before}\nNew value = ${old}`;
      },
      disarm: cpu.memory.watch(addresses, [access], () => {
        touched = this.touched = true;
        this.simulator.stop();
      }),
    });
    return point;
  }

  get(number: number): StopPoint {
    const point = this.all.get(number);
    if (!point) throw new InputError(`there is no breakpoint number ${number}`);
    return point;
  }

  remove(number: number): void {
    this.get(number).disarm();
    this.all.delete(number);
  }

  /** What to tell the user, if the program must stop here. */
  check(): string | undefined {
    this.touched = false;
    const reports = [...this.all.values()].flatMap((point) => {
      const detail = point.reached();
      if (detail === undefined || !point.enabled) return [];
      const verdict = this.verdict(point);
      if (verdict === false) return [];
      point.hits++;
      if (point.kind === "Temporary breakpoint") this.remove(point.number);
      return [`${point.kind} ${point.number}${detail}${verdict === true ? "" : verdict}`];
    });
    return reports.length > 0 ? reports.join("\n") : undefined;
  }

  private add(point: Omit<StopPoint, "number" | "hits" | "enabled">): StopPoint {
    const added = { ...point, number: ++this.count, hits: 0, enabled: true };
    this.all.set(added.number, added);
    return added;
  }

  /** A condition that cannot be evaluated stops the program, and the text says why. */
  private verdict({ condition }: StopPoint): boolean | string {
    if (condition === undefined) return true;
    const scope = this.internals.scopeAt(this.simulator.pc);
    try {
      return load(scope.cpu, evaluate(condition, scope)) !== 0;
    } catch (error) {
      if (error instanceof InputError) return `\nIts condition failed: ${error.message}.`;
      throw error;
    }
  }
}
