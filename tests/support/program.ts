/** Builds test programs in-process and runs them, on our simulator and on gpsim. */

import { buildInMemory } from "../../driver/in_memory.ts";
import { usageOf } from "../../driver/outputs.ts";
import { Simulator } from "../../sim/mod.ts";
import { EXIT_MARKER } from "../../target/encoding.ts";
import { formatHex } from "../../target/hex.ts";
import { imageOf, joinSegments } from "../../target/image.ts";
import { PROGRAM_MEMORY_END } from "../../target/memory_map.ts";
import { assertEquals } from "./assert.ts";
import { inTemporaryFolder, isInstalled, runProgram } from "./judges.ts";

/** gpsim models this part, and it has the most RAM. */
export const TEST_PART = "18F4620";

const HAS_GPSIM = isInstalled("gpsim");
const MAX_CYCLES = 50_000_000;

/**
 * `sources` is the text of main.c, or contents by file name. `flags` are the compiler's, as a list
 * or one string. Gives `{ program, device, image, bytes, usage, diagnostics }`, or rejects with a
 * `BuildError` that has `diagnostics`.
 */
export async function buildProgram(sources, flags = []) {
  const files = typeof sources === "string" ? { "main.c": sources } : sources;
  const words = typeof flags === "string" ? flags.split(" ") : flags;
  const built = await buildInMemory(files, [`-p=${TEST_PART}`, ...words]);
  const usage = usageOf(built);
  return { ...built, image: imageOf(built.program), usage, bytes: usage.flash.used };
}

/** A simulator at power-on for what `buildProgram` gave. RAM starts as junk, as on a part. */
export function simulatorOf({ device, image, program }, options = {}) {
  return new Simulator(device, image, { program, ramFill: { seed: 1 }, ...options });
}

/**
 * Adds `{ reason, status, output, cycles, simulator }` to what `buildProgram` gives. `status` is
 * undefined unless the program ended. Other `options` go to the simulator. Where gpsim is installed
 * the program must end alike there, unless `gpsim: false` says that it needs what gpsim lacks.
 */
export async function buildAndRun(
  sources,
  flags = [],
  { maxCycles = MAX_CYCLES, gpsim = true, ...options } = {},
) {
  const built = await buildProgram(sources, flags);
  const simulator = simulatorOf(built, options);
  const { reason, status } = simulator.run({ maxCycles });
  if (reason === "exit" && gpsim && gpsimJudges(built, options, simulator)) {
    const theirs = await runOnGpsim(built, 2 * simulator.cycles + 1000);
    assertEquals(theirs.status, status, `gpsim's exit status differs with '${flags}'`);
  }
  return {
    ...built,
    reason,
    status,
    output: simulator.output,
    cycles: simulator.cycles,
    simulator,
  };
}

/** gpsim can judge a sound program for the test part that needs no stimulus. */
function gpsimJudges({ device }, options, { warnings }) {
  return HAS_GPSIM && device.name === TEST_PART && Object.keys(options).length === 0 &&
    warnings.length === 0;
}

/** Runs a built program to its end on gpsim, and gives `{ status, ram, cycles }`. Use `judgedTest`. */
export function runOnGpsim({ device, image, program }, maxCycles = MAX_CYCLES) {
  const code = joinSegments(image.filter(({ address }) => address < PROGRAM_MEMORY_END));
  const exits = code.flatMap(({ address, data }) =>
    [...data.keys()].filter((at) =>
      (address + at) % 2 === 0 && (data[at] | data[at + 1] << 8) === EXIT_MARKER
    )
      .map((at) => address + at)
  );
  const eeprom = image.filter(({ address }) => address >= 0xF00000);
  const hex = formatHex([...code, configurationFor(device, program.extended), ...eeprom]);
  const commands = [
    ...exits.map((address) => `break e ${address}`),
    `break c ${maxCycles}`,
    "run",
    "pc",
    "W",
    "cycles",
    "dump r",
    "quit",
  ];
  return inTemporaryFolder((folder) => {
    Deno.writeTextFileSync(`${folder}/a.hex`, hex);
    Deno.writeTextFileSync(`${folder}/a.stc`, `${commands.join("\n")}\n`);
    const part = `p${device.name.toLowerCase()}`;
    const { stdout } = runProgram("gpsim", ["-i", "-p", part, "-c", "a.stc", "a.hex"], {
      cwd: folder,
    });
    // The dump gives both again, the program counter in words, so the first of each is wanted.
    const shown = (name) => Number(new RegExp(`\\b${name} = (0x[\\da-f]+)`).exec(stdout)?.[1]);
    const ram = new Uint8Array(0x1000);
    for (const [, address, row] of stdout.matchAll(/^([\da-f]{4}): +((?:[\da-f-]{2} ){16})/gim)) {
      ram.set(row.trim().split(" ").map((byte) => parseInt(byte, 16)), parseInt(address, 16));
    }
    const cycles = Number(/(\d+) = 0x[\da-f]{8}/i.exec(stdout)?.[1]);
    return { status: exits.includes(shown("pc")) ? shown("W") : undefined, ram, cycles };
  });
}

/** gpsim wants all of the configuration in one record. The watchdog is off, as in our simulator. */
function configurationFor(device, extended) {
  const wanted = { WDT: "OFF", WDTEN: "OFF", XINST: extended ? "ON" : "OFF" };
  // It misloads a record at an odd address, where many parts have their first byte.
  const address = device.configuration[0].address & ~1;
  const data = new Uint8Array(14).fill(0xFF);
  for (const byte of device.configuration) {
    data[byte.address - address] = byte.settings.reduce(
      (value, { name, mask, values }) =>
        values.has(wanted[name]) ? value & ~mask | values.get(wanted[name]) : value,
      byte.initial,
    );
  }
  return { address, data };
}

/** Asserts that a built program ends with the same status and the same globals on both simulators. */
export async function assertSameOnGpsim(built, maxCycles = MAX_CYCLES) {
  const ours = simulatorOf(built, { ramFill: 0 });
  const { reason, status } = ours.run({ maxCycles });
  assertEquals(reason, "exit");
  const theirs = await runOnGpsim(built, maxCycles);
  assertEquals(theirs.status, status, "gpsim's exit status differs");
  for (const { name, section, value, type } of built.program.symbols) {
    if (!type || !["udata", "idata"].includes(section.kind)) continue;
    const address = section.address + value;
    const bytes = ours.readBytes(address, sizeOf(type));
    assertEquals(
      theirs.ram.slice(address, address + bytes.length),
      bytes,
      `gpsim's '${name}' differs`,
    );
  }
}

function sizeOf(type) {
  return type.kind === "array" ? type.length * sizeOf(type.element) : type.size ?? 4;
}
