/** Diagnostics as text: C18's first line, which IDEs parse, then the source, a caret and a hint. */

import { type Diagnostic, InputError, InternalError, type Severity } from "../base/diagnostics.ts";
import { decodeNarrow, type Location, stringBytes } from "../base/source.ts";

const STYLES = {
  error: { label: "Error", colour: "1;31" },
  warning: { label: "Warning", colour: "1;35" },
  message: { label: "Message", colour: "1;36" },
} as const;

const EXCERPT_WIDTH = 160;
const INDENT = "    ";

export function formatDiagnostic(diagnostic: Diagnostic, colour = false): string {
  const paint = (style: string, text: string): string =>
    colour ? `\x1B[${style}m${text}\x1B[0m` : text;
  const { severity, code, text, location, hint } = diagnostic;
  const style = STYLES[severity];
  const place = location ? `${location.file.path}:${location.line || ""}` : "";
  const label = code === undefined ? `${style.label}:` : `${style.label} [${code}]`;
  const lines = [
    paint("1", printable(place + (location?.line ? ":" : ""))) +
    `${paint(style.colour, label)} ${printable(text)}`,
  ];
  const shown = location && excerpt(location);
  if (shown) lines.push(INDENT + shown.text);
  if (shown?.margin !== undefined) lines.push(INDENT + shown.margin + paint("1;32", "^"));
  if (hint) lines.push(`${INDENT}${paint("1", "hint:")} ${printable(hint)}`);
  return lines.join("\n");
}

/** The text of a `.err` file. */
export function formatErrorFile(diagnostics: readonly Diagnostic[]): string {
  return diagnostics.map((diagnostic) => `${formatDiagnostic(diagnostic)}\n`).join("");
}

/** What to tell the user about anything that was thrown. */
export function diagnosticOf(error: unknown): Diagnostic & { internal?: true } {
  if (error instanceof InputError) return error.diagnostic;
  return {
    severity: "error",
    text: `internal error: ${error instanceof Error ? error.message : String(error)}`,
    location: error instanceof InternalError ? error.location : undefined,
    hint: "this is a fault in pic18, not in your program; PIC18_TRACE=1 gives details to report",
    internal: true,
  };
}

/** The source line, or the part of a long one around the column, and the blanks before a caret. */
function excerpt({ file, line, column }: Location): { text: string; margin?: string } | undefined {
  if (line === 0) return undefined;
  let start = 0;
  for (let seen = 1; seen < line; seen++) {
    start = file.text.indexOf("\n", start) + 1;
    if (start === 0) return undefined;
  }
  const end = file.text.indexOf("\n", start);
  const whole = file.text.slice(start, end < 0 ? undefined : end).trimEnd();
  if (whole === "") return undefined;
  const from = column > EXCERPT_WIDTH ? column - EXCERPT_WIDTH / 2 : 0;
  const text = readable(whole.slice(from, from + EXCERPT_WIDTH));
  if (column === 0) return { text };
  return { text, margin: readable(whole.slice(from, column - 1)).replace(/[^\t]/g, " ") };
}

function readable(bytes: string): string {
  return printable(decodeNarrow(stringBytes(bytes)));
}

/** Keeps the user's text from controlling the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\t\n]/gu, "?");
}

/** A diagnostic as plain data, for scripts and for other threads. */
export interface DiagnosticRecord {
  readonly severity: Severity;
  /** C18's or MPASM's number for it. */
  readonly code?: number;
  readonly text: string;
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
  readonly hint?: string;
}

export function recordOf({ severity, code, text, location, hint }: Diagnostic): DiagnosticRecord {
  const [line, column] = [location?.line || undefined, location?.column || undefined];
  return { severity, code, text, file: location?.file.path, line, column, hint };
}
