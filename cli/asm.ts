/** `pic18 asm`, which stands in for `mpasmwin`. */

import { assemble, type Assembly } from "../assembler/mod.ts";
import { Diagnostics, InputError } from "../base/diagnostics.ts";
import { stringBytes } from "../base/source.ts";
import { type CommandLine, parseCommandLine } from "../driver/command_line.ts";
import { disk } from "../driver/disk.ts";
import { FileFinder } from "../driver/file_finder.ts";
import type { Output } from "../driver/file_system.ts";
import { formatErrorFile } from "../driver/format_diagnostic.ts";
import { assemblerSettings, MPASM_OPTIONS, type MpasmOption } from "../driver/mpasm_options.ts";
import { basename, extension, splitPathList, withExtension } from "../driver/paths.ts";
import { writeObject } from "../target/coff/mod.ts";
import { HEX_FORMATS, hexFiles, type HexFormat } from "../target/hex.ts";
import { imageOf } from "../target/image.ts";
import { type Command, helpText, onlyOperand } from "./command.ts";
import { EXIT_FAILURE, printDiagnostics } from "./terminal.ts";

export const command: Command = {
  summary: "assemble a file in the MPASM language",
  help: helpText({
    usage: ["asm [OPTION...] FILE.asm"],
    description:
      "Assembles FILE to FILE.hex and FILE.cof, or with -o to an object for the linker.\n" +
      "Options are mpasmwin's, and may start with / or -. The parts' .inc files are built in.",
    options: MPASM_OPTIONS,
    examples: ["asm -p18f4550 boot.asm", "asm /q /p18F452 /ofilter.o /l- filter.asm"],
  }),
  run,
};

async function run(args: readonly string[]): Promise<number> {
  const line = parseCommandLine(joinOutputNames(args), MPASM_OPTIONS, disk);
  const name = onlyOperand("asm", line.operands);
  const finder = new FileFinder(disk);
  const source = finder.readSource(extension(name) || finder.find(name) ? name : `${name}.asm`);
  const pathFor = (option: MpasmOption, suffix: string, byDefault: boolean): string | undefined => {
    const value = line.get(option) ?? (byDefault ? "+" : "-");
    if (value === "-") return undefined;
    return value === "+" || value === "" ? withExtension(source.path, suffix) : value;
  };
  const objectPath = pathFor("object", ".o", false);
  const listingPath = pathFor("listing", ".lst", true);
  const crossReferencePath = pathFor("crossReference", ".xrf", false);
  const errorPath = pathFor("errors", ".err", true);
  const hexFormat = line.choice("hexFormat", HEX_FORMATS);

  const outputs: Output[] = [];
  const saveAs = (path: string) => (text: string): void => {
    outputs.push([path, stringBytes(text)]);
  };
  const diagnostics = new Diagnostics();
  const assembly = await assemble(source, {
    ...assemblerSettings(line),
    objectName: basename(objectPath ?? withExtension(source.path, ".cof")),
    mode: objectPath ? "relocatable" : "absolute",
    findInclude: (name, from) => finder.findInclude(name, from, includeFolders(line)),
    listing: listingPath === undefined ? undefined : {
      expandMacros: line.get("expandMacros") !== "-",
      tabWidth: line.integer("tabWidth", 1, 32),
      onListing: saveAs(listingPath),
    },
    onCrossReference: crossReferencePath === undefined ? undefined : saveAs(crossReferencePath),
  }, diagnostics);

  if (assembly && objectPath) outputs.push([objectPath, writeObject(assembly.object)]);
  else if (assembly) outputs.push(...programFiles(assembly, source.path, hexFormat, diagnostics));
  if (errorPath) {
    outputs.push([errorPath, formatErrorFile(diagnostics.all)]);
  }
  printDiagnostics(diagnostics.all);
  const product = objectPath ?? withExtension(source.path, ".hex");
  const clash = [product, ...outputs.map(([path]) => path)]
    .find((path) => finder.used.has(finder.find(path) ?? path));
  if (clash) throw new InputError(`'${clash}' is a source, and will not be overwritten`);
  disk.write(outputs);
  // What an earlier run made must not pass for the result of this one.
  if (!assembly) disk.remove(product);
  return diagnostics.errorCount > 0 ? EXIT_FAILURE : 0;
}

/** MPASM wants `-ofile.o` as one word, but people also write `-o file.o`. */
function joinOutputNames(args: readonly string[]): string[] {
  const separated = (index: number): boolean =>
    /^[-/](?:o .*\.o|l .*\.lst|e .*\.err|x .*\.xrf)$/i.test(`${args[index]} ${args[index + 1]}`) &&
    args[index].length === 2;
  return args.flatMap((word, index) =>
    separated(index) ? [`-${word[1]}=${args[index + 1]}`] : separated(index - 1) ? [] : [word]
  );
}

function includeFolders(line: CommandLine<MpasmOption>): string[] {
  return line.all("include").flatMap(splitPathList);
}

function programFiles(
  { object, hexFormat }: Assembly,
  sourcePath: string,
  chosenFormat: HexFormat | undefined,
  diagnostics: Diagnostics,
): Output[] {
  const files = hexFiles(imageOf(object), chosenFormat ?? hexFormat ?? "INHX32", diagnostics);
  return [
    ...files.map(({ extension, text }): Output => [withExtension(sourcePath, extension), text]),
    [withExtension(sourcePath, ".cof"), writeObject(object)],
  ];
}
