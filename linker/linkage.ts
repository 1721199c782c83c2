/** The external names that an object defines and uses, by which libraries are searched. */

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
