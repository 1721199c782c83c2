/** Everything that the commands say to the user goes through here. */

import { type Diagnostic, InternalError } from "../base/diagnostics.ts";
import { diagnosticOf, formatDiagnostic } from "../driver/format_diagnostic.ts";

export const EXIT_FAILURE = 1;
/** `EX_SOFTWARE` of sysexits.h. */
const EXIT_INTERNAL_ERROR = 70;

interface Stream {
  writeSync(bytes: Uint8Array): number;
}

/** Writes all of `data`. A reader that has gone away, such as `head`, ends the program quietly. */
export function write(stream: Stream, data: string | Uint8Array): void {
  const bytes = typeof data === "string" ? new TextEncoder().encode(data) : data;
  try {
    for (let done = 0; done < bytes.length;) done += stream.writeSync(bytes.subarray(done));
  } catch (error) {
    if (error instanceof Deno.errors.BrokenPipe) Deno.exit(0);
    throw error;
  }
}

/** Prints a line of results on standard output. */
export function print(text: string): void {
  write(Deno.stdout, `${text}\n`);
}

/** Prints a line of commentary on standard error. */
export function printError(text: string): void {
  write(Deno.stderr, `${text}\n`);
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value, null, 2));
}

/** Prints diagnostics on standard error, in colour if that is a terminal. */
export function printDiagnostics(diagnostics: readonly Diagnostic[]): void {
  if (diagnostics.length === 0) return;
  const colour = !Deno.noColor && Deno.stderr.isTerminal();
  printError(diagnostics.map((diagnostic) => formatDiagnostic(diagnostic, colour)).join("\n"));
}

/** Prints anything that was thrown, and returns the exit status for it. */
export function reportFailure(error: unknown): number {
  const diagnostic = diagnosticOf(error);
  printDiagnostics([diagnostic]);
  if (!diagnostic.internal) return EXIT_FAILURE;
  if (Deno.env.get("PIC18_TRACE")) {
    console.error(error instanceof InternalError ? error.cause ?? error : error);
  }
  return EXIT_INTERNAL_ERROR;
}
