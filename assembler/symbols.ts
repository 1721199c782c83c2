/**
 * The symbols of one pass. A name that is used before its definition takes its value from the pass
 * before; a pass is right if every such assumption turns out true.
 */

import type { Line } from "./lines.ts";
import { Code, Fault } from "./messages.ts";
import { type Place, sameValue, UNKNOWN, type Value } from "./value.ts";

export type SymbolKind = "label" | "constant" | "variable" | "external";

export interface AssemblySymbol {
  /** Unique in the file: a macro's local names carry the number of their expansion. */
  readonly name: string;
  readonly kind: SymbolKind;
  readonly value: Value;
  readonly line: Line;
  /** Where a label stands. */
  readonly place?: Place;
}

export class SymbolTable {
  readonly all = new Map<string, AssemblySymbol>();
  private readonly assumed = new Map<string, Value | undefined>();
  /** For each macro being expanded, the unique names of its locals. */
  private readonly scopes: Map<string, string>[] = [];
  private localCount = 0;

  constructor(
    readonly caseSensitive: boolean,
    readonly earlier: ReadonlyMap<string, AssemblySymbol> = new Map(),
  ) {}

  /** `name` as it is compared with others. */
  fold(name: string): string {
    return this.caseSensitive ? name : name.replace(/[a-z]+/g, (run) => run.toUpperCase());
  }

  uniqueName(name: string): string {
    const folded = this.fold(name);
    return this.scopes.findLast((scope) => scope.has(folded))?.get(folded) ?? folded;
  }

  /** Looks at definitions so far only. */
  find(name: string): AssemblySymbol | undefined {
    return this.all.get(this.uniqueName(name));
  }

  valueOf(name: string): Value | undefined {
    const unique = this.uniqueName(name);
    const defined = this.all.get(unique);
    if (defined) return defined.value;
    const assumed = this.earlier.get(unique)?.value;
    this.assumed.set(unique, assumed);
    return assumed;
  }

  define(name: string, kind: SymbolKind, value: Value, line: Line, place?: Place): void {
    const unique = this.uniqueName(name);
    const old = this.all.get(unique);
    if (old && !(old.kind === "variable" && kind === "variable")) {
      const unchanged = sameValue(old.value, value) || old.value === UNKNOWN || value === UNKNOWN;
      if (unchanged && kind !== "label") return;
      // A name may be declared `extern` in a header that its own module includes.
      if (old.kind === "label" && kind === "external") return;
      if (old.kind !== "external" || kind !== "label") {
        throw new Fault(
          kind === "label" ? Code.DuplicateLabel : Code.DuplicateSymbol,
          `'${name}' is already defined`,
          name,
          () => `the first definition is at ${old.line.file.path}:${old.line.number}`,
        );
      }
    }
    this.all.set(unique, { name: unique, kind, value, line, place });
  }

  get inMacro(): boolean {
    return this.scopes.length > 0;
  }

  enterMacro(): void {
    this.scopes.push(new Map());
  }

  leaveMacro(): void {
    this.scopes.pop();
  }

  declareLocal(name: string): void {
    const scope = this.scopes.at(-1)!;
    const folded = this.fold(name);
    if (!scope.has(folded)) scope.set(folded, `${folded}$${++this.localCount}`);
  }

  /** The names whose values were assumed wrongly. */
  misjudged(): string[] {
    return [...this.assumed].filter(([name, assumed]) => {
      const actual = this.all.get(name)?.value;
      return !sameValue(assumed, actual) || (assumed === UNKNOWN) !== (actual === UNKNOWN);
    }).map(([name]) => name);
  }
}
