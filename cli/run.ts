/** `pic18 run`, which stands in for MPLAB SIM. */

import { InputError } from "../base/diagnostics.ts";
import { type CommandLine, parseCommandLine } from "../driver/command_line.ts";
import { disk } from "../driver/disk.ts";
import { fileError } from "../driver/file_system.ts";
import { MCC18_OPTIONS } from "../driver/mcc18_options.ts";
import { Workspace } from "../driver/workspace.ts";
import {
  applyStimulus,
  DEFAULT_CLOCK_HZ,
  parseFrequency,
  Profile,
  runOnConsole,
  Simulator,
  type SimulatorOptions,
  type Stop,
  trace,
  WaveRecorder,
} from "../sim/mod.ts";
import { sourceReader } from "./binaries.ts";
import { type Command, helpText } from "./command.ts";
import { buildTime } from "./environment.ts";
import { type Firmware, loadFirmware } from "./run_firmware.ts";
import { describeEnding, printWarning, statistics, summary } from "./run_report.ts";
import { BufferedOutput, Terminal } from "./run_terminal.ts";
import { EXIT_FAILURE, printDiagnostics, printError } from "./terminal.ts";

// deno-fmt-ignore
const RUN_OPTIONS = {
  part: { names: ["-p"], value: "PART", help: "the part; a .cof knows its own" },
  maxCycles: { names: ["--max-cycles"], value: "N", help: "end after N instruction cycles" },
  clock: { names: ["--clock"], value: "FREQUENCY", help: "the oscillator after any PLL, such as 48MHz; 4MHz by default" },
  stimulus: { names: ["--stimulus"], value: "FILE", help: "pin levels, voltages and serial bytes at given times" },
  ram: { names: ["--ram"], value: "FILL", help: "RAM at power-on: a byte (0 by default), junk or junk:SEED" },
  check: { names: ["--check"], help: "also warn of uses of RAM that was never written (slow)" },
  strict: { names: ["--strict"], help: "fail at the first warning, and at --max-cycles" },
  stats: { names: ["--stats"], help: "print cycles, simulated time and stack peaks" },
  json: { names: ["--json"], help: "print the ending, statistics and warnings as JSON instead" },
  trace: { names: ["--trace"], joined: "=FILE", help: "list every instruction executed" },
  profile: { names: ["--profile"], joined: "=FILE", help: "list cycles by function and by line" },
  coverage: { names: ["--coverage"], value: "FILE", help: "write line and function coverage for lcov" },
  vcd: { names: ["--vcd"], value: "FILE", help: "write the pins and serial bytes as a waveform" },
  watch: { names: ["--watch"], value: "NAME,...", help: "add variables and registers to the waveform" },
  debug: { names: ["--debug"], help: "start the debugger; sources are built with --opt=debug" },
} as const;

const OPTIONS = { ...MCC18_OPTIONS, ...RUN_OPTIONS };

type Line = CommandLine<keyof typeof OPTIONS>;

/** As `timeout` and the shell have them. */
const EXIT_TIMED_OUT = 124;
const EXIT_INTERRUPTED = 130;
const CLOCK_LIMITS_HZ = [1e3, 1e9];
const REPORT_FILES = ["trace", "profile", "coverage", "vcd"] as const;

export const command: Command = {
  summary: "run a program in the simulator, or debug it",
  help: helpText({
    usage: ["run [OPTION...] FILE.cof", "run -p PART [OPTION...] FILE..."],
    description:
      "Simulates a .cof, a .hex, or sources that it builds first with the options of cc.\n" +
      "The first UART is joined to standard input and output; all else goes to standard error.\n" +
      "The run ends when main returns or exit is called, with that exit status; when the program\n" +
      "can never do anything again; or at --max-cycles.",
    options: RUN_OPTIONS,
    examples: [
      "run -p 18F4550 hello.c",
      "run firmware.cof --clock 48MHz --stimulus buttons.txt --max-cycles 1e7 --vcd pins.vcd",
      "run -p 18F452 main.c lcd.c --check --profile",
      "run -p 18F452 main.c --debug",
    ],
  }),
  run,
};

async function run(args: readonly string[]): Promise<number> {
  let line = parseCommandLine(args, OPTIONS, disk);
  // These need each line and variable to be where the source has it.
  if (line.has("debug") || line.has("coverage") || line.has("watch")) {
    line = parseCommandLine(["--opt=debug", ...args], OPTIONS, disk);
  }
  if (line.has("watch") && !line.has("vcd")) throw new InputError("--watch needs --vcd FILE");
  const options = simulatorOptions(line);
  const maxCycles = line.integer("maxCycles");
  const workspace = new Workspace(disk, { time: buildTime() });
  let firmware: Firmware | undefined;
  try {
    firmware = await loadFirmware(workspace, line);
  } finally {
    printDiagnostics(workspace.diagnostics.all);
  }
  if (!firmware) return EXIT_FAILURE;

  const terminal = new Terminal();
  const sourceLine = sourceReader(workspace.finder, line.operands[0])!;
  const simulator = new Simulator(firmware.device, firmware.image, {
    ...options,
    program: firmware.program,
    onOutput: (byte) => terminal.output.byte(byte),
    onWarning(warning): void {
      terminal.flush();
      if (!line.has("json")) printWarning(warning, sourceLine);
    },
  });
  for (const path of line.all("stimulus")) {
    applyStimulus(simulator, workspace.finder.readSource(path));
  }
  workspace.finder.protectInputs(REPORT_FILES.flatMap((option) => line.get(option) || []));
  const finishReports = startReports(line, simulator, terminal);

  if (line.has("debug")) {
    const status = await terminal.debug(simulator, { sourceLine, maxCycles });
    finishReports();
    return status ?? 0;
  }
  const stop = await runOnConsole(simulator, {
    read: (wait) => terminal.read(wait),
    breathe: () => terminal.breathe(),
    maxCycles,
    followOutputs: line.has("vcd"),
  });
  finishReports();
  if (line.has("json")) printError(JSON.stringify(summary(simulator, stop), null, 2));
  else if (stop.reason === "cycle-limit" || line.has("stats")) {
    printError(line.has("stats") ? statistics(simulator, stop) : describeEnding(simulator, stop));
  }
  return terminal.interrupted ? EXIT_INTERRUPTED : exitStatus(stop, line.has("strict"));
}

function exitStatus({ reason, status }: Stop, strict: boolean): number {
  if (reason === "warning") return EXIT_FAILURE;
  return reason === "cycle-limit" && strict ? EXIT_TIMED_OUT : status ?? 0;
}

function simulatorOptions(line: Line): SimulatorOptions {
  const clockHz = line.has("clock") ? parseFrequency(line.get("clock")!) : DEFAULT_CLOCK_HZ;
  if (!clockHz || clockHz < CLOCK_LIMITS_HZ[0] || clockHz > CLOCK_LIMITS_HZ[1]) {
    throw new InputError(
      `option --clock takes a frequency from 1kHz to 1000MHz, not '${line.get("clock")}'`,
    );
  }
  const junk = /^junk(?::(\d+))?$/.exec(line.get("ram") ?? "");
  return {
    clockHz,
    ramFill: junk ? { seed: Number(junk[1] ?? 1) } : line.integer("ram", 0, 0xFF),
    extended: line.has("extended") || (line.has("traditional") ? false : undefined),
    checks: line.has("check"),
    stopOnWarning: line.has("strict") || line.has("debug"),
  };
}

/** Attaches the recorders that the command line asks for. The result writes what they found. */
function startReports(line: Line, simulator: Simulator, terminal: Terminal): () => void {
  const variables = line.all("watch").flatMap((list) => list.split(","));
  const waves = line.has("vcd") ? new WaveRecorder(simulator, variables) : undefined;
  const profile = line.has("profile") || line.has("coverage") ? new Profile(simulator) : undefined;
  if (line.has("coverage") && profile!.lines().length === 0) {
    throw new InputError("--coverage needs line numbers", { hint: "run the .cof or the sources" });
  }
  if (line.has("trace")) {
    // A trace can be larger than memory, so it alone is written as it grows.
    const path = line.get("trace");
    const buffer = new BufferedOutput(path ? create(path) : Deno.stderr);
    terminal.buffers.push(buffer);
    trace(simulator, (text) => buffer.line(text));
  }
  return () => {
    terminal.flush();
    if (line.get("profile") === "") printError(profile!.text().trimEnd());
    const files = [
      [line.get("vcd"), () => waves!.text()],
      [line.get("profile"), () => profile!.text()],
      [line.get("coverage"), () => profile!.lcov()],
    ] as const;
    disk.write(files.flatMap(([path, text]) => path ? [[path, text()] as const] : []));
  };
}

function create(path: string): Deno.FsFile {
  try {
    return Deno.createSync(path);
  } catch (error) {
    throw fileError(path, "write", (error as Error).message);
  }
}
