/** What the preprocessor hands to the parser. */

import type { Location } from "../../base/source.ts";

export type TokenKind =
  | "identifier"
  /** A preprocessing number, not yet checked. */
  | "number"
  | "character"
  | "string"
  | "punctuator"
  /** A character that starts no C token. */
  | "other"
  /** Opens a `#pragma` line, whose tokens follow with macros expanded. */
  | "pragma"
  | "pragmaEnd"
  | "end";

export interface Token {
  readonly kind: TokenKind;
  /** As spelled, quotes and escapes included. */
  readonly text: string;
  /** For a token from a macro, where the outermost macro was used. */
  readonly location: Location;
}
