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
const NAME_CHARACTER = /[\w?@."\x80-\xFF]/;

export class Substitution {
  readonly #definitions = new Map<string, Definition>();

  constructor(readonly host: SubstitutionHost) {}

  find(name: string): Definition | undefined {
    return this.#definitions.get(this.host.fold(name));
  }

  define(name: string, definition: Definition): void {
    this.#definitions.set(this.host.fold(name), definition);
  }

  undefine(name: string): boolean {
    return this.#definitions.delete(this.host.fold(name));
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
    if (this.#definitions.size === 0) return text;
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

  /** Replaces every `#v()`: by decimal digits within a name or a string, else by the number. */
  replaceValues(text: string, active: readonly Definition[] = []): string {
    for (let at = text.search(/#v\(/i); at >= 0; at = text.search(/#v\(/i)) {
      const close = closingParenthesis(text, at + 2);
      if (close < 0) throw new Fault(Code.UnmatchedOpen, "'#v(' is never closed", "#v(");
      const inside = this.expand(text.slice(at + 3, close), [...active, NESTED]);
      const number = this.host.numberOf(inside);
      const [before, after] = [text.slice(0, at), text.slice(close + 1)];
      const joined = NAME_CHARACTER.test(before.slice(-1) + after.slice(0, 1)) ||
        before.split('"').length % 2 === 0;
      text = before + (joined ? number : `D'${number}'`) + after;
      this.host.spend(text.length);
    }
    return text;
  }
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
