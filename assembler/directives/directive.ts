/** What a directive is, and the ways in which directives read their operands. */

import { splitOperands } from "../lines.ts";
import { Code, Fault } from "../messages.ts";
import type { Pass } from "../pass.ts";

export interface Statement {
  readonly label?: string;
  /** A directive in lower case without `#` or `.`; a mnemonic or macro as written. */
  readonly operation: string;
  readonly operands: string;
}

export interface Directive {
  /** The label is the directive's to use, and does not simply name the current address. */
  readonly ownsLabel?: boolean;
  run(pass: Pass, statement: Statement): void;
}

export type DirectiveTable = Readonly<Record<string, Directive>>;

/** The statement's operands, of which there must be `least` to `most`. */
export function operandsOf(
  pass: Pass,
  { operation, operands }: Statement,
  least = 1,
  most = Infinity,
): string[] {
  const texts = splitOperands(operands);
  if (texts.at(-1) === "") {
    pass.report(Code.ExtraComma, "nothing follows the last comma");
    texts.pop();
  }
  if (texts.length < least) {
    throw new Fault(Code.MissingArgument, `'${operation}' lacks an operand`);
  }
  if (texts.length > most) {
    throw new Fault(Code.TooManyArguments, `'${operation}' has too many operands`, texts[most]);
  }
  return texts;
}

/** Splits `name = value`. */
export function nameAndValue(text: string): [name: string, value?: string] {
  const at = text.indexOf("=");
  return at < 0 ? [text] : [text.slice(0, at).trim(), text.slice(at + 1).trim()];
}

export function nonNegative(pass: Pass, text: string): number {
  const number = pass.numberOf(text);
  if (number < 0) throw new Fault(Code.Negative, `${number} is negative`, text);
  return number;
}

export function requireRelocatable(pass: Pass, { operation }: Statement): void {
  if (pass.relocatable) return;
  const text = `'${operation}' is for object files, and this is absolute assembly`;
  throw new Fault(Code.ObjectOnly, text, undefined, () => "ask for an object file with -o");
}
