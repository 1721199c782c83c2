/**
 * A part's header declares hundreds of registers, and a source uses a few. Dropping the others
 * before parsing is most of the front end's speed on a small program.
 */

import { isBuiltIn } from "../../base/source.ts";
import type { Token } from "../preprocess/token.ts";
import { isName } from "./parser.ts";

/** Leaves out each built-in `extern` declaration whose names the user's tokens never mention. */
export function withoutUnusedExterns(tokens: readonly Token[]): Token[] {
  const spans: { start: number; end: number; names: string[] }[] = [];
  const mentioned = new Set<string>();
  for (let index = 0; index < tokens.length; index++) {
    const { kind, text, location } = tokens[index];
    const isFirst = index === 0 || tokens[index - 1].text === ";";
    const span = text === "extern" && isFirst && isBuiltIn(location.file) &&
      plainExtern(tokens, index);
    if (span) {
      spans.push({ start: index, ...span });
      index = span.end;
    } else if (kind === "identifier") {
      mentioned.add(text);
    }
  }
  const kept: (readonly Token[])[] = [];
  let from = 0;
  for (const { start, end, names } of spans) {
    if (names.some((name) => mentioned.has(name))) continue;
    if (start > from) kept.push(tokens.slice(from, start));
    from = end + 1;
  }
  return ([] as Token[]).concat(...kept, tokens.slice(from));
}

/** The semicolon and names of a declaration whose type is only keywords or an untagged record. */
function plainExtern(
  tokens: readonly Token[],
  start: number,
): { end: number; names: string[] } | undefined {
  const names: string[] = [];
  let depth = 0;
  for (let index = start; index < tokens.length; index++) {
    const token = tokens[index];
    const { kind, text } = token;
    if (text === "{" && names.length > 0) return undefined;
    if (text === "{") depth++;
    else if (text === "}") depth--;
    else if (depth > 0) continue;
    else if (text === ";") return { end: index, names };
    else if (isName(token)) names.push(text);
    else if (kind !== "identifier" && text !== "," || text === "enum") return undefined;
  }
  return undefined;
}
