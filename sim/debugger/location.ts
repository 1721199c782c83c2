/** Places in the code as gdb names them: `main`, `12`, `blink.c:12` and `*0x1A4`. */

import { InputError } from "../../base/diagnostics.ts";
import { groupBy } from "../../base/group_by.ts";
import { didYouMean } from "../../base/suggest.ts";
import type { Section } from "../../target/object.ts";
import { evaluate } from "../debug/expression.ts";
import {
  type FunctionRange,
  inProgramMemory,
  type LineRange,
  type ProgramInfo,
  symbolAddress,
} from "../debug/program_info.ts";
import type { Scope } from "../debug/scope.ts";
import { load } from "../debug/value.ts";

/** A line may have been copied into several functions, so a location has several addresses. */
export function resolveLocation(text: string, scope: Scope, currentPath?: string): number[] {
  const { info } = scope;
  if (text.startsWith("*")) return [load(scope.cpu, evaluate(text.slice(1), scope)) & ~1];
  const [, file, place] = /^(?:(.+):)?([^:]*)$/.exec(text) ?? ["", undefined, text];
  const path = file === undefined ? undefined : findFile(info, file);
  if (/^\d+$/.test(place)) {
    if (!(path ?? currentPath)) throw new InputError("there is no current file; give FILE:LINE");
    return lineAddresses(info, path ?? currentPath!, Number(place));
  }

  const functions = info.functions.filter((range) =>
    range.name === place && (!path || info.lineAt(range.start)?.path === path)
  );
  if (functions.length > 0) return functions.map((range) => bodyOf(info, range));
  const label = info.symbol(place);
  if (label && inProgramMemory(label)) return [symbolAddress(label)];
  throw new InputError(`no function is named '${place}'`, {
    hint: didYouMean(place, info.functions.map(({ name }) => name)) ??
      "if it was inlined, build with --opt=debug",
  });
}

/** Where a function's variables are in their places: past the code of its heading's line. */
export function bodyOf(info: ProgramInfo, { start, end, symbol }: FunctionRange): number {
  const first = info.lineAt(start);
  const { lines } = symbol.section as Section;
  // A heading that needs no code shares its offset with the first statement.
  const bare = lines.filter(({ offset }) => offset === symbol.value).length > 1;
  return first && symbol.function && !bare && first.end < end ? first.end : start;
}

function findFile(info: ProgramInfo, name: string): string {
  const spelling = (path: string): string => `/${path.replaceAll("\\", "/").toLowerCase()}`;
  const paths = [...new Set(info.lines.map(({ path }) => path))];
  const found = paths.includes(name)
    ? [name]
    : paths.filter((path) => spelling(path).endsWith(spelling(name)));
  if (found.length === 1) return found[0];
  if (found.length > 1) throw new InputError(`'${name}' could be any of ${found.join(", ")}`);
  throw new InputError(`the program has no code from '${name}'`, {
    hint: didYouMean(name, paths.map((path) => path.replace(/.*[\\/]/, ""))),
  });
}

/** A line with no code stands for the next one that has some. */
function lineAddresses(info: ProgramInfo, path: string, line: number): number[] {
  const later = info.lines.filter((range) => range.path === path && range.line >= line);
  if (later.length === 0) throw new InputError(`${path} has no code at or after line ${line}`);
  const nearest = later.reduce((least, range) => Math.min(least, range.line), Infinity);
  const byFunction = groupBy(
    later.filter((range) => range.line === nearest),
    (range: LineRange) => info.functionAt(range.start),
  );
  return [...byFunction.values()].map(([first]) => first.start);
}
