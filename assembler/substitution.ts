/** Text substitution, which comes before a line is parsed: macro arguments, `#v()` and `#define`. */

import { closingParenthesis, LITERAL, NAME, splitOperands } from "./lines.ts";
import { Code, FatalFault, Fault, LIMITS } from "./messages.ts";

export interface Definition {
  readonly parameters?: readonly string[];
  readonly text: string;
}

/** What substitution needs of the pass. */
export interface SubstitutionHost {
  fold(name: string): string;
  /** Evaluates the inside of a `#v()`. */
  numberOf(text: string): number;
  /** Counts text against the limit on expansion. */
  spend(characters: number): void;
}

const WORD = new RegExp(`#[vV](?=\\()|${LITERAL}|${NAME}`, "g");

export class Substitution {
  private readonly definitions = new Map<string, Definition>();

  constructor(readonly host: SubstitutionHost) {}

  find(name: string): Definition | undefined {
    return this.definitions.get(this.host.fold(name));
  }

  define(name: string, definition: Definition): void {
    this.definitions.set(this.host.fold(name), definition);
  }

  undefine(name: string): boolean {
    return this.definitions.delete(this.host.fold(name));
  }

  /** Pairs parameters with arguments. One left out is empty. */
  bind(parameters: readonly string[], values: readonly string[]): Map<string, string> {
    return new Map(parameters.map((name, index) => [this.host.fold(name), values[index] ?? ""]));
  }

  replaceArguments(text: string, bound: ReadonlyMap<string, string>): string {
    if (bound.size === 0) return text;
    let length = text.length;
    return text.replace(WORD, (word) => {
      const replacement = bound.get(this.host.fold(word)) ?? word;
      checkLength(length += replacement.length - word.length);
      return replacement;
    });
  }

  /** Replaces every `#v()` and defined name. */
  expand(text: string, active: readonly Definition[] = []): string {
    if (active.length > LIMITS.expressionDepth) {
      const limit = `substitutions nest deeper than the limit of ${LIMITS.expressionDepth}`;
      throw new FatalFault(Code.SubstitutionTooComplex, limit);
    }
    this.host.spend(text.length + SUBSTITUTION_COST);
    text = this.replaceValues(text, active);
    if (this.definitions.size === 0) return text;
    let result = "";
    let copied = 0;
    for (const { 0: word, index } of text.matchAll(WORD)) {
      const definition = index < copied ? undefined : this.find(word);
      if (!definition || active.includes(definition)) continue;
      let end = index + word.length;
      let body = definition.text;
      if (definition.parameters) {
        const open = end + text.slice(end).search(/\S|$/);
        if (text[open] !== "(") continue;
        end = closingParenthesis(text, open) + 1;
        if (end === 0) throw new Fault(Code.UnmatchedOpen, `'${word}(' is never closed`, word);
        const values = splitOperands(text.slice(open + 1, end - 1))
          .map((value) => this.expand(value, [...active, NESTED]));
        body = this.replaceArguments(body, this.bind(definition.parameters, values));
      }
      result += text.slice(copied, index) + this.expand(body, [...active, definition]);
      checkLength(result.length);
      copied = end;
    }
    return result + text.slice(copied);
  }

  /** Replaces every `#v()` outside quotes by decimal digits, whatever the radix, as MPASM does. */
  replaceValues(text: string, active: readonly Definition[] = []): string {
    for (let at = findValue(text); at !== undefined; at = findValue(text)) {
      const close = closingParenthesis(text, at + 2);
      if (close < 0) throw new Fault(Code.UnmatchedOpen, "'#v(' is never closed", "#v(");
      const inside = this.expand(text.slice(at + 3, close), [...active, NESTED]);
      text = text.slice(0, at) + this.host.numberOf(inside) + text.slice(close + 1);
      this.host.spend(text.length);
    }
    return text;
  }
}

function findValue(text: string): number | undefined {
  if (!/#v\(/i.test(text)) return undefined;
  return text.matchAll(WORD).find(([word]) => word[0] === "#")?.index;
}

/** Counts a level of nesting that hides no definition. */
const NESTED: Definition = { text: "" };

/** In characters, so that definitions which multiply into nothing still meet the limit. */
const SUBSTITUTION_COST = 10;

export function checkLength(length: number): void {
  if (length <= LIMITS.lineLength) return;
  const text = `the line is longer than the limit of ${LIMITS.lineLength} characters`;
  throw new FatalFault(Code.LineTooLong, text);
}
