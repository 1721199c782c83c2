/** Optimises IR text, with the verifier run after every pass. */

import { parseModule, printModule, verifyModule } from "../../compiler/ir/mod.ts";
import { optimizeProgram, optimizeUnit, setVerifying } from "../../compiler/optimize/mod.ts";
import { assertEquals } from "../support/assert.ts";

/** `@PORT` is a register and `@out` a foreign function in every test. */
const PRELUDE = "external @PORT\nexternal @out kind=function\n";

function verified(optimize) {
  setVerifying(true);
  try {
    optimize();
  } finally {
    setVerifying(false);
  }
}

export function optimizeWhole(module, { roots = [], assigned = [], ...facts } = {}) {
  verified(() =>
    optimizeProgram(module, {
      roots: new Set(["main", ...roots]),
      assignedSections: new Set(assigned),
      device: { flashSize: 0x8000, registers: new Map() },
      hasForeignCode: false,
      ...facts,
    })
  );
}

export function optimizeSeparately(module) {
  verified(() => optimizeUnit(module));
}

/** The text of a program after whole-program optimisation, or with `unit` after separate. */
export function optimized(text, { unit, ...facts } = {}) {
  const module = parseModule(PRELUDE + text);
  verifyModule(module);
  if (unit) optimizeSeparately(module);
  else optimizeWhole(module, facts);
  return printModule(module);
}

/** A `main` whose entry block is `body`. */
export function main(body, attributes = "") {
  return `function @main() ${attributes} {\nentry:\n${body}\n}\n`;
}

export function assertCount(text, pattern, expected) {
  const found = text.match(new RegExp(pattern, "g"))?.length ?? 0;
  assertEquals(found, expected, `${found} of ${pattern}, not ${expected}, in\n${text}`);
}
