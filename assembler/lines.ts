/** MPASM is read a line at a time. This cuts files into lines and lines into their fields. */

import type { SourceFile } from "../base/source.ts";
import { LIMITS } from "./messages.ts";

export interface Line {
  readonly file: SourceFile;
  readonly number: number;
  readonly text: string;
  /** Without the comment and trailing space. */
  readonly code: string;
  /** The directive, if it opens or closes a block. Such lines are seen even where text is skipped. */
  readonly keyword?: string;
}

/** Patterns for the pieces of a line. `__f:0` is how C18 names a static parameter. */
export const NAME = String.raw`__\w+:\d+|(?:[A-Za-z_?@\x80-\xFF]|\.(?!\d))[\w?@.\x80-\xFF]*`;
export const STRING = String.raw`"(?:\\.|[^"\\])*"?`;
export const CHARACTER = String.raw`'\\(?:x[0-9A-Fa-f]{1,2}|[0-7]{1,3}|.)'|'.'|'[^';]*'`;
/** Anything in which a name is not to be looked for: `"text"`, `'c'`, `B'01'`, `0FFh`, `.10`. */
export const LITERAL = String.raw`${STRING}|[ABDHOQabdhoq]?(?:${CHARACTER})|\.?\d\w*`;

const WHOLE_NAME = new RegExp(`^(?:${NAME})$`);
const UP_TO_COMMENT = new RegExp(`${STRING}|${CHARACTER}|;`, "g");
const PUNCTUATION = new RegExp(String.raw`${STRING}|${CHARACTER}|[(),\-]`, "g");
const BLOCK_KEYWORD =
  /^(?:[^\s:]+(?::\s*|\s+)|\s+[^\s:]+:\s*|\s*)??[#.]?(if|ifdef|ifndef|elif|else|endif|while|endw|endm)(?![\w?@.:#])/i;

export function isName(text: string): boolean {
  return WHOLE_NAME.test(text);
}

const linesByFile = new WeakMap<SourceFile, readonly Line[]>();

export function linesOf(file: SourceFile): readonly Line[] {
  let lines = linesByFile.get(file);
  if (!lines) {
    // What lies past a limit is kept only so far as is needed to refuse it.
    const texts = file.text.replace(/\n$/, "").split("\n", LIMITS.lines + 1);
    lines = texts.map((whole, index): Line => {
      const text = whole.slice(0, LIMITS.lineLength + 1);
      const code = withoutComment(text).trimEnd();
      return { file, number: index + 1, text, code, keyword: blockKeyword(code) };
    });
    linesByFile.set(file, lines);
  }
  return lines;
}

function withoutComment(text: string): string {
  for (const match of text.matchAll(UP_TO_COMMENT)) {
    if (match[0] === ";") return text.slice(0, match.index);
  }
  return text;
}

function blockKeyword(code: string): string | undefined {
  if (/^\s*#define\s/i.test(code)) return undefined;
  return BLOCK_KEYWORD.exec(code.replace(/\s+/g, " "))?.[1].toLowerCase();
}

/** Splits at each `separator` outside quotes and parentheses, and trims the parts. */
export function splitOperands(text: string, separator: "," | "-" = ","): string[] {
  if (text === "") return [];
  const parts: string[] = [];
  let start = 0;
  let depth = 0;
  for (const { 0: mark, index } of text.matchAll(PUNCTUATION)) {
    if (mark === "(") depth++;
    else if (mark === ")") depth--;
    else if (mark === separator && depth <= 0) {
      parts.push(text.slice(start, index).trim());
      start = index + 1;
    }
  }
  return [...parts, text.slice(start).trim()];
}

/** The index of the parenthesis that closes the one at `open`, or -1. */
export function closingParenthesis(text: string, open: number): number {
  let depth = 0;
  for (const { 0: mark, index } of text.slice(open).matchAll(PUNCTUATION)) {
    if (mark === "(") depth++;
    else if (mark === ")" && --depth === 0) return open + index;
  }
  return -1;
}

const FIRST_WORD = new RegExp(String.raw`^\s*(#?(?:${NAME}))(\s*:)?`);

/** The name that `text` starts with, whether a colon follows it, and the rest. */
export function firstWord(
  text: string,
): { word: string; colon: boolean; rest: string } | undefined {
  const match = FIRST_WORD.exec(text);
  if (!match) return undefined;
  return { word: match[1], colon: !!match[2], rest: text.slice(match[0].length).trim() };
}
