/** What the code being generated may name, and where in a function it stands. */

import type { Dice } from "../dice.ts";
import type { Func, Initializer, Statement, Variable } from "../model/tree.ts";
import type { IntegerType, Qualifier, Type } from "../model/types.ts";

/** Thrown when a scope has nothing of the kind wanted, so that something else is tried. */
export const NO_CHOICE = Symbol("no choice");

/** What one program is made of. Each leans its own way, since uniform programs are all alike. */
export interface Palette {
  readonly dice: Dice;
  readonly integers: readonly IntegerType[];
  /** Floats, records and pointers. */
  readonly others: readonly Type[];
  /** The weight of a production in this program: often its usual one, sometimes none or much more. */
  weightOf(production: string, usual: number): number;
  freshName(prefix: string): string;
  /** Takes note of a static local. */
  addStatic(variable: Variable): void;
}

export interface Scope extends Palette {
  /** The function being written. */
  readonly func?: Func;
  /** Innermost last. */
  readonly variables: readonly Variable[];
  readonly callable: readonly Func[];
  /** Absent in code that threads share. */
  readonly registers?: { input: Variable; output: Variable; outputBits: Variable };
  /** Loop counters with their bounds, which nothing else is to change. */
  readonly counters: ReadonlyMap<Variable, number>;
  /** Globals with their bounds, which only statements that keep to those change. */
  readonly states: ReadonlyMap<Variable, number>;
  readonly jumps: readonly Statement[];
  /** Statements worth saying again, which gives tail merging and outlining work. */
  readonly sayings: Statement[];
}

export type Productions<T> = Readonly<Record<string, readonly [weight: number, make: () => T]>>;

const ATTEMPTS = 6;

/** Makes one of the productions, passing over those that find nothing to work with. */
export function choose<T>(scope: Palette, productions: Productions<T>): T {
  const choices = Object.entries(productions)
    .map(([name, [weight, make]]) => [scope.weightOf(name, weight), make] as const);
  for (let attempt = 0; attempt < ATTEMPTS && choices.some(([weight]) => weight); attempt++) {
    const result = attempted(scope.dice.weighted(choices));
    if (result) return result;
  }
  throw NO_CHOICE;
}

export function attempted<T>(make: () => T): T | undefined {
  try {
    return make();
  } catch (error) {
    if (error !== NO_CHOICE) throw error;
    return undefined;
  }
}

export function oneOf<T>({ dice }: Palette, choices: readonly T[]): T {
  if (choices.length === 0) throw NO_CHOICE;
  return dice.pick(choices);
}

export function newLocal(
  scope: Palette,
  type: Type,
  initial?: Initializer,
  qualifier: Qualifier = "",
): Variable {
  return { name: scope.freshName("v"), type, qualifier, storage: "local", initial };
}

export function withVariables(scope: Scope, variables: readonly Variable[]): Scope {
  return { ...scope, variables: [...scope.variables, ...variables], sayings: [...scope.sayings] };
}
