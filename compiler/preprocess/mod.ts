/** The C preprocessor: from a source and its headers to the tokens that the parser reads. */

import { type Diagnostics, InputError } from "../../base/diagnostics.ts";
import type { SourceFile } from "../../base/source.ts";
import { type CompileOptions, DEFAULT_OPTIONS } from "../options.ts";
import { DirectiveReader, type IncludeResolver } from "./directives.ts";
import { Expander, MacroScope } from "./expander.ts";
import { makeToken } from "./lexer.ts";
import { checkLimit } from "./limits.ts";
import { COMPUTED_MACROS, type MacroSetting, prelude } from "./predefined.ts";
import type { Token } from "./token.ts";

export type { IncludeRequest, IncludeResolver } from "./directives.ts";
export { formatTokens } from "./format.ts";
export type { MacroSetting } from "./predefined.ts";

export interface PreprocessOptions {
  /** Decides the predefined macros. */
  readonly target?: CompileOptions;
  readonly macros?: readonly MacroSetting[];
  readonly include?: IncludeResolver;
  /** For `__DATE__` and `__TIME__`. */
  readonly time?: Date;
}

/** The last token is always `end`. After an error the tokens are not worth parsing. */
export function preprocess(
  source: SourceFile,
  options: PreprocessOptions,
  diagnostics: Diagnostics,
): Token[] {
  const { target = DEFAULT_OPTIONS, macros = [], include = () => undefined } = options;
  const wholeFile = { file: source, line: 0, column: 0 };
  const scope = new MacroScope(diagnostics);
  for (const [text, compute] of Object.entries(COMPUTED_MACROS)) {
    const name = makeToken("identifier", text, wholeFile, false);
    scope.macros.set(text, { name, variadic: false, body: [], compute, expanding: false });
  }
  const reader = new DirectiveReader(scope, target, include);
  reader.push(source);
  reader.push(prelude(target, macros, options.time ?? new Date()));

  const expander = new Expander(scope, () => reader.next());
  const tokens: Token[] = [];
  try {
    for (let token, inPragma = false; (token = expander.next());) {
      const { kind, text, location } = token;
      if (kind === "pragma" || kind === "pragmaEnd") inPragma = kind === "pragma";
      if (kind === "other" && !inPragma && (text === '"' || text === "'")) {
        throw new InputError(`this ${text} is not closed on its line`, { code: 1000, location });
      }
      if (text === "\\") {
        diagnostics.warning("ignoring a stray backslash", { location });
        continue;
      }
      checkLimit("tokens", tokens.push(token), location);
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    diagnostics.add(error.diagnostic);
  }
  tokens.push(makeToken("end", "", tokens.at(-1)?.location ?? wholeFile, false));
  return tokens;
}
