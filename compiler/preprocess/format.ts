/** Spells preprocessed tokens as source again, for `-E`. */

import type { SourceFile } from "../../base/source.ts";
import { escapeQuotes } from "./expander.ts";
import type { PpToken } from "./lexer.ts";
import type { Token } from "./token.ts";

/** A longer gap is bridged by `#line`. */
const MAX_BLANK_LINES = 8;

/** One character per byte, with each token on the line that it came from. */
export function formatTokens(tokens: readonly Token[]): string {
  const parts: string[] = [];
  let file: SourceFile | undefined;
  let line = 0;
  let previous: Token | undefined;
  let inPragma = false;
  for (const token of tokens as readonly PpToken[]) {
    const { kind, location } = token;
    if (kind === "end") break;
    const gap = location.line - line;
    const ownLine = kind === "pragma" || previous?.kind === "pragmaEnd";
    if (!inPragma && (location.file !== file || gap > 0 || ownLine)) {
      const near = location.file === file && gap > 0 && gap <= MAX_BLANK_LINES;
      const marker = `#line ${location.line} "${escapeQuotes(location.file.path)}"\n`;
      parts.push(near ? "\n".repeat(gap) : file ? `\n${marker}` : marker);
      if (kind !== "pragma") parts.push(" ".repeat(Math.min(location.column - 1, 40)));
      ({ file, line } = location);
    } else if (previous && (token.spaced || wouldJoin(previous.text, token.text))) {
      parts.push(" ");
    }
    parts.push(token.text);
    inPragma = kind === "pragma" || inPragma && kind !== "pragmaEnd";
    previous = token;
  }
  return parts.length > 0 ? `${parts.join("")}\n` : "";
}

function wouldJoin(left: string, right: string): boolean {
  const seam = left.slice(-1) + right.slice(0, 1);
  return /^(?:[\w$]{2}|[-+*/%&|^<>=!#]{2}|\.[\d.])$/.test(seam) ||
    /^\.?\d/.test(left) && /^(?:.\.|\.\w|[eE][-+])$/.test(seam);
}
