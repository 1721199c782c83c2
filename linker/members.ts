/** Library search: a member is taken only to define what is still missing. */

import type { ObjectFile, ObjectSymbol } from "../target/object.ts";
import { CINIT_SYMBOL, STACK_SYMBOL } from "./startup_data.ts";

/** The external names of one unit of a program, whatever its form. */
export interface Linkage {
  readonly defines: readonly string[];
  readonly uses: readonly string[];
}

export function isDefinition({ binding, section }: ObjectSymbol): boolean {
  return binding === "external" && section !== "undefined";
}

/** What the linker itself provides is not among the uses. */
export function linkageOf({ symbols }: ObjectFile): Linkage {
  return {
    defines: symbols.filter(isDefinition).map(({ name }) => name),
    uses: symbols.filter(({ section }) => section === "undefined").map(({ name }) => name)
      .filter((name) => !name.startsWith(".") && name !== STACK_SYMBOL && name !== CINIT_SYMBOL),
  };
}

/**
 * The members that `present` needs, directly or through each other, and the names that are left
 * undefined. Of several candidates that define a name, the first is taken.
 */
export function selectMembers(
  present: readonly Linkage[],
  candidates: readonly ObjectFile[],
): { members: ObjectFile[]; missing: string[] } {
  const definers = new Map<string, ObjectFile>();
  for (const candidate of candidates.toReversed()) {
    for (const { name } of candidate.symbols.filter(isDefinition)) definers.set(name, candidate);
  }
  const defined = new Set(present.flatMap(({ defines }) => defines));
  const used = new Set(present.flatMap(({ uses }) => uses));
  const members: ObjectFile[] = [];
  // Each member adds to `used` while it is walked.
  for (const name of used) {
    const member = definers.get(name);
    if (!member || defined.has(name)) continue;
    members.push(member);
    const { defines, uses } = linkageOf(member);
    for (const name of defines) defined.add(name);
    for (const name of uses) used.add(name);
  }
  return { members, missing: [...used].filter((name) => !defined.has(name)) };
}
