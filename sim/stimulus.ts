/** The stimulus file: a line for each thing that the outside world does, starting with its time. */

import { InputError } from "../base/diagnostics.ts";
import { type SourceFile, stringBytes } from "../base/source.ts";
import { didYouMean } from "../base/suggest.ts";
import type { Machine } from "./machine.ts";
import { ByteQueue } from "./peripherals/byte_queue.ts";
import type { I2cDevice, Mssp } from "./peripherals/mssp.ts";
import type { Level, Pin } from "./peripherals/ports.ts";
import { parseDuration } from "./quantity.ts";
import { internalsOf, type Simulator } from "./simulator.ts";

const MAX_LINES = 1_000_000;

/** A string, a comment, or a word. A number keeps its unit even across a space. */
const TOKEN =
  /"(?:\\.|[^\\"])*"?|(?:#|\/\/).*|\+?[\d.]+ ?(?:\xC2?\xB5s|\xCE\xBCs|[mun]?s|m?v|cycles?)(?![^\s,;#])|[^\s,;="#]+/gi;

const LEVELS: ReadonlyMap<string, Level | undefined> = new Map([
  ["0", 0],
  ["low", 0],
  ["1", 1],
  ["high", 1],
  ["z", undefined],
]);

const ESCAPES: Readonly<Record<string, string>> = {
  n: "\n",
  r: "\r",
  t: "\t",
  0: "\0",
  e: "\x1B",
  "\\": "\\",
  '"': '"',
};

const RESETS = ["mclr", "power-on", "brown-out"] as const;

type Action = () => void;

/**
 * Schedules the lines of a stimulus file, with times counted from now. If any line is wrong it
 * throws an `InputError` and schedules nothing.
 */
export function applyStimulus(simulator: Simulator, stimulus: string | SourceFile): void {
  const file = typeof stimulus === "string" ? { path: "stimulus", text: stimulus } : stimulus;
  const lines = file.text.split(/\r?\n/, MAX_LINES + 1);
  if (lines.length > MAX_LINES) {
    throw new InputError(`a stimulus file may have at most ${MAX_LINES} lines`, {
      location: { file, line: 0, column: 0 },
    });
  }
  const events: { time: number; action: Action }[] = [];
  lines.forEach((text, index) => {
    const line = new StimulusLine(simulator, file, index + 1, text);
    if (!line.atEnd) events.push(line.event(events.at(-1)?.time ?? 0));
  });
  for (const { time, action } of events.sort((a, b) => a.time - b.time)) {
    simulator.after(time, action);
  }
}

/** An I2C device that answers reads with the bytes that it has been given. */
class ScriptedDevice implements I2cDevice {
  readonly replies = new ByteQueue();

  read(): number {
    return this.replies.shift() ?? 0xFF;
  }
}

class StimulusLine {
  private readonly machine: Machine;
  private readonly tokens: RegExpExecArray[];
  private position = 0;

  constructor(
    private readonly simulator: Simulator,
    private readonly file: SourceFile,
    private readonly line: number,
    private readonly text: string,
  ) {
    this.machine = internalsOf(simulator).machine;
    this.tokens = [...text.matchAll(TOKEN)].filter(([token]) => !/^(#|\/\/)/.test(token));
  }

  get atEnd(): boolean {
    return this.position >= this.tokens.length;
  }

  event(previousTime: number): { time: number; action: Action } {
    const relative = this.tokens[0][0].startsWith("+");
    const time = this.duration() + (relative ? previousTime : 0);
    const action = this.action();
    if (!this.atEnd) throw this.error(`unexpected '${this.next("")}'`);
    return { time, action };
  }

  /** Points at the token that was taken last. */
  private error(text: string, hint?: string): InputError {
    const column = (this.tokens[this.position - 1]?.index ?? this.text.trimEnd().length) + 1;
    return new InputError(text, { location: { file: this.file, line: this.line, column }, hint });
  }

  private next(wanted: string): string {
    const token = this.tokens[this.position++];
    if (!token) throw this.error(`expected ${wanted}`);
    return token[0];
  }

  /** Takes a token and converts it; `undefined` means that it is not what is wanted. */
  private take<T>(wanted: string, convert: (token: string) => T | undefined): T {
    const token = this.next(wanted);
    const value = convert(token);
    if (value === undefined) throw this.error(`expected ${wanted}, not '${token.slice(0, 40)}'`);
    return value;
  }

  private duration(): number {
    return this.take("a time, such as 500 (cycles), 10ms or +20us", (token) =>
      parseDuration(
        token.replace(/^\+/, "").replace(/\xC2?\xB5|\xCE\xBC/, "u"),
        this.machine.clock.cyclesPerSecond,
      ));
  }

  private integer(wanted: string, limit: number): number {
    return this.take(wanted, (token) => integerUpTo(token, limit));
  }

  private action(): Action {
    const { simulator } = this;
    const word = this.next("a pin, ANn, uart, spi, i2c, reset or stop").toLowerCase();
    const [, kind, digits] = /^(an(?=\d)|uart|spi|i2c)(\d*)$/.exec(word) ?? [];
    const number = Number(digits || 1);
    if (kind === "an") return this.analog(number);
    if (kind === "uart") return this.uart(number);
    if (kind === "spi" || kind === "i2c") {
      const port = this.machine.peripherals.mssps.get(number);
      if (!port) throw this.lacks(word);
      if (kind === "i2c") return this.i2c(port);
      const bytes = this.bytes(0xFF);
      return () => port.spiReplies.push(bytes);
    }
    if (word === "stop") return () => simulator.stop();
    if (word !== "reset") return this.pin(word.toUpperCase());
    const reset = this.atEnd ? "mclr" : this.take(
      RESETS.join(", "),
      (token) => RESETS.find((kind) => kind === token.toLowerCase()),
    );
    return () => simulator.reset(reset);
  }

  private lacks(what: string, hint?: string): InputError {
    return this.error(`the PIC${this.machine.device.name} has no ${what.slice(0, 40)}`, hint);
  }

  private pin(name: string): Action {
    const { ports } = this.machine.peripherals;
    const pin = ports.find(name);
    if (!pin) {
      const known = [...ports.all().map(({ name }) => name), "uart", "spi", "i2c", "reset", "stop"];
      throw this.lacks(`pin or input named '${name}'`, didYouMean(name, known));
    }
    const word = this.take("0, 1, z or pulses", (token) => {
      const word = token.toLowerCase();
      return word === "pulses" || LEVELS.has(word) ? word : undefined;
    });
    return word === "pulses" ? this.pulses(pin) : () => pin.port.drive(pin.mask, LEVELS.get(word));
  }

  /** Each pulse is high for the first half of its period. */
  private pulses({ port, mask }: Pin): Action {
    const count = this.integer("a number of pulses", Number.MAX_SAFE_INTEGER);
    const period = this.duration();
    if (period < 2) throw this.error("a pulse's period must be at least 2 cycles");
    const pulse = (left: number): void => {
      if (left === 0) return;
      port.drive(mask, 1);
      this.simulator.after(Math.floor(period / 2), () => port.drive(mask, 0));
      this.simulator.after(period, () => pulse(left - 1));
    };
    return () => pulse(count);
  }

  private analog(channel: number): Action {
    const { converter } = this.machine.peripherals;
    if (!converter || channel > 31) throw this.lacks(`AN${channel} that the simulator models`);
    const value = this.take("a voltage such as 2.5V, or a result such as 512", (token) => {
      const [, volts, milli] = /^(\d+\.?\d*|\.\d+) ?(m?)v$/i.exec(token) ?? [];
      if (volts !== undefined) return { volts: Number(volts) / (milli ? 1000 : 1) };
      const counts = integerUpTo(token, converter.fullScale);
      return counts === undefined ? undefined : { counts };
    });
    return () => converter.setInput(channel, value);
  }

  private uart(number: number): Action {
    const uart = this.machine.peripherals.uarts.get(number);
    if (!uart) throw this.lacks(`uart${number}`);
    const bytes = this.bytes(0x1FF);
    return () => uart.receive(bytes, { paced: false });
  }

  private i2c({ i2cDevices }: Mssp): Action {
    const address = this.integer("a seven-bit address", 0x7F);
    const bytes = this.atEnd ? [] : this.bytes(0xFF);
    return () => {
      const known = i2cDevices.get(address);
      const device = known instanceof ScriptedDevice ? known : new ScriptedDevice();
      device.replies.push(bytes);
      i2cDevices.set(address, device);
    };
  }

  private bytes(limit: number): number[] {
    const parts: number[][] = [];
    do {
      const quoted = this.tokens[this.position]?.[0].startsWith('"');
      parts.push(quoted ? this.string() : [this.integer("a byte or a quoted string", limit)]);
    } while (!this.atEnd);
    return parts.flat();
  }

  private string(): number[] {
    const [, body] = /^"((?:\\.|[^\\"])*)"$/.exec(this.next("")) ?? [];
    if (body === undefined) throw this.error("the string has no closing quote");
    return [...stringBytes(body.replace(/\\(?:x([\da-f]{2})|(.))/gi, (escape, digits, letter) => {
      if (digits) return String.fromCharCode(parseInt(digits, 16));
      if (!Object.hasOwn(ESCAPES, letter)) throw this.error(`unknown escape '${escape}'`);
      return ESCAPES[letter];
    }))];
  }
}

function integerUpTo(token: string, limit: number): number | undefined {
  const value = /^(\d+|0x[\da-f]+|0b[01]+)$/i.test(token) ? Number(token) : NaN;
  return value <= limit ? value : undefined;
}
