/** What `pic18 run` runs: a .cof, a .hex, or sources that it builds in memory. */

import { InputError } from "../base/diagnostics.ts";
import { hex } from "../base/hex_digits.ts";
import { locationIn } from "../base/source.ts";
import type { CommandLine } from "../driver/command_line.ts";
import { compileSettings, type Mcc18Option } from "../driver/mcc18_options.ts";
import { extension, withExtension } from "../driver/paths.ts";
import type { Workspace } from "../driver/workspace.ts";
import type { Device } from "../target/devices/mod.ts";
import { type Image, imageOf } from "../target/image.ts";
import { PROGRAM_MEMORY_END } from "../target/memory_map.ts";
import type { ObjectFile } from "../target/object.ts";
import { deviceFor, readProgram } from "./binaries.ts";
import { usageError } from "./command.ts";
import { withEnvironment } from "./environment.ts";

export interface Firmware {
  readonly device: Device;
  readonly image: Image;
  readonly program?: ObjectFile;
}

/** Gives nothing if the build failed; the workspace has the diagnostics. */
export async function loadFirmware<Key extends string>(
  workspace: Workspace,
  line: CommandLine<Key | Mcc18Option>,
): Promise<Firmware | undefined> {
  const [path] = line.operands;
  if (path === undefined) {
    throw usageError("run", "there is nothing to run");
  }
  const binary = line.operands.find((path) => [".hex", ".cof"].includes(extension(path)));
  if (binary !== undefined && line.operands.length > 1) {
    throw new InputError("a linked program must be the only file", {
      location: locationIn(binary),
    });
  }
  const loaded = binary === undefined
    ? await build(workspace, line)
    : readProgram(workspace.finder, binary);
  if (!loaded) return undefined;
  const device = await deviceFor(line.get("part"), loaded.program);
  const location = locationIn(path);
  if (!device) {
    throw new InputError("cannot tell which part this is for", {
      location,
      hint: "name it, as in -p 18F4550",
    });
  }
  const code = loaded.image.filter(({ address }) => address < PROGRAM_MEMORY_END);
  if (code.length === 0) throw new InputError("there is no code in this file", { location });
  const end = code.at(-1)!.address + code.at(-1)!.data.length;
  if (end > device.flashSize && !device.registers.has("MEMCON")) {
    throw new InputError(
      `the code reaches ${hex(end - 1, 4)}, beyond the program memory of the PIC${device.name}`,
      { location },
    );
  }
  return { ...loaded, device };
}

async function build<Key extends string>(
  workspace: Workspace,
  line: CommandLine<Key | Mcc18Option>,
): Promise<Omit<Firmware, "device"> | undefined> {
  const { buildFiles } = await import("../driver/build.ts");
  const settings = withEnvironment(await compileSettings(line, workspace.diagnostics));
  const name = withExtension(line.operands[0], ".cof");
  const result = await buildFiles(workspace, line.operands, settings, name);
  if (!result || workspace.failed) return undefined;
  return { program: result.program, image: imageOf(result.program) };
}
