/** The built-in library, compiled on demand for one part, mode and goal. */

import { Diagnostics, InternalError } from "../base/diagnostics.ts";
import { translate } from "../compiler/front_end.ts";
import type { Module } from "../compiler/ir/mod.ts";
import { type CodeOptions, type CompileOptions, DEFAULT_OPTIONS } from "../compiler/options.ts";
import type { MacroSetting } from "../compiler/preprocess/mod.ts";
import { loadUnit, runtimeMacros, type RuntimeUnit } from "../runtime/mod.ts";
import type { Device } from "../target/devices/mod.ts";
import type { ObjectFile } from "../target/object.ts";
import { isBuiltInHeader } from "./built_in_headers.ts";
import { preprocessWith } from "./compile.ts";
import { basename, withExtension } from "./paths.ts";

export class RuntimeLibrary {
  readonly options: CompileOptions;
  private readonly macros: readonly MacroSetting[];

  /** `features` are macros that the library's sources test. */
  constructor(
    device: Device | undefined,
    extended: boolean,
    goal: CodeOptions["goal"],
    features: readonly string[],
  ) {
    // The large stack model suits every script.
    const code = { ...DEFAULT_OPTIONS.code, goal, largeStack: true };
    this.options = { ...DEFAULT_OPTIONS, device, extended, runtime: true, code };
    this.macros = [
      ...runtimeMacros(device, goal),
      ...features.map((name) => [name, "1"] as const),
    ];
  }

  /** A fresh copy of a C unit's IR. */
  async translate(unit: RuntimeUnit): Promise<Module> {
    const { options } = this;
    const { source, headers } = await loadUnit(unit);
    const diagnostics = new Diagnostics();
    const tokens = await preprocessWith(
      source,
      { target: options, macros: this.macros },
      ({ name }) => {
        const file = basename(name).toLowerCase();
        return headers.get(file) ?? (isBuiltInHeader(file, true) ? "built-in" : {});
      },
      diagnostics,
    );
    checked(tokens, diagnostics);
    const objectName = objectNameOf(unit);
    return checked(translate(tokens, { objectName, options }, diagnostics), diagnostics);
  }

  async assemble(unit: RuntimeUnit): Promise<ObjectFile> {
    const { device, extended } = this.options;
    const { source, headers } = await loadUnit(unit);
    const diagnostics = new Diagnostics();
    const { assemble } = await import("../assembler/mod.ts");
    const assembly = await assemble(source, {
      objectName: objectNameOf(unit),
      mode: "relocatable",
      processor: device?.name ?? "18cxx",
      extended,
      defines: new Map(extended ? [["__EXTENDED18__", "1"]] : []),
      findInclude: (name) => headers.get(basename(name).toLowerCase()),
    }, diagnostics);
    return checked(assembly?.object, diagnostics);
  }
}

export function objectNameOf(unit: RuntimeUnit): string {
  return withExtension(unit.name, ".o");
}

/** The library is ours, so an error in it is an internal one, and its warnings are not the user's. */
function checked<Result>(result: Result | undefined, diagnostics: Diagnostics): Result {
  const error = diagnostics.all.find(({ severity }) => severity === "error");
  if (result && !error) return result;
  throw new InternalError(`the built-in library does not compile: ${error?.text}`, error?.location);
}
