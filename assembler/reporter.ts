/** Keeps a pass's diagnostics, which count only if the pass turns out to be the last. */

import type { Diagnostic } from "../base/diagnostics.ts";
import type { Line } from "./lines.ts";
import { type Fault, LIMITS, severityOf } from "./messages.ts";
import type { ErrorLevel } from "./options.ts";

export interface Report {
  readonly fault: Fault;
  readonly line: Line;
  /** The outermost macro call that led to the line. */
  readonly caller?: Line;
}

const HIDDEN_FROM_LEVEL = { message: 1, warning: 2, error: Infinity } as const;

/** A hint may search every name, which is too slow to do for a flood of errors or a huge name. */
const HINTED_REPORTS = 30;
const HINTED_LENGTH = 100;

export class Reporter {
  readonly reports: Report[] = [];
  /** Numbers that `errorlevel` has switched on or off, whatever the level. */
  readonly switches = new Map<number, boolean>();
  readonly counts = { error: 0, warning: 0, message: 0 };

  constructor(public level: ErrorLevel) {}

  /** Returns whether the report is to be shown. */
  add(report: Report): boolean {
    const severity = severityOf(report.fault.code);
    if (!(this.switches.get(report.fault.code) ?? this.level < HIDDEN_FROM_LEVEL[severity])) {
      return false;
    }
    const shown = ++this.counts[severity] <= LIMITS.diagnostics;
    if (shown) this.reports.push(report);
    return shown;
  }

  /** For a pass cut short, whose other complaints may be no more than forward references. */
  keepOnly(report: Report): void {
    this.reports.length = 0;
    Object.assign(this.counts, { error: 0, warning: 0, message: 0 });
    this.add(report);
  }

  diagnostics(): Diagnostic[] {
    const diagnostics = this.reports.map(toDiagnostic);
    for (const [severity, count] of Object.entries(this.counts)) {
      if (count <= LIMITS.diagnostics) continue;
      const text = `only the first ${LIMITS.diagnostics} of ${count} ${severity}s are shown`;
      diagnostics.push({ severity: "message", text });
    }
    return diagnostics;
  }
}

function toDiagnostic({ fault, line, caller }: Report, index: number): Diagnostic {
  const hinted = index < HINTED_REPORTS && (fault.culprit?.length ?? 0) <= HINTED_LENGTH;
  const expansion = caller && `in the macro called at ${caller.file.path}:${caller.number}`;
  return {
    severity: severityOf(fault.code),
    code: fault.code,
    text: fault.text,
    location: { file: line.file, line: line.number, column: columnOf(fault.culprit, line.code) },
    hint: [hinted && fault.hint?.(), expansion].filter(Boolean).join("; ") || undefined,
  };
}

/** Substitution has moved the words, so the culprit is looked for in the line as written. */
function columnOf(culprit: string | undefined, code: string): number {
  if (!culprit) return 0;
  for (let at = code.indexOf(culprit); at >= 0; at = code.indexOf(culprit, at + 1)) {
    const neighbours = (code[at - 1] ?? "") + (code[at + culprit.length] ?? "");
    if (!/\w/.test(culprit) || !/\w/.test(neighbours)) return at + 1;
  }
  return 0;
}
