/** Enumerations, each of the smallest integer type that holds its values. */

import type * as Syntax from "../parse/syntax.ts";
import type { Token } from "../preprocess/token.ts";
import type { Checker } from "./checker.ts";
import { checkInteger } from "./expressions.ts";
import {
  holds,
  INT,
  INTEGER_LADDER,
  type IntegerType,
  INVALID,
  spell,
  type Type,
  UNSIGNED_LONG,
} from "./types.ts";

/** The enumerators of an `extra` enum give way to a program's own names. */
export function enumType(c: Checker, syntax: Syntax.EnumSpecifier, extra: boolean): Type {
  const { tag, enumerators, location } = syntax;
  const earlier = tag === undefined
    ? undefined
    : enumerators
    ? c.scope.tags.get(tag)
    : c.lookUpTag(tag);
  if (earlier?.kind === "record") {
    c.report(1176, location, `'${tag}' is already the tag of '${spell(earlier)}'`);
    return INVALID;
  }
  if (!enumerators) {
    if (earlier || c.dialect.iso) return earlier ?? INT;
    c.report(1168, location, `'enum ${tag}' has not been defined`);
    return INVALID;
  }
  if (earlier) c.report(2907, location, `'enum ${tag}' is defined again`);

  let [lowest, highest, value] = [0, 0, -1];
  for (const { name, value: given } of enumerators) {
    value = given ? checkInteger(c, given, "an enumerator's value") ?? 0 : (value + 1) % 2 ** 32;
    if (!extra || !c.lookUp(name.text)) {
      declareEnumerator(c, name, value);
      if (extra) c.extras.add(name.text);
    }
    [lowest, highest] = [Math.min(lowest, value), Math.max(highest, value)];
  }
  const base = INTEGER_LADDER.find((type) => holds(type, lowest) && holds(type, highest));
  if (!base) c.report(2069, location, "no type holds all these values; 'unsigned long' is used");
  const enumeration = { tag, hasNegative: lowest < 0 };
  const type: IntegerType = { ...(base ?? UNSIGNED_LONG), enumeration };
  if (tag !== undefined) c.scope.tags.set(tag, type);
  return type;
}

function declareEnumerator(c: Checker, { text: name, location }: Token, value: number): void {
  if (c.scope === c.fileScope) c.forgetExtra(name);
  const earlier = c.scope.names.get(name);
  if (earlier?.kind === "enumerator") {
    if (earlier.value === value) c.report(2907, location, `enumerator '${name}' is declared again`);
    else c.report(1172, location, `enumerator '${name}' was ${earlier.value}, and is now ${value}`);
  } else if (earlier) {
    const text = `'${name}' is already declared, and not as an enumerator`;
    if (earlier.kind === "typedef") c.tolerate(1109, location, text);
    else c.report(1109, location, text);
  }
  c.scope.names.set(name, { kind: "enumerator", value });
}
