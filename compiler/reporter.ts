/** The front end's way to complain: by C18's number, which also decides the severity. */

import { type Diagnostics, InputError, type Severity } from "../base/diagnostics.ts";
import type { Location } from "../base/source.ts";

const MAX_ERRORS = 100;

export function severityOf(code: number): Severity {
  return code < 2000 ? "error" : code < 3000 ? "warning" : "message";
}

export class Reporter {
  errorCount = 0;

  constructor(private readonly diagnostics: Diagnostics) {}

  report(code: number, location: Location, text: string, hint?: string): void {
    this.add(severityOf(code), code, location, text, hint);
  }

  /** Warns of something that has an error's number, but that real programs get away with. */
  tolerate(code: number, location: Location, text: string, hint?: string): void {
    this.add("warning", code, location, text, hint);
  }

  syntaxError(location: Location, text: string, hint?: string): void {
    this.add("error", undefined, location, `syntax error: ${text}`, hint);
  }

  private add(
    severity: Severity,
    code: number | undefined,
    location: Location,
    text: string,
    hint: string | undefined,
  ): void {
    if (severity === "error" && ++this.errorCount > MAX_ERRORS) {
      throw new InputError(`stopping after ${MAX_ERRORS} errors`, { code: 1000, location });
    }
    this.diagnostics.add({ severity, code, text, location, hint });
  }
}
