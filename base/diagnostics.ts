/** What the tools have to say about their input. Rendering is the command line's job. */

import type { Location } from "./source.ts";

export type Severity = "error" | "warning" | "message";

export interface Diagnostic {
  readonly severity: Severity;
  /** The number that C18 or MPASM gives the same complaint. */
  readonly code?: number;
  readonly text: string;
  readonly location?: Location;
  readonly hint?: string;
}

export type DiagnosticDetails = Pick<Diagnostic, "code" | "location" | "hint">;

/** Bad input that the tool cannot read past. Any other exception is an internal error. */
export class InputError extends Error {
  readonly diagnostic: Diagnostic;

  constructor(text: string, details: DiagnosticDetails = {}) {
    super(text);
    this.diagnostic = { severity: "error", text, ...details };
  }
}

/** A fault of the toolchain itself, with the place in the user's source that provoked it. */
export class InternalError extends Error {
  constructor(text: string, readonly location?: Location, options?: ErrorOptions) {
    super(text, options);
  }
}

/** Collects diagnostics so that one run can report several. */
export class Diagnostics {
  readonly all: Diagnostic[] = [];
  errorCount = 0;

  add(diagnostic: Diagnostic): void {
    this.all.push(diagnostic);
    if (diagnostic.severity === "error") this.errorCount++;
  }

  error(text: string, details: DiagnosticDetails = {}): void {
    this.add({ severity: "error", text, ...details });
  }

  warning(text: string, details: DiagnosticDetails = {}): void {
    this.add({ severity: "warning", text, ...details });
  }

  message(text: string, details: DiagnosticDetails = {}): void {
    this.add({ severity: "message", text, ...details });
  }
}
