/** What a subcommand is. Each lives in a file of its own, listed in `dispatch.ts`. */

import { InputError } from "../base/diagnostics.ts";
import type { OptionTable } from "../driver/command_line.ts";

export interface Command {
  /** One line, in lower case, with no full stop. */
  readonly summary: string;
  /** What `--help` prints. */
  readonly help: string;
  /** Resolves to the exit status. An `InputError` may be left to escape. */
  run(args: readonly string[]): Promise<number>;
}

export interface HelpPage {
  /** Each form of the command line, without the program's name. */
  readonly usage: readonly string[];
  readonly description: string;
  readonly options?: OptionTable;
  readonly examples: readonly string[];
}

/** A command line that `command` can make nothing of. */
export function usageError(command: string, text: string): InputError {
  return new InputError(text, { hint: `'pic18 ${command} --help' gives examples` });
}

export function onlyOperand(command: string, operands: readonly string[]): string {
  if (operands.length === 1) return operands[0];
  throw usageError(command, `${command} takes one file, not ${operands.length}`);
}

const OPTION_COLUMN = 26;

/** Lays out a command's help, so that all commands look alike. */
export function helpText({ usage, description, options = {}, examples }: HelpPage): string {
  const rows = Object.values(options).filter(({ help }) => help !== undefined).map((option) => {
    const value = option.value ? `=${option.value}` : option.joined ? `[${option.joined}]` : "";
    const names = `  ${option.names.join(", ")}${value}${option.signed ? "[+|-]" : ""}  `;
    const gap = names.length > OPTION_COLUMN ? `\n${" ".repeat(OPTION_COLUMN)}` : "";
    return (gap ? names.trimEnd() + gap : names.padEnd(OPTION_COLUMN)) + option.help;
  });
  return [
    usage.map((form, index) => `${index === 0 ? "Usage:" : "      "} pic18 ${form}`).join("\n"),
    description,
    ...rows.length > 0 ? [`Options:\n${rows.join("\n")}`] : [],
    `Examples:\n${examples.map((example) => `  pic18 ${example}`).join("\n")}`,
  ].join("\n\n");
}
