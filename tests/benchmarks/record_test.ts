import { GOALS, measureProgram, programNames, readRecord } from "../../benchmarks/programs.ts";
import { assert, assertEquals } from "../support/assert.ts";

const record = readRecord();

Deno.test("the record lists every benchmark program", () => {
  assertEquals(Object.keys(record), programNames());
});

for (const name of programNames()) {
  for (const goal of GOALS) {
    Deno.test(`${name} at --opt=${goal} is no larger or slower than recorded`, async () => {
      for (const [key, now] of Object.entries(await measureProgram(name, goal))) {
        const recorded = record[name][goal][key];
        assert(
          now <= recorded,
          `${key} grew from ${recorded} to ${now}; if that is meant, run 'deno task bench:record'`,
        );
      }
    });
  }
}
