/** `pic18 mp2hex`: a linked program as Intel HEX. */

import { Diagnostics, InputError } from "../base/diagnostics.ts";
import { parseCommandLine } from "../driver/command_line.ts";
import { disk } from "../driver/disk.ts";
import { FileFinder } from "../driver/file_finder.ts";
import { withExtension } from "../driver/paths.ts";
import { readObject } from "../target/coff/mod.ts";
import { HEX_FORMATS, hexFiles } from "../target/hex.ts";
import { type Image, imageOf } from "../target/image.ts";
import { type Command, helpText, onlyOperand } from "./command.ts";
import { printDiagnostics } from "./terminal.ts";

const OPTIONS = {
  format: { names: ["-a"], value: "FORMAT", help: "INHX32 (default), INHX8M or INHX8S" },
  range: { names: ["-r"], value: "LO-HI", help: "write only these addresses, in hexadecimal" },
  quiet: { names: ["-q"], help: "print only errors" },
} as const;

export const command: Command = {
  summary: "write the .hex of a .cof",
  help: helpText({
    usage: ["mp2hex [OPTION...] FILE.cof"],
    description: "Writes FILE.hex beside FILE.cof. Options may start with / or -.",
    options: OPTIONS,
    examples: ["mp2hex blink.cof", "mp2hex /r 0x800-0x7FFF /a INHX8M app.cof"],
  }),
  run: (args) => Promise.resolve(run(args)),
};

function run(args: readonly string[]): number {
  const line = parseCommandLine(args, OPTIONS, disk);
  const finder = new FileFinder(disk);
  const path = finder.require(onlyOperand("mp2hex", line.operands));
  const whole = imageOf(readObject(path, finder.read(path)));
  const range = line.get("range");
  const image = range === undefined ? whole : within(whole, range);
  const diagnostics = new Diagnostics();
  const files = hexFiles(image, line.choice("format", HEX_FORMATS) ?? "INHX32", diagnostics);
  const outputs = files.map(({ extension, text }) =>
    [withExtension(path, extension), text] as const
  );
  if (outputs.some(([output]) => output === path)) {
    throw new InputError(`'${path}' would be overwritten by its own .hex`);
  }
  disk.write(outputs);
  if (!line.has("quiet")) printDiagnostics(diagnostics.all);
  return 0;
}

function within(image: Image, range: string): Image {
  const bounds = /^(?:0x)?([0-9a-f]+)-(?:0x)?([0-9a-f]+)$/i.exec(range) ?? [];
  const [first, last] = [1, 2].map((index) => parseInt(bounds[index] ?? "", 16));
  if (!(first <= last)) throw new InputError(`option -r takes LOW-HIGH, not '${range}'`);
  return image.map(({ address, data }) => ({
    address: Math.max(address, first),
    data: data.subarray(Math.max(0, first - address), Math.max(0, last + 1 - address)),
  })).filter(({ data }) => data.length > 0);
}
