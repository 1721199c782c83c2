/** What each pragma does. */

import { hex } from "../../base/hex_digits.ts";
import { ADDRESS_LIMIT } from "../../target/memory_map.ts";
import type * as Syntax from "../parse/syntax.ts";
import type { Checker } from "./checker.ts";
import { checkConfiguration } from "./configuration.ts";
import { checkInteger } from "./expressions.ts";
import { checkInterrupt } from "./interrupts.ts";

export function checkPragma(c: Checker, { directive, location }: Syntax.Pragma): void {
  switch (directive.kind) {
    case "section": {
      const address = directive.address &&
        boundedInteger(c, directive.address, "an address", ADDRESS_LIMIT - 1);
      return c.sections.select(directive, address, location);
    }
    case "interrupt":
      return checkInterrupt(c, directive, location);
    case "config":
      return checkConfiguration(c, directive, location);
    case "tmpdata":
      c.sections.tmpSection = directive.name;
      return;
    case "varlocate": {
      const { place, names } = directive;
      const bank = typeof place === "string" ? place : boundedInteger(c, place, "a bank", 15);
      if (bank !== undefined) names.forEach((name) => c.banks.set(name, bank));
      return;
    }
    case "verbatim":
      c.verbatim = true;
      if (!c.options.runtime) c.report(2002, location, "unknown pragma 'verbatim' is ignored");
  }
}

function boundedInteger(
  c: Checker,
  syntax: Syntax.Expression,
  what: string,
  highest: number,
): number | undefined {
  const value = c.dialect.promoting(() => checkInteger(c, syntax, what));
  if (value === undefined || value >= 0 && value <= highest) return value;
  c.report(1000, syntax.location, `${what} must lie between 0 and ${hex(highest)}`);
  return undefined;
}
