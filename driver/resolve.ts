/**
 * Completes a program: takes library members and built-in code until no symbol that either could
 * define is left undefined. The user's objects come first, then the user's libraries, then ours.
 * Built-in C is taken a definition at a time, so what is not needed costs nothing further.
 */

import type { Module } from "../compiler/ir/mod.ts";
import { definitionOf, definitionsOf } from "../compiler/ir/link.ts";
import { isFunction, symbolsNamedBy } from "../compiler/ir/references.ts";
import { type Linkage, linkageOf } from "../linker/mod.ts";
import { findUnit, type RuntimeUnit } from "../runtime/mod.ts";
import type { ObjectFile } from "../target/object.ts";
import type { RuntimeLibrary } from "./runtime_library.ts";

/** The IR to use in place of an object's code, if any. */
export type IrReader = (object: ObjectFile) => Module | undefined;

interface RuntimePart {
  readonly module: Module;
  readonly wanted: Set<string>;
}

export class Resolver {
  /** The user's code that is at hand as IR. */
  readonly modules: Module[] = [];
  /** Everything that is already machine code. */
  readonly objects: ObjectFile[] = [];
  private readonly runtimeParts = new Map<RuntimeUnit, RuntimePart>();
  private readonly assembled = new Set<RuntimeUnit>();
  private readonly defined = new Set<string>();
  private readonly used = new Set<string>();
  /** Used, and not yet looked for. */
  private readonly pending: string[] = [];
  private readonly members = new Map<string, ObjectFile>();
  private readonly taken = new Set<ObjectFile>();

  constructor(
    readonly runtime: RuntimeLibrary,
    members: readonly ObjectFile[],
    /** Searched after the built-in library. */
    private readonly lastResort: (symbol: string) => ObjectFile | undefined,
  ) {
    for (const member of members.toReversed()) {
      for (const name of linkageOf(member).defines) this.members.set(name, member);
    }
  }

  defines(symbol: string): boolean {
    return this.defined.has(symbol);
  }

  uses(symbol: string): boolean {
    return this.used.has(symbol);
  }

  addModule(module: Module): void {
    this.modules.push(module);
    const exported = definitionsOf(module).filter(({ linkage }) => linkage !== "internal");
    this.note({ defines: exported.map(({ name }) => name), uses: [...module.externals.keys()] });
  }

  addObject(object: ObjectFile, readIr?: IrReader): void {
    const module = readIr?.(object);
    if (module) return this.addModule(module);
    this.objects.push(object);
    this.note(linkageOf(object));
  }

  note({ defines, uses }: Linkage): void {
    for (const name of defines) this.defined.add(name);
    for (const name of uses) {
      if (!this.used.has(name)) this.pending.push(name);
      this.used.add(name);
    }
  }

  /** Takes all of a built-in unit that the user's code does not replace. */
  async addRuntimeUnit(unit: RuntimeUnit): Promise<void> {
    for (const name of unit.defines) if (!this.defines(name)) await this.takeBuiltIn(unit, name);
  }

  /** Takes the members of the user's libraries that are needed so far. */
  takeMembers(readIr?: IrReader): void {
    // The set grows as it is walked.
    for (const name of this.used) {
      if (!this.defines(name)) this.takeMember(this.members.get(name), readIr);
    }
  }

  async complete(readIr?: IrReader): Promise<void> {
    this.takeMembers(readIr);
    for (let name; (name = this.pending.shift()) !== undefined;) {
      if (this.defines(name) || this.takeMember(this.members.get(name), readIr)) continue;
      const unit = findUnit(name);
      if (!(unit && await this.takeBuiltIn(unit, name))) this.takeMember(this.lastResort(name));
    }
  }

  /** For each built-in C unit in use, the names that are needed from it. */
  wanted(): [RuntimeUnit, ReadonlySet<string>][] {
    return Array.from(this.runtimeParts, ([unit, { wanted }]) => [unit, wanted]);
  }

  /** What is needed of a built-in unit. It shares its definitions with `whole`. */
  runtimeModule(unit: RuntimeUnit, whole = this.runtimeParts.get(unit)!.module): Module {
    const { wanted } = this.runtimeParts.get(unit)!;
    return restricted(whole, (name) => wanted.has(name) && !this.isReplaced(whole, name));
  }

  /** All of a built-in unit but what the machine code defines. */
  withoutForeignDefinitions(module: Module): Module {
    const foreign = new Set(this.objects.flatMap((object) => linkageOf(object).defines));
    return restricted(module, (name) => !foreign.has(name) || isInternal(module, name));
  }

  private takeMember(member: ObjectFile | undefined, readIr?: IrReader): boolean {
    if (!member) return false;
    if (!this.taken.has(member)) this.addObject(member, readIr);
    this.taken.add(member);
    return true;
  }

  /** False if the unit does not define the name for this part and mode. */
  private async takeBuiltIn(unit: RuntimeUnit, name: string): Promise<boolean> {
    if (unit.language === "asm") {
      if (!this.assembled.has(unit)) {
        const object = await this.runtime.assemble(unit);
        for (const symbol of object.symbols) {
          if (symbol.section !== "undefined" && this.defines(symbol.name)) {
            symbol.binding = "static";
          }
        }
        this.addObject(object);
      }
      this.assembled.add(unit);
      return this.defines(name);
    }
    const part = this.runtimeParts.get(unit) ??
      { module: await this.runtime.translate(unit), wanted: new Set() };
    this.runtimeParts.set(unit, part);
    if (!definitionOf(part.module, name)) return false;
    const reached = new Set([name]);
    for (const each of reached) {
      const definition = definitionOf(part.module, each);
      // Another's definition of an exported name wins, so the search starts again for it.
      if (
        !definition || each !== name && definition.linkage !== "internal" && this.isOffered(each)
      ) {
        this.note({ defines: [], uses: [each] });
      } else if (!part.wanted.has(each)) {
        part.wanted.add(each);
        for (const next of symbolsNamedBy(definition)) reached.add(next);
      }
    }
    return true;
  }

  private isOffered(name: string): boolean {
    return this.defines(name) || this.members.has(name);
  }

  private isReplaced(module: Module, name: string): boolean {
    return this.defines(name) && !isInternal(module, name);
  }
}

function isInternal(module: Module, name: string): boolean {
  return definitionOf(module, name)?.linkage === "internal";
}

/** The definitions that `keep` accepts, with externals for whatever else they name. */
function restricted(module: Module, keep: (name: string) => boolean): Module {
  const result: Module = {
    name: module.name,
    functions: new Map([...module.functions].filter(([name]) => keep(name))),
    variables: new Map([...module.variables].filter(([name]) => keep(name))),
    externals: new Map(),
  };
  for (
    const name of definitionsOf(result).flatMap((definition) => [...symbolsNamedBy(definition)])
  ) {
    if (definitionOf(result, name)) continue;
    const dropped = definitionOf(module, name);
    const kind = !dropped || isFunction(dropped) ? "function" : dropped.space;
    result.externals.set(name, module.externals.get(name) ?? { kind, near: false });
  }
  return result;
}
