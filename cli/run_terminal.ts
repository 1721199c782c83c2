/** Joins a simulation to the terminal: standard input and output, Ctrl-C, and the debugger's prompt. */

import { printable } from "../driver/format_diagnostic.ts";
import { Debugger, type DebuggerHost, type Simulator } from "../sim/mod.ts";
import { print, write } from "./terminal.ts";

const BUFFER_BYTES = 1 << 14;
/** How long piped input may take to start coming before the run goes on without it. */
const PIPE_PATIENCE_MS = 200;
const BREATH_INTERVAL_MS = 50;

/** Collects small writes, since a system call for each byte would cost more than simulating it. */
export class BufferedOutput {
  private readonly buffer = new Uint8Array(BUFFER_BYTES);
  private length = 0;

  constructor(private readonly stream: Parameters<typeof write>[0]) {}

  byte(byte: number): void {
    this.buffer[this.length++] = byte;
    if (this.length === BUFFER_BYTES) this.flush();
  }

  line(text: string): void {
    for (const byte of new TextEncoder().encode(`${printable(text)}\n`)) this.byte(byte);
  }

  flush(): void {
    write(this.stream, this.buffer.subarray(0, this.length));
    this.length = 0;
  }
}

export class Terminal {
  readonly output = new BufferedOutput(Deno.stdout);
  /** Flushed together. */
  readonly buffers = [this.output];
  interrupted = false;
  private reading: Promise<Uint8Array | undefined> | undefined;
  private wake: () => void = () => {};
  private lastBreath = performance.now();
  private listening = false;

  flush(): void {
    for (const buffer of this.buffers) buffer.flush();
  }

  /** Lets signals and input in. Resolves to whether Ctrl-C has been pressed. */
  async breathe(): Promise<boolean> {
    if (performance.now() - this.lastBreath < BREATH_INTERVAL_MS) return this.interrupted;
    this.flush();
    await this.pause(0);
    this.lastBreath = performance.now();
    return this.interrupted;
  }

  async read(wait: boolean): Promise<Uint8Array | undefined> {
    this.flush();
    const fresh = this.reading === undefined;
    this.reading ??= readStandardInput();
    const patience = wait ? Infinity : fresh && !Deno.stdin.isTerminal() ? PIPE_PATIENCE_MS : 0;
    const nothing = new Uint8Array();
    const bytes = await Promise.race([this.reading, this.pause(patience).then(() => nothing)]);
    this.wake();
    if (bytes !== nothing) this.reading = undefined;
    return bytes;
  }

  /** From the first pause on, Ctrl-C ends the run in good order, with its reports. */
  private pause(milliseconds: number): Promise<void> {
    if (!this.listening) {
      this.listening = true;
      Deno.addSignalListener("SIGINT", () => this.interrupt());
    }
    return new Promise((resolve) => {
      const timer = milliseconds < Infinity ? setTimeout(resolve, milliseconds) : undefined;
      this.wake = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }

  private interrupt(): void {
    this.interrupted = true;
    this.wake();
  }

  /** Reads commands until `quit` or the end of input. Resolves to the exit status, if it ended. */
  async debug(
    simulator: Simulator,
    host: Pick<DebuggerHost, "sourceLine" | "maxCycles">,
  ): Promise<number | undefined> {
    const { createInterface } = await import("node:readline");
    const { stdin, stdout } = await import("node:process");
    const terminal = Deno.stdin.isTerminal();
    const session = new Debugger(simulator, {
      ...host,
      breathe: () => this.breathe(),
      print: (line) => this.output.line(line),
    });
    const prompt = "(pic18) ";
    const lines = createInterface({ input: stdin, output: terminal ? stdout : undefined, prompt });
    lines.on("SIGINT", () => this.interrupt());
    if (terminal) {
      print(`The PIC${simulator.device.name} is at power-on. 'help' lists the commands.`);
      lines.prompt();
    }
    for await (const line of lines) {
      this.interrupted = false;
      await session.execute(line);
      this.flush();
      if (session.finished) break;
      if (terminal) lines.prompt();
    }
    lines.close();
    return session.status;
  }
}

async function readStandardInput(): Promise<Uint8Array | undefined> {
  const buffer = new Uint8Array(BUFFER_BYTES);
  // A closed or unreadable standard input is simply at its end.
  const length = await Deno.stdin.read(buffer).catch(() => null);
  return length === null ? undefined : buffer.subarray(0, length);
}
