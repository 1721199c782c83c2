/** Cuts one file into preprocessing tokens, on demand, and skips excluded groups without tokens. */

import { type Diagnostics, InputError } from "../../base/diagnostics.ts";
import type { Location, SourceFile } from "../../base/source.ts";
import { trailingBackslashes } from "./double_byte.ts";
import type { Token, TokenKind } from "./token.ts";

export interface PpToken extends Token {
  /** White space came before it. */
  readonly spaced: boolean;
  /** It named a macro during that macro's own expansion, so it is never expanded. */
  readonly painted: boolean;
}

export function makeToken(
  kind: TokenKind,
  text: string,
  location: Location,
  spaced: boolean,
  painted = false,
): PpToken {
  return { kind, text, location, spaced, painted };
}

const [TAB, NEWLINE, SPACE, QUOTE, HASH, APOSTROPHE, STAR, DOT, SLASH, BACKSLASH, BACKQUOTE] = Array
  .from("\t\n \"#'*./\\`", (character) => character.charCodeAt(0));

const [LETTER, DIGIT, LONE] = [1, 2, 3];
const CLASSES = Uint8Array.from({ length: 256 }, (_, code) => {
  const character = String.fromCharCode(code);
  if (/[A-Za-z_$]/.test(character)) return LETTER;
  return /\d/.test(character) ? DIGIT : "()[]{},;:?~".includes(character) ? LONE : 0;
});

// Unlike ISO C, C18 reads `0xE+1` as a sum.
const NUMBER = /0[xX](?:[pP][+-]|[\w.])*|\.?\d(?:[eE][+-]|[\w.])*/y;
const OPERATOR = /\.\.\.|<<=?|>>=?|->|\+\+|--|&&|\|\||##|[-+*/%&|^<>=!]=?|[.#]/y;
const HEADER_NAME = /"[^"\n]*"|<[^>\n]*>/y;
const LOOSE_SPLICE = /\\[ \t]+\n/y;
const STRAY = /(?:\x81\x40|[^\s!-_a-~]|\xA0)+/y;
const TRIGRAPHS = { from: "=(/)'<!>-", to: "#[\\]^{|}~" };

const MAX_STRAY_WARNINGS = 10;

export interface LexerOptions {
  readonly trigraphs?: boolean;
  /** C18 lets a header end inside a comment. */
  readonly header?: boolean;
}

export class Lexer {
  private file: SourceFile;
  /** The source with continued lines joined. */
  private readonly text: string;
  /** Where in `text` a line was joined on. */
  private readonly splices: number[] = [];
  /** Where in `text` a 0x5C is half of a character. */
  private readonly trailBytes: ReadonlySet<number>;
  private nextSplice = 0;
  private position = 0;
  private line = 1;
  private lineStart = 0;
  private strayWarnings = 0;

  constructor(
    readonly source: SourceFile,
    private readonly diagnostics: Diagnostics,
    private readonly options: LexerOptions = {},
  ) {
    this.file = source;
    const text = !options.trigraphs ? source.text : source.text.replace(
      /\?\?([=(/)'<!>-])/g,
      (_, last) => TRIGRAPHS.to[TRIGRAPHS.from.indexOf(last)],
    );
    const trailBytes = trailingBackslashes(text);
    this.text = text.replace(/\\\n/g, (splice, at) => {
      if (trailBytes.has(at)) return splice;
      this.splices.push(at - 2 * this.splices.length);
      return "";
    });
    const moved = trailBytes.size > 0 && this.splices.length > 0;
    this.trailBytes = moved ? trailingBackslashes(this.text) : trailBytes;
  }

  /** The next token of the current line. */
  next(): PpToken | undefined {
    const before = this.position;
    this.skipBlanks(true);
    const text = this.text;
    const start = this.position;
    if (start >= text.length) return undefined;
    const code = text.charCodeAt(start);
    if (code === NEWLINE) return undefined;
    const location = this.location();
    const spaced = start > before || text.charCodeAt(start - 1) <= SPACE;
    let kind: TokenKind = "punctuator";
    let end = start + 1;
    if (CLASSES[code] === LETTER) {
      kind = "identifier";
      for (let next; (next = CLASSES[text.charCodeAt(end)]) === LETTER || next === DIGIT;) end++;
    } else if (code === QUOTE || code === APOSTROPHE) {
      return this.literal(location, spaced);
    } else if (CLASSES[code] !== LONE) {
      const numeric = CLASSES[text.charCodeAt(code === DOT ? end : start)] === DIGIT;
      const pattern = numeric ? NUMBER : OPERATOR;
      pattern.lastIndex = start;
      if (!pattern.test(text)) kind = "other";
      else [kind, end] = [numeric ? "number" : kind, pattern.lastIndex];
    }
    this.position = end;
    return makeToken(kind, text.slice(start, end), location, spaced);
  }

  restOfLine(): PpToken[] {
    const tokens: PpToken[] = [];
    for (let token; (token = this.next());) tokens.push(token);
    return tokens;
  }

  /** The rest of the line as it was typed, which need not be C. */
  restAsText(): string {
    this.skipBlanks(false);
    const start = this.position;
    this.skipLine();
    return this.text.slice(start, this.position).trim();
  }

  /** The operand of `#include` with its delimiters, in which a backslash is no escape. */
  headerName(): string | undefined {
    this.skipBlanks(true);
    return this.match(HEADER_NAME);
  }

  /** Steps from the end of a line to the next. False at the end of the file. */
  nextLine(): boolean {
    if (this.position >= this.text.length) return false;
    this.startLine(++this.position);
    return true;
  }

  /** At the start of a line, consumes the `#` of a directive if there is one. */
  takeHash(active: boolean): boolean {
    this.skipBlanks(active);
    const found = this.text.charCodeAt(this.position) === HASH;
    if (found) this.position++;
    return found;
  }

  /** Moves to the end of the line, minding comments and literals but making no tokens. */
  skipLine(): void {
    const text = this.text;
    while (this.position < text.length) {
      const code = text.charCodeAt(this.position);
      if (code === NEWLINE) return;
      if (code === SLASH && this.skipComment()) continue;
      const literalEnd = code === QUOTE || code === APOSTROPHE ? this.endOfLiteral() : undefined;
      this.position = literalEnd ?? this.position + 1;
    }
  }

  /** Does the work of `#line`. The text no longer matches the numbers, so it is dropped. */
  renumber(nextLine: number, path = this.file.path): void {
    this.countSplices(this.position);
    this.line = nextLine - 1;
    this.file = { path, text: "" };
  }

  location(): Location {
    this.countSplices(this.position);
    return { file: this.file, line: this.line, column: this.position - this.lineStart + 1 };
  }

  private countSplices(upTo: number): void {
    const splices = this.splices;
    while (this.nextSplice < splices.length && splices[this.nextSplice] <= upTo) {
      this.line++;
      this.lineStart = Math.max(this.lineStart, splices[this.nextSplice++]);
    }
  }

  private startLine(at: number): void {
    this.line++;
    this.lineStart = at;
  }

  private match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.position;
    const found = pattern.exec(this.text)?.[0];
    if (found) this.position += found.length;
    return found;
  }

  private skipBlanks(warn: boolean): void {
    const text = this.text;
    while (this.position < text.length) {
      const code = text.charCodeAt(this.position);
      if (code === SPACE || code >= TAB && code <= 13 && code !== NEWLINE) {
        this.position++;
      } else if (code === SLASH) {
        if (!this.skipComment()) return;
      } else if (code === BACKSLASH) {
        if (!this.match(LOOSE_SPLICE)) return;
        this.startLine(this.position);
      } else if (code > 126 || code === BACKQUOTE || code < SPACE && code !== NEWLINE) {
        this.skipStray(warn);
      } else {
        return;
      }
    }
  }

  private skipStray(warn: boolean): void {
    const location = this.location();
    if (this.text[this.position] === "\0" && warn) {
      throw new InputError("this is not a text file: it holds a zero byte", { location });
    }
    if (!this.match(STRAY)) this.position++;
    if (warn && this.strayWarnings++ < MAX_STRAY_WARNINGS) {
      this.diagnostics.warning("ignoring a stray character", { location });
    }
  }

  private skipComment(): boolean {
    const text = this.text;
    const second = text.charCodeAt(this.position + 1);
    if (second === SLASH) {
      const end = text.indexOf("\n", this.position);
      this.position = end < 0 ? text.length : end;
      if (this.trailBytes.has(this.position - 1)) {
        this.diagnostics.warning(
          "this comment ends in a double-byte character whose last byte is 0x5C",
          {
            location: this.location(),
            hint: "C18 took the next line as part of the comment; here it is compiled",
          },
        );
      }
      return true;
    }
    if (second !== STAR) return false;
    const close = text.indexOf("*/", this.position + 2);
    if (close < 0) {
      const severity = this.options.header ? "warning" : "error";
      const location = this.location();
      this.diagnostics.add({
        severity,
        code: 1021,
        text: "this comment is never closed",
        location,
      });
    }
    const end = close < 0 ? text.length : close + 2;
    for (let at = this.position; at < end; at++) {
      if (text.charCodeAt(at) === NEWLINE) this.startLine(at + 1);
    }
    this.position = end;
    return true;
  }

  /** A quote that is never closed is a token by itself, harmless until it reaches the parser. */
  private literal(location: Location, spaced: boolean): PpToken {
    const start = this.position;
    const end = this.endOfLiteral();
    this.position = end ?? start + 1;
    let spelling = this.text.slice(start, this.position);
    if (end === undefined) return makeToken("other", spelling, location, spaced);
    if (this.trailBytes.size > 0) {
      spelling = spelling.replace(/\\/g, (_, at) => this.isBareTrail(start + at) ? "\\\\" : "\\");
    }
    return makeToken(spelling[0] === '"' ? "string" : "character", spelling, location, spaced);
  }

  private endOfLiteral(): number | undefined {
    const text = this.text;
    const quote = text.charCodeAt(this.position);
    for (let at = this.position + 1; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === quote) return at + 1;
      if (code === NEWLINE) break;
      if (code === BACKSLASH && !this.isBareTrail(at)) at++;
    }
    return undefined;
  }

  /** People who wrote for C18 had to double such a byte themselves. */
  private isBareTrail(at: number): boolean {
    return this.trailBytes.has(at) && this.text.charCodeAt(at + 1) !== BACKSLASH;
  }
}
