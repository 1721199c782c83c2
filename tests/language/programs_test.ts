import { assertEquals } from "../support/assert.ts";
import { judgedTest } from "../support/judges.ts";
import { assertSameOnGpsim, buildAndRun } from "../support/program.ts";
import { PROGRAMS } from "./programs.ts";

const COMBINATIONS = ["-ml", "--extended", "-O-", "--no-whole-program"].reduce(
  (sets, flag) => sets.flatMap((set) => [set, [...set, flag]]),
  [[]],
);

function run({ name, text, header, flags }, more) {
  return buildAndRun({ [name]: text, "check.h": header }, [...flags, ...more]);
}

for (const program of PROGRAMS) {
  Deno.test(`${program.name} passes in every model and mode, optimised or not`, async () => {
    const failures = [];
    for (const flags of COMBINATIONS) {
      const { status, reason, simulator } = await run(program, flags);
      if (status !== 0) failures.push(`${flags.join(" ")}: ${status ? `line ${status}` : reason}`);
      assertEquals(simulator.warnings, []);
    }
    assertEquals(failures, []);
  });
}

judgedTest(["gpsim"], "the programs end the same way on gpsim", async () => {
  for (const program of PROGRAMS) await assertSameOnGpsim(await run(program, []));
});
