/** What `pic18 run` says on standard error: warnings with their backtraces, and how it ended. */

import { isBuiltIn, locationIn } from "../base/source.ts";
import { printable } from "../driver/format_diagnostic.ts";
import {
  describeFrame,
  formatSeconds,
  type Simulator,
  type Stop,
  type StopReason,
  type Warning,
} from "../sim/mod.ts";
import { RETURN_STACK_LEVELS } from "../target/core_registers.ts";
import { printDiagnostics, printError } from "./terminal.ts";

const ENDINGS: Partial<Record<StopReason, string>> = {
  "idle": "the program can never do anything again",
  "cycle-limit": "the cycle limit was reached",
  "warning": "a check failed",
};

export function printWarning(
  { kind, text, cycle, backtrace }: Warning,
  sourceLine: (path: string, line: number) => string | undefined,
): void {
  // A fault inside the library is best shown at the user's call.
  const { path, line } = backtrace.find(({ path }) => path && !isBuiltIn({ path })) ?? {};
  const location = path === undefined ? undefined : locationIn(path, line);
  if (kind === "not-modelled") return printDiagnostics([{ severity: "message", text, location }]);
  printDiagnostics([{ severity: "warning", text, location }]);

  const source = path === undefined ? undefined : sourceLine(path, line!)?.trim();
  const rows: { text: string; times: number }[] = [];
  backtrace.forEach((frame, index) => {
    const verb = index === 0
      ? `cycle ${cycle}, in`
      : frame.interrupted
      ? "interrupting"
      : "called by";
    const text = `${verb} ${describeFrame(frame)}`;
    if (rows.at(-1)?.text === text) rows.at(-1)!.times++;
    else rows.push({ text, times: 1 });
  });
  const frames = rows.map(({ text, times }) => times > 1 ? `${text} (${times} times)` : text);
  printError(
    printable([...source ? [source] : [], ...frames].map((row) => `    ${row}`).join("\n")),
  );
}

export function describeEnding(simulator: Simulator, { reason, status }: Stop): string {
  if (reason === "exit") return `ended: the program exited with status ${status}`;
  const place = printable(describeFrame(simulator.backtrace()[0]));
  return `ended: ${ENDINGS[reason] ?? "the run was stopped"}, in ${place}`;
}

export function statistics(simulator: Simulator, stop: Stop): string {
  const { returnStack, softwareStack } = simulator.stackPeaks;
  return [
    describeEnding(simulator, stop),
    `cycles: ${simulator.cycles}`,
    `simulated time: ${formatSeconds(simulator.seconds)}`,
    `return stack peak: ${returnStack} of ${RETURN_STACK_LEVELS} levels`,
    `software stack peak: ${softwareStack} bytes`,
  ].join("\n");
}

export function summary(simulator: Simulator, stop: Stop): unknown {
  const { cycles, seconds, stackPeaks, warnings } = simulator;
  return { ...stop, cycles, seconds, stackPeaks, backtrace: simulator.backtrace(), warnings };
}
