/** `pic18 devices`: the parts and their memories. */

import { InputError } from "../base/diagnostics.ts";
import { didYouMean } from "../base/suggest.ts";
import { parseCommandLine } from "../driver/command_line.ts";
import { disk } from "../driver/disk.ts";
import {
  type Device,
  deviceNames,
  findDeviceName,
  loadDevice,
  ramSizeOf,
} from "../target/devices/mod.ts";
import { type Command, helpText } from "./command.ts";
import { print, printJson } from "./terminal.ts";

const OPTIONS = { json: { names: ["--json"], help: "print JSON" } } as const;

export const command: Command = {
  summary: "list the parts and their memories",
  help: helpText({
    usage: ["devices [PATTERN...]"],
    description: "Lists the parts whose names contain a PATTERN, or all, with sizes in bytes.\n" +
      "In a pattern, ? stands for any character and * for any number of them.",
    options: OPTIONS,
    examples: ["devices", "devices k22", "devices '18f?550' --json"],
  }),
  run,
};

interface Summary {
  name: string;
  flash: number;
  ram: number;
  eeprom: number;
  extended: boolean;
}

async function run(args: readonly string[]): Promise<number> {
  const line = parseCommandLine(args, OPTIONS, disk);
  const wanted = new Set(line.operands.flatMap(namesMatching));
  const names = deviceNames().filter((name) => line.operands.length === 0 || wanted.has(name));
  const summaries = (await Promise.all(names.map((name) => loadDevice(name)))).map(summarize);
  if (line.has("json")) printJson(summaries);
  else print(formatTable(summaries));
  return 0;
}

function namesMatching(pattern: string): string[] {
  const pieces = pattern.toUpperCase().replace(/^P(?=18)/, "").split("*")
    .map((piece) => new RegExp(piece.replace(/\W/g, (sign) => sign === "?" ? "." : `\\${sign}`)));
  const matches = deviceNames().filter((name) => containsInOrder(`PIC${name}`, pieces));
  if (matches.length > 0) return matches;
  const exact = findDeviceName(pattern);
  if (exact !== undefined) return [exact];
  throw new InputError(`no part matches '${pattern}'`, {
    hint: didYouMean(pattern, deviceNames()),
  });
}

function containsInOrder(text: string, pieces: readonly RegExp[]): boolean {
  return pieces.every((piece) => {
    const match = piece.exec(text);
    if (match !== null) text = text.slice(match.index + match[0].length);
    return match !== null;
  });
}

function summarize(device: Device): Summary {
  return {
    name: device.name,
    flash: device.flashSize,
    ram: ramSizeOf(device),
    eeprom: device.eepromSize,
    extended: device.hasExtendedSet,
  };
}

function formatTable(summaries: readonly Summary[]): string {
  const row = (name: string, ...cells: (string | number)[]): string =>
    name.padEnd(12) + cells.map((cell) => String(cell).padStart(10)).join("");
  return [
    row("Part", "Flash", "RAM", "EEPROM", "Extended"),
    ...summaries.map(({ name, flash, ram, eeprom, extended }) =>
      row(name, flash, ram, eeprom, extended ? "yes" : "no")
    ),
  ].join("\n");
}
