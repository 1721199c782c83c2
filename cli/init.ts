/** `pic18 init`: starts a project. */

import { InputError } from "../base/diagnostics.ts";
import { locationIn } from "../base/source.ts";
import { parseCommandLine } from "../driver/command_line.ts";
import { disk } from "../driver/disk.ts";
import { FileFinder } from "../driver/file_finder.ts";
import { basename, join } from "../driver/paths.ts";
import { starterFiles, testCommand } from "../driver/projects/starter.ts";
import { loadDevice } from "../target/devices/mod.ts";
import { type Command, helpText } from "./command.ts";
import { print } from "./terminal.ts";

const OPTIONS = {
  part: { names: ["-p"], value: "PART", help: "the part, such as 18F4550" },
} as const;

export const command: Command = {
  summary: "start a project that blinks an LED",
  help: helpText({
    usage: ["init -p PART [FOLDER]"],
    description:
      "Writes a project file, a program with sensible configuration bits, and a test for the\n" +
      "simulator. It overwrites nothing.",
    options: OPTIONS,
    examples: ["init -p 18F4550 blinky"],
  }),
  run,
};

async function run(args: readonly string[]): Promise<number> {
  const line = parseCommandLine(args, OPTIONS, disk);
  const part = line.get("part");
  if (part === undefined || line.operands.length > 1) {
    throw new InputError("init takes a part and at most one folder", {
      hint: "such as 'pic18 init -p 18F4550 blinky'",
    });
  }
  const device = await loadDevice(part);
  const [folder = "."] = line.operands;
  const files = Object.entries(
    starterFiles(device, basename(join(disk.workingFolder(), folder)) || "project"),
  );
  const finder = new FileFinder(disk);
  for (const [name] of files) {
    const existing = finder.find(join(folder, name));
    if (existing) {
      throw new InputError("this file exists, and will not be overwritten", {
        location: locationIn(existing),
      });
    }
  }
  disk.write(files.map(([name, text]) => [join(folder, name), text]));
  print([
    `Created ${files.map(([name]) => name).join(", ")}${folder === "." ? "" : ` in ${folder}`}`,
    "Build it there:  pic18 build",
    `Test it:         ${testCommand(device)}`,
  ].join("\n"));
  return 0;
}
