/** Tells a line's label from its operation, which in MPASM depends on columns and on what is known. */

import { didYouMean } from "../base/suggest.ts";
import { INSTRUCTIONS } from "../target/instructions.ts";
import { CONFIGURATION_DIRECTIVES } from "./directives/configuration.ts";
import { DATA_DIRECTIVES } from "./directives/data.ts";
import type { Directive, Statement } from "./directives/directive.ts";
import { ASSIGNMENT, NAME_DIRECTIVES } from "./directives/names.ts";
import { SECTION_DIRECTIVES } from "./directives/sections.ts";
import { SETTING_DIRECTIVES } from "./directives/settings.ts";
import { isMnemonic } from "./instruction.ts";
import { firstWord } from "./lines.ts";
import { Code, Fault } from "./messages.ts";
import type { Pass } from "./pass.ts";

export const DIRECTIVES: ReadonlyMap<string, Directive> = new Map(Object.entries({
  ...CONFIGURATION_DIRECTIVES,
  ...DATA_DIRECTIVES,
  ...NAME_DIRECTIVES,
  ...SECTION_DIRECTIVES,
  ...SETTING_DIRECTIVES,
}));

/** The directives that decide which lines are read, which the interpreter carries out itself. */
// deno-fmt-ignore
const FLOW_DIRECTIVES = new Set([
  "if", "ifdef", "ifndef", "elif", "else", "endif", "while", "endw",
  "macro", "exitm", "endm", "include", "end",
]);

/** Before these, a word in column 1 is a name being defined, even if it is also an operation's. */
const DEFINING = /^(?:(?:equ|set|res)\s|macro\b)/i;

export interface ParsedStatement extends Statement {
  readonly kind: "directive" | "instruction" | "macro" | "none";
}

type Operation = Pick<ParsedStatement, "kind" | "operation">;

const COLUMN_ONE_CODES = {
  directive: Code.DirectiveInColumnOne,
  instruction: Code.OpcodeInColumnOne,
  macro: Code.MacroInColumnOne,
} as const;

export function parseStatement(
  pass: Pass,
  text: string,
  macros: ReadonlyMap<string, unknown>,
): ParsedStatement {
  const classify = (word: string): Operation | undefined => {
    if (macros.has(pass.fold(word))) return { kind: "macro", operation: word };
    if (isMnemonic(word)) return { kind: "instruction", operation: word };
    const lower = word.toLowerCase();
    const operation = DIRECTIVES.has(lower) ? lower : lower.replace(/^[#.]/, "");
    const known = DIRECTIVES.has(operation) || FLOW_DIRECTIVES.has(operation);
    return known ? { kind: "directive", operation } : undefined;
  };
  const unknown = (word: string): Fault =>
    new Fault(
      word[0] === "#" ? Code.IllegalDirective : Code.IllegalOpcode,
      `'${word}' is no instruction, directive or macro`,
      word,
      () =>
        didYouMean(word, [
          ...macros.keys(),
          ...Object.keys(INSTRUCTIONS).map((mnemonic) => mnemonic.toLowerCase()),
          ...DIRECTIVES.keys(),
          ...FLOW_DIRECTIVES,
        ]),
    );

  if (text.trim() === "") return { kind: "none", operation: "", operands: "" };
  const first = firstWord(text);
  if (!first) throw illegalStart(text.trim());
  const { word, colon, rest } = first;
  if (ASSIGNMENT.test(rest) && !/^tbl/i.test(word)) {
    return { kind: "directive", operation: "=", label: word, operands: rest };
  }
  const indented = /^\s/.test(text);
  const leading = colon || !indented && DEFINING.test(rest) ? undefined : classify(word);
  if (leading && leading.kind !== "none") {
    if (!indented && word[0] !== "#") {
      pass.report(COLUMN_ONE_CODES[leading.kind], `'${word}' stands where labels go`, word);
    }
    return { ...leading, operands: rest };
  }

  const second = firstWord(rest);
  const operation = second && classify(second.word);
  if (word[0] === "#" || rest !== "" && !operation && indented && !colon) throw unknown(word);
  if (indented && !colon) {
    const hint = rest === "" ? unknown(word).hint : undefined;
    pass.report(Code.IndentedLabel, `'${word}' is indented, but is taken as a label`, word, hint);
  }
  if (operation) return { ...operation, label: word, operands: second.rest };
  if (rest !== "") pass.reportFault(second ? unknown(second.word) : illegalStart(rest));
  return { kind: "none", label: word, operation: "", operands: "" };
}

function illegalStart(text: string): Fault {
  const [word] = text.split(/\s/, 1);
  const code = /^\d/.test(word) ? Code.IllegalLabel : Code.IllegalCharacter;
  return new Fault(code, `expected a label or an operation, not '${word.slice(0, 40)}'`, word);
}
