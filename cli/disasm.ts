/** `pic18 disasm`: lists a .hex, a .cof, an object or a library. */

import { parseCommandLine } from "../driver/command_line.ts";
import { disk } from "../driver/disk.ts";
import { FileFinder } from "../driver/file_finder.ts";
import { printable } from "../driver/format_diagnostic.ts";
import { extension } from "../driver/paths.ts";
import { programLabels, renderSource } from "../target/disassemble_source.ts";
import { imageOf, selectsExtendedSet } from "../target/image.ts";
import { parseHex } from "../target/hex.ts";
import { listImage, listObject } from "../target/listing.ts";
import { deviceFor, readObjects, sourceReader } from "./binaries.ts";
import { type Command, helpText, onlyOperand } from "./command.ts";
import { print, write } from "./terminal.ts";

const OPTIONS = {
  part: {
    names: ["-p"],
    value: "PART",
    help: "the part, for register names; a .cof knows its own",
  },
  extended: { names: ["--extended"], help: "decode the extended set, whatever XINST says" },
  source: { names: ["--source"], help: "print assembly that assembles back to the same bytes" },
} as const;

export const command: Command = {
  summary: "list the instructions and data of a .hex, .cof, .o or .lib",
  help: helpText({
    usage: ["disasm FILE [OPTION...]"],
    description:
      "Lists FILE with register names, and with the symbols and source lines that it has.",
    options: OPTIONS,
    examples: [
      "disasm blink.cof",
      "disasm firmware.hex -p 18f4550",
      "disasm tools.lib",
      "disasm firmware.hex -p 18f4550 --source > firmware.asm",
    ],
  }),
  run,
};

async function run(args: readonly string[]): Promise<number> {
  const line = parseCommandLine(args, OPTIONS, disk);
  const path = onlyOperand("disasm", line.operands);
  const finder = new FileFinder(disk);
  if (extension(path) === ".hex") {
    const image = parseHex(finder.readSource(path));
    const device = await deviceFor(line.get("part"), undefined);
    const extended = line.has("extended") || !!device && !!selectsExtendedSet(image, device);
    const text = line.has("source")
      ? renderSource(image, { device, extended })
      : listImage(image, extended, { device });
    write(Deno.stdout, text);
    return 0;
  }
  const sourceLine = sourceReader(finder, path);
  for (const [index, object] of readObjects(finder, path).entries()) {
    const device = await deviceFor(line.get("part"), object);
    const extended = object.extended || line.has("extended");
    if (line.has("source")) {
      const labels = programLabels(object);
      write(Deno.stdout, renderSource(imageOf(object), { device, extended, labels }));
      continue;
    }
    const target = `${device ? `PIC${device.name}` : "any PIC18"}${
      extended ? ", extended mode" : ""
    }`;
    print(`${index > 0 ? "\n" : ""}; ${printable(object.name)}: ${target}\n`);
    write(Deno.stdout, listObject({ ...object, extended }, { device, sourceLine }));
  }
  return 0;
}
