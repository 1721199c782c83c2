/** A fixed sample of `deno task fuzz`, and checks that it would notice a fault. */

import { JUDGES } from "../../tools/fuzz/csmith/judges.ts";
import { csmithTrial } from "../../tools/fuzz/csmith/trial.ts";
import { firmwareTrial } from "../../tools/fuzz/firmware.ts";
import { assert, assertEquals, assertMatch } from "../support/assert.ts";
import { judgedTest } from "../support/judges.ts";

async function assertPass(generator, trialOf, count) {
  let passed = 0;
  for (let seed = 1; seed <= count; seed++) {
    const { outcome, kind, detail } = await trialOf(seed).judge();
    const command = `deno task fuzz --generator ${generator} --seed ${seed} --count 1`;
    assert(outcome !== "failed", `${kind}\n${detail}\n${command}`);
    if (outcome === "passed") passed++;
  }
  assert(passed > 0.75 * count, `only ${passed} of ${count} could be judged`);
}

Deno.test("random firmware does what its model does", () =>
  assertPass("firmware", firmwareTrial, 120));

judgedTest(
  JUDGES,
  "csmith's programs give avr-gcc's checksums",
  () => assertPass("csmith", csmithTrial, 25),
);

Deno.test("a seed always gives the same program", () => {
  assertEquals(firmwareTrial(5).sources(), firmwareTrial(5).sources());
});

Deno.test("a wrong result is noticed, and its program is reduced", async () => {
  for (let seed = 1; seed < 50; seed++) {
    const trial = firmwareTrial(seed);
    // The compiler follows other rules than the model, as a faulty one would.
    trial.way.flags.push("--iso");
    const isWrong = async () => (await trial.judge()).kind === "wrong result";
    const text = () => Object.values(trial.sources()).join("");
    const before = text().length;
    if (before > 4000 || !await isWrong()) continue;
    await trial.reduce(isWrong);
    assertMatch((await trial.judge()).detail, /^access \d+ of main is /);
    return assert(text().length < before / 3, text());
  }
  assert(false, "no program depends on the dialect");
});
