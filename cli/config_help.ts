/** `pic18 config-help`: a part's configuration settings, or those that an image makes. */

import { InputError } from "../base/diagnostics.ts";
import { hex } from "../base/hex_digits.ts";
import { locationIn } from "../base/source.ts";
import { didYouMean } from "../base/suggest.ts";
import { parseCommandLine } from "../driver/command_line.ts";
import { disk } from "../driver/disk.ts";
import { FileFinder } from "../driver/file_finder.ts";
import { extension } from "../driver/paths.ts";
import { describeSetting, describeValue } from "../target/devices/descriptions.ts";
import {
  type ConfigurationByte,
  type ConfigurationSetting,
  type Device,
  findDeviceName,
  findSetting,
  settingValue,
} from "../target/devices/mod.ts";
import { byteAt, type Image } from "../target/image.ts";
import { deviceFor, readProgram } from "./binaries.ts";
import { type Command, helpText, usageError } from "./command.ts";
import { print, printJson } from "./terminal.ts";

const OPTIONS = {
  part: { names: ["-p"], value: "PART", help: "the part; a .cof knows its own" },
  json: { names: ["--json"], help: "print JSON" },
} as const;

export const command: Command = {
  summary: "list a part's configuration settings, or decode those of a .hex",
  help: helpText({
    usage: ["config-help [-p] PART [SETTING]", "config-help [-p] PART FILE.hex [SETTING]"],
    description: "Lists the settings and values that '#pragma config' takes; * marks a default.\n" +
      "Given a .hex or a .cof, prints its configuration as '#pragma config' lines.",
    options: OPTIONS,
    examples: [
      "config-help 18f4550",
      "config-help 18f4550 FOSC",
      "config-help -p 18f4550 firmware.hex > config.c",
    ],
  }),
  run,
};

interface PlacedSetting {
  readonly byte: ConfigurationByte;
  readonly setting: ConfigurationSetting;
}

async function run(args: readonly string[]): Promise<number> {
  const line = parseCommandLine(args, OPTIONS, disk);
  const path = line.operands.find((operand) => extension(operand) !== "");
  const words = line.operands.filter((operand) => operand !== path);
  const { image, program } = path === undefined ? {} : readProgram(new FileFinder(disk), path);
  const startsWithPart = program === undefined || findDeviceName(words[0] ?? "") !== undefined;
  const part = line.get("part") ?? (startsWithPart ? words.shift() : undefined);
  const device = await deviceFor(part, program);
  if (device === undefined) throw usageError("config-help", "config-help needs a part");
  if (words.length > 1) throw usageError("config-help", `unexpected '${words[1]}'`);

  const settings = chooseSettings(device, words[0]);
  if (path === undefined || !image) {
    if (line.has("json")) printJson({ part: device.name, settings: settings.map(choicesOf) });
    else print(settings.map(formatChoices).join("\n\n"));
    return 0;
  }
  if (device.configuration.every(({ address }) => byteAt(image, address) === undefined)) {
    throw new InputError(`it holds no configuration for the PIC${device.name}`, {
      location: locationIn(path),
      hint: `that would start at ${hex(device.configuration[0].address)}`,
    });
  }
  const decoded = settings.map((placed) => decode(placed, image));
  if (line.has("json")) printJson({ part: device.name, settings: decoded });
  else print(formatPragmas(decoded));
  return 0;
}

/** The named setting, or all of them. */
function chooseSettings(device: Device, name: string | undefined): PlacedSetting[] {
  const all = device.configuration
    .flatMap((byte) => byte.settings.map((setting) => ({ byte, setting })));
  if (name === undefined) return all;
  const found = findSetting(device, name);
  if (found !== undefined) return [found];
  throw new InputError(`the PIC${device.name} has no setting '${name}'`, {
    hint: didYouMean(name, all.map(({ setting }) => setting.name)) ??
      `'pic18 config-help ${device.name}' lists them`,
  });
}

interface Choices {
  name: string;
  description: string;
  register: string;
  address: number;
  mask: number;
  values: { name: string; bits: number; description: string; default: boolean }[];
}

function choicesOf({ byte, setting }: PlacedSetting): Choices {
  return {
    name: setting.name,
    description: describeSetting(setting),
    register: byte.name,
    address: byte.address,
    mask: setting.mask,
    values: [...setting.values].map(([name, bits]) => ({
      name,
      bits,
      description: describeValue(setting, name),
      default: name === settingValue(setting, byte.initial),
    })),
  };
}

function formatChoices(placed: PlacedSetting): string {
  const { name, description, register, values } = choicesOf(placed);
  const width = Math.max(...values.map((value) => value.name.length));
  return [
    `${name}: ${description} (${register})`,
    ...values.map((value) =>
      `  ${value.default ? "*" : " "} ${name} = ${value.name.padEnd(width)}  ${value.description}`
        .trimEnd()
    ),
  ].join("\n");
}

interface Decoded {
  name: string;
  /** Null if the image leaves the byte out. */
  bits: number | null;
  /** Null too if the bits have no name. */
  value: string | null;
  description: string;
}

function decode({ byte, setting }: PlacedSetting, image: Image): Decoded {
  const contents = byteAt(image, byte.address);
  const value = contents === undefined ? undefined : settingValue(setting, contents);
  return {
    name: setting.name,
    bits: contents === undefined ? null : contents & setting.mask,
    value: value ?? null,
    description: [describeSetting(setting), value && describeValue(setting, value)]
      .filter((text) => text).join(": "),
  };
}

/** What cannot be a pragma becomes a comment, so that the whole still compiles. */
function formatPragmas(decoded: readonly Decoded[]): string {
  const width = Math.max(...decoded.map(({ name, value }) => name.length + (value?.length ?? 0)));
  return decoded.map(({ name, bits, value, description }) => {
    if (bits === null) return `// ${name} is not in the image`;
    if (value === null) return `// ${name} is ${hex(bits, 2)}, which has no name`;
    return `#pragma config ${name} = ${value.padEnd(width - name.length)} // ${description}`;
  }).join("\n");
}
