/** `pic18 size`: bytes by function, object and file. */

import { InputError } from "../base/diagnostics.ts";
import { hex } from "../base/hex_digits.ts";
import { locationIn } from "../base/source.ts";
import { parseCommandLine } from "../driver/command_line.ts";
import { disk } from "../driver/disk.ts";
import { FileFinder } from "../driver/file_finder.ts";
import { printable } from "../driver/format_diagnostic.ts";
import { basename, extension, withExtension } from "../driver/paths.ts";
import {
  describeUse,
  renderSizePage,
  type SizeItem,
  type SizeReport,
  sizeReport,
} from "../linker/size/mod.ts";
import type { Device } from "../target/devices/device.ts";
import { ramSizeOf } from "../target/devices/mod.ts";
import { deviceFor, readObjects } from "./binaries.ts";
import { type Command, helpText, onlyOperand } from "./command.ts";
import { print, printJson } from "./terminal.ts";

const OPTIONS = {
  json: { names: ["--json"], help: "print the report as JSON" },
  html: { names: ["--html"], joined: "=PAGE", help: "write a page with maps of flash and RAM" },
} as const;

const HEADINGS: Readonly<Record<SizeItem["kind"], string>> = {
  function: "Function",
  constant: "Object in flash",
  variable: "Object in RAM",
};

export const command: Command = {
  summary: "list the bytes of flash and RAM by function, object and file",
  help: helpText({
    usage: ["size FILE [--json] [--html[=PAGE]]"],
    description: "FILE is a .cof, an object or a library. The page is FILE.html unless named.",
    options: OPTIONS,
    examples: ["size blink.cof", "size blink.cof --html", "size tools.lib --json"],
  }),
  run,
};

async function run(args: readonly string[]): Promise<number> {
  const line = parseCommandLine(args, OPTIONS, disk);
  const isPage = (operand: string): boolean => line.has("html") && extension(operand) === ".html";
  const path = onlyOperand("size", line.operands.filter((operand) => !isPage(operand)));
  if (extension(path) === ".hex") {
    throw new InputError("a .hex has no symbols to measure", {
      location: locationIn(path),
      hint: "give the .cof that was written with it",
    });
  }
  const finder = new FileFinder(disk);
  const objects = readObjects(finder, path);
  const device = await deviceFor(undefined, objects[0]);
  const report = sizeReport(objects);
  if (line.has("json")) printJson({ part: device?.name, ...report });
  if (line.has("html")) {
    const page = line.get("html") || line.operands.find(isPage) || withExtension(path, ".html");
    finder.protectInputs([page]);
    disk.write([[page, renderSizePage(basename(path), report, device)]]);
    if (!line.has("json")) print(`wrote ${page}`);
  } else if (!line.has("json")) {
    print(formatReport(report, device).map(printable).join("\n"));
  }
  return 0;
}

function formatReport(
  { flash, ram, files, items }: SizeReport,
  device: Device | undefined,
): string[] {
  const ramSize = device && ramSizeOf(device);
  const figures = (...values: (number | string)[]): string =>
    values.map((value) => String(value).padStart(8)).join("");
  const lines = [
    `Flash: ${describeUse(flash, device?.flashSize)}`,
    `RAM:   ${describeUse(ram, ramSize)}`,
    "",
    `${figures("Flash", "RAM")}  File`,
    ...files.map(({ file, flash, ram }) => `${figures(flash, ram)}  ${file}`),
  ];
  for (const [kind, heading] of Object.entries(HEADINGS)) {
    const own = items.filter((item) => item.kind === kind);
    if (own.length > 0) lines.push("", `${figures("Bytes")}   Address  ${heading.padEnd(32)} File`);
    for (const { size, address, name, file } of own) {
      const place = address === undefined ? "-" : hex(address, kind === "variable" ? 3 : 6);
      lines.push(`${figures(size)}  ${place.padStart(8)}  ${name.padEnd(32)} ${basename(file)}`);
    }
  }
  return lines;
}
