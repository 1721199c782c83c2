/**
 * The toolchain as a library. It works on files held in memory and needs no permissions.
 *
 * ```ts
 * const firmware = await build({ "main.c": "int main(void) { return 6 * 7; }" }, { part: "18F4550" });
 * const simulator = await simulate(firmware);
 * console.log(simulator.run().status); // 42
 * ```
 *
 * Each function rejects with a `BuildError` if its input has errors.
 *
 * @module
 */

import { buildObject, type FileKind, kindOf } from "./driver/build.ts";
import type { DiagnosticRecord } from "./driver/format_diagnostic.ts";
import { buildInMemory, type Files, inMemory } from "./driver/in_memory.ts";
import { type ProgramUsage, usageOf } from "./driver/outputs.ts";
import { withExtension } from "./driver/paths.ts";
import { renderMap } from "./linker/mod.ts";
import { Simulator, type SimulatorOptions } from "./sim/mod.ts";
import { readObject, writeObject } from "./target/coff/mod.ts";
import { loadDevice } from "./target/devices/mod.ts";
import { formatHex, parseHex } from "./target/hex.ts";
import { imageOf } from "./target/image.ts";

export type { DiagnosticRecord as Diagnostic } from "./driver/format_diagnostic.ts";
export { BuildError, type Files } from "./driver/in_memory.ts";
export type { ProgramUsage } from "./driver/outputs.ts";
export {
  type Access,
  applyStimulus,
  Debugger,
  type Frame,
  type I2cDevice,
  Profile,
  type SerialEvent,
  type Simulator,
  type SimulatorOptions,
  type Stop,
  trace,
  type Warning,
  WaveRecorder,
} from "./sim/mod.ts";

export interface Options {
  /** Such as `18F4550`. */
  readonly part: string;
  /** What to optimise for; size by default. */
  readonly optimize?: "size" | "speed" | "debug";
  /** ISO C's semantics in place of C18's departures. */
  readonly iso?: boolean;
  /** Use the extended instruction set. */
  readonly extended?: boolean;
  /** Macros, for C and assembly alike. */
  readonly defines?: Readonly<Record<string, string | number>>;
  /** Any other options of the compiler, such as `["-ml", "-Iinclude"]`. */
  readonly flags?: readonly string[];
}

export interface Compiled {
  /** The contents of a `.o` file. */
  readonly object: Uint8Array;
  /** Warnings and messages. */
  readonly diagnostics: readonly DiagnosticRecord[];
}

/** A linked program, as the contents of its three files. */
export interface Firmware {
  readonly part: string;
  readonly hex: string;
  readonly cof: Uint8Array;
  readonly map: string;
  readonly usage: ProgramUsage;
  /** Warnings and messages. */
  readonly diagnostics: readonly DiagnosticRecord[];
}

/** Compiles the C source `path`. It may include any of `files`. */
export function compile(files: Files, path: string, options: Options): Promise<Compiled> {
  return objectFrom("c", files, path, options);
}

/** Assembles the relocatable MPASM source `path`. It may include any of `files`. */
export function assemble(files: Files, path: string, options: Options): Promise<Compiled> {
  return objectFrom("assembly", files, path, options);
}

/** Links the `.o`, `.lib` and `.lkr` files among `files`. */
export function link(files: Files, options: Options): Promise<Firmware> {
  return firmwareFrom(
    files,
    options,
    Object.keys(files).filter((path) => kindOf(path) === "linked"),
  );
}

/** Builds all the `.c`, `.asm`, `.o`, `.lib` and `.lkr` files among `files` into one program. */
export function build(files: Files, options: Options): Promise<Firmware> {
  return firmwareFrom(files, options);
}

/** A simulator at power-on. Given the `cof`, it knows the program's variables and functions. */
export async function simulate(
  firmware: Pick<Firmware, "part" | "hex"> & Partial<Pick<Firmware, "cof">>,
  options: Omit<SimulatorOptions, "program"> = {},
): Promise<Simulator> {
  const program = firmware.cof && readObject("program.cof", firmware.cof);
  const image = parseHex({ path: "program.hex", text: firmware.hex });
  return new Simulator(await loadDevice(firmware.part), image, { ...options, program });
}

function flagsOf({ part, optimize, iso, extended, defines = {}, flags = [] }: Options): string[] {
  return [
    `-p=${part}`,
    ...optimize ? [`--opt=${optimize}`] : [],
    ...iso ? ["--iso"] : [],
    ...extended ? ["--extended"] : [],
    ...Object.entries(defines).map(([name, text]) => `-D=${name}=${text}`),
    ...flags,
  ];
}

function objectFrom(
  kind: FileKind,
  files: Files,
  path: string,
  options: Options,
): Promise<Compiled> {
  return inMemory(files, flagsOf(options), async (workspace, settings) => {
    const object = await buildObject(workspace, path, settings, withExtension(path, ".o"), kind);
    return object && { object: writeObject(object) };
  });
}

async function firmwareFrom(files: Files, options: Options, paths?: string[]): Promise<Firmware> {
  const result = await buildInMemory(files, flagsOf(options), paths);
  const { program, script, device, diagnostics } = result;
  return {
    part: device?.name ?? options.part,
    hex: formatHex(imageOf(program)),
    cof: writeObject(program),
    map: renderMap(program, script!),
    usage: usageOf(result),
    diagnostics,
  };
}
