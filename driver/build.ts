/** The one-step build: any mix of sources, objects, libraries and scripts to a linked program. */

import type { AssembleOptions, Assembly } from "../assembler/mod.ts";
import { InputError } from "../base/diagnostics.ts";
import { locationIn, type SourceFile } from "../base/source.ts";
import type { ObjectFile } from "../target/object.ts";
import { objectOf, translateFile, type Unit } from "./compile.ts";
import { fold } from "./file_finder.ts";
import { linkProgram, type LinkRequest, type LinkResult } from "./link.ts";
import type { CompileSettings } from "./mcc18_options.ts";
import { basename, extension, stem } from "./paths.ts";
import type { Workspace } from "./workspace.ts";

export type FileKind = "c" | "assembly" | "linked";

const KINDS = new Map<string, FileKind>([
  [".c", "c"],
  [".i", "c"],
  [".asm", "assembly"],
  [".s", "assembly"],
  [".o", "linked"],
  [".lib", "linked"],
  [".lkr", "linked"],
]);

/** `linked` means that it goes straight to the linker. */
export function kindOf(path: string): FileKind | undefined {
  return KINDS.get(extension(path));
}

export type AssembleSettings = Omit<AssembleOptions, "objectName" | "mode" | "findInclude"> & {
  readonly includeFolders?: readonly string[];
};

/** A file to build with its own options. */
export type BuildInput =
  | { readonly kind: "c"; readonly path: string; readonly settings: CompileSettings }
  | { readonly kind: "assembly"; readonly path: string; readonly settings: AssembleSettings }
  | { readonly kind: "linked"; readonly path: string };

/** Gives one set of compiler options to a file of any kind. */
function inputFor(path: string, settings: CompileSettings): BuildInput {
  const kind = kindOf(path);
  if (kind === undefined) {
    throw new InputError("cannot tell what kind of file this is", {
      location: locationIn(path),
      hint: `the known extensions are ${[...KINDS.keys()].join(" ")}`,
    });
  }
  if (kind === "linked") return { kind, path };
  return kind === "c" ? { kind, path, settings } : { kind, path, settings: forAssembler(settings) };
}

function forAssembler({ options, macros, includeFolders }: CompileSettings): AssembleSettings {
  const defines = new Map(
    macros.flatMap(([name, text]) => text === undefined ? [] : [[name, text]]),
  );
  return { processor: options.device?.name, extended: options.extended, defines, includeFolders };
}

export async function assembleFile(
  workspace: Workspace,
  path: string,
  objectName: string,
  settings: AssembleSettings,
  mode: AssembleOptions["mode"] = "relocatable",
): Promise<Assembly | undefined> {
  const { finder } = workspace;
  const folders = (settings.includeFolders ?? []).flatMap((folder) =>
    workspace.locateFolder(folder) ?? []
  );
  const { assemble } = await import("../assembler/mod.ts");
  return await assemble(finder.readSource(path), {
    ...settings,
    objectName,
    mode,
    findInclude(name, from): SourceFile | undefined {
      const found = finder.findInclude(name, from, folders);
      if (found || /(?:^|[\\/])p18\w+\.inc$/i.test(name)) return found;
      const moved = workspace.relocate(name, locationIn(from.path));
      return moved === undefined ? undefined : finder.readSource(moved);
    },
  }, workspace.diagnostics);
}

/** Translates every source, going on past errors so as to report them all. */
export async function translateAll(
  workspace: Workspace,
  inputs: readonly BuildInput[],
): Promise<(string | Unit | ObjectFile)[]> {
  const results: (string | Unit | ObjectFile)[] = [];
  const taken = new Set<string>();
  for (const input of inputs) {
    // Sections are named after the object, so two sources of one name need different ones.
    let name = `${stem(input.path)}.o`;
    for (let count = 2; taken.has(fold(name)); count++) name = `${stem(input.path)}_${count}.o`;
    if (input.kind !== "linked") taken.add(fold(name));
    const result = input.kind === "c"
      ? await translateFile(workspace, input.path, name, input.settings)
      : input.kind === "assembly"
      ? (await assembleFile(workspace, input.path, name, input.settings))?.object
      : input.path;
    if (result) results.push(result);
  }
  return results;
}

/** Gives nothing if errors stopped it before anything was placed. */
export async function buildProgram(
  workspace: Workspace,
  inputs: readonly BuildInput[],
  request: Omit<LinkRequest, "inputs">,
): Promise<LinkResult | undefined> {
  const translated = await translateAll(workspace, inputs);
  return workspace.failed
    ? undefined
    : await linkProgram(workspace, { ...request, inputs: translated });
}

/** Builds files that all take the same options, as `cc -o` does. */
export function buildFiles(
  workspace: Workspace,
  paths: readonly string[],
  settings: CompileSettings,
  name: string,
): Promise<LinkResult | undefined> {
  const { options, wholeProgram, verbosity } = settings;
  const inputs = paths.map((path) => inputFor(path, settings));
  return buildProgram(workspace, inputs, {
    name,
    part: options.device?.name,
    wholeProgram,
    verbosity,
  });
}

/** Assembles or compiles one source by itself. Gives nothing if there were errors. */
export async function buildObject(
  workspace: Workspace,
  path: string,
  settings: CompileSettings,
  name: string,
  kind: FileKind | undefined = kindOf(path),
): Promise<ObjectFile | undefined> {
  if (kind === "assembly") {
    return (await assembleFile(workspace, path, basename(name), forAssembler(settings)))?.object;
  }
  const unit = await translateFile(workspace, path, name, settings);
  return unit && objectOf(unit);
}
