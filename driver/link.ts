/** From translated sources, objects, libraries and scripts to a linked program. */

import { InputError } from "../base/diagnostics.ts";
import type { StackUse } from "../compiler/program_context.ts";
import { link, type LinkerScript, reserve } from "../linker/mod.ts";
import { explainUndefined } from "../runtime/mod.ts";
import { type Device, deviceNameOfProcessor, loadDevice } from "../target/devices/mod.ts";
import type { AddressRange, ObjectFile } from "../target/object.ts";
import { objectOf, type Unit } from "./compile.ts";
import { LinkInputs } from "./link_inputs.ts";
import { stem } from "./paths.ts";
import { ProgramBuilder } from "./program_builder.ts";
import { DEFAULT_VERBOSITY, type Verbosity, type Workspace } from "./workspace.ts";

/** Addresses to keep free, as by `/r`. */
export interface Reservation {
  readonly space: "program" | "data";
  readonly range: AddressRange;
}

export interface LinkRequest {
  /** The output's name, for messages. */
  readonly name: string;
  /** Paths of objects, libraries and scripts, and what is already in memory. */
  readonly inputs: readonly (string | Unit | ObjectFile)[];
  /** Searched before the libraries among the inputs. */
  readonly libraryMembers?: readonly ObjectFile[];
  /** If absent, the objects or the script say. */
  readonly part?: string;
  readonly libraryPath?: readonly string[];
  readonly scriptPath?: readonly string[];
  /** For the script, as by `/u`. */
  readonly macros?: ReadonlyMap<string, number>;
  /** As by `/z`. */
  readonly symbols?: ReadonlyMap<string, number>;
  readonly stripSections?: readonly string[];
  readonly reserved?: readonly Reservation[];
  /** False links the code of each object as it is. */
  readonly wholeProgram?: boolean;
  readonly verbosity?: Verbosity;
}

export interface LinkResult {
  /** After an error it is not `linked`, and holds what was placed. */
  readonly program: ObjectFile;
  /** Absent for absolute assembly. */
  readonly script?: LinkerScript;
  readonly device?: Device;
  /** Known only if the compiler saw the whole program. */
  readonly stackUse?: StackUse;
}

/** Gives nothing if errors stopped it before anything was placed. */
export async function linkProgram(
  workspace: Workspace,
  request: LinkRequest,
): Promise<LinkResult | undefined> {
  if (request.inputs.length === 0) throw new InputError("there is nothing to link");
  const inputs = new LinkInputs(workspace, request.libraryPath ?? [], request.scriptPath ?? []);
  inputs.members.push(...request.libraryMembers ?? []);
  const wholeProgram = request.wholeProgram ?? true;
  for (const input of request.inputs) {
    const separate = typeof input !== "string" && "module" in input &&
      !(wholeProgram && input.settings.wholeProgram);
    await inputs.add(separate ? objectOf(input) : input);
  }
  const extended = inputs.objects.some((object) => object.extended) ||
    inputs.units.some(({ settings }) => settings.options.extended);
  let device = await deviceOf(request.part, inputs);
  const script = await readScript(inputs, request, device, extended);
  device ??= await deviceOf(inputs.libraryPart, inputs);
  if (workspace.failed) return undefined;

  const builder = new ProgramBuilder(inputs, device, extended, wholeProgram);
  const generated = await workspace.filtered(
    request.verbosity ?? DEFAULT_VERBOSITY,
    (diagnostics) => builder.generate(stem(request.name), script, diagnostics),
  );
  if (workspace.failed) return undefined;
  const program = link(generated.objects, {
    name: request.name,
    script: generated.script,
    device,
    registers: builder.registers,
    symbols: request.symbols,
    stripSections: request.stripSections,
    // An assembly program's image is then MPLINK's to the byte.
    alwaysCinit: !hasC(inputs),
    ramPlan: generated.ramPlan,
    explainUndefined,
  }, workspace.diagnostics);
  return { program, script: generated.script, device, stackUse: generated.stackUse };
}

async function deviceOf(part: string | undefined, inputs: LinkInputs): Promise<Device | undefined> {
  if (part !== undefined) return await loadDevice(part);
  const processor = inputs.objects.find((object) => object.processor !== undefined)?.processor;
  const name = processor === undefined ? undefined : deviceNameOfProcessor(processor);
  return inputs.units.map(({ settings }) => settings.options.device).find(Boolean) ??
    (name === undefined ? undefined : await loadDevice(name));
}

function hasC({ units, objects }: LinkInputs): boolean {
  return units.length > 0 ||
    objects.some(({ ir, symbols }) => ir || symbols.some(({ type }) => type?.kind === "function"));
}

async function readScript(
  inputs: LinkInputs,
  request: LinkRequest,
  device: Device | undefined,
  extended: boolean,
): Promise<LinkerScript> {
  if (inputs.scripts.length === 0) {
    if (!device) {
      throw new InputError("no part is named", { hint: "give -p PART, or a linker script" });
    }
    await inputs.addDefaultScript(device);
  }
  const macros = new Map(request.macros);
  if (hasC(inputs) && !macros.has("_CRUNTIME")) macros.set("_CRUNTIME", 0);
  if (extended && !macros.has("_EXTENDEDMODE")) macros.set("_EXTENDEDMODE", 0);
  return (request.reserved ?? []).reduce(
    (script, { space, range }) => reserve(script, space, range),
    await inputs.readScripts(macros),
  );
}
