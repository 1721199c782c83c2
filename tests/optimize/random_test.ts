import { parseModule } from "../../compiler/ir/mod.ts";
import { assert, assertEquals } from "../support/assert.ts";
import { observe } from "./interpreter.ts";
import { randomProgram } from "./random_ir.ts";
import { optimizeSeparately, optimizeWhole } from "./support.ts";

/** Arguments after `--` choose other seeds: the first, and how many. */
const [FIRST = 0, COUNT = 150] = Deno.args.map(Number);
const STEPS = 20_000;

Deno.test("random programs do the same after optimisation", () => {
  let compared = 0;
  for (let seed = FIRST; seed < FIRST + COUNT; seed++) {
    const module = parseModule(randomProgram(seed));
    const expected = observe(module, STEPS);
    if (!expected) continue;
    (seed % 5 === 0 ? optimizeSeparately : optimizeWhole)(module);
    assertEquals(observe(module, 4 * STEPS), expected, `seed ${seed}`);
    compared++;
  }
  assert(compared > COUNT / 2);
});
