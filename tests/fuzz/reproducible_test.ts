/** The same sources give the same bytes, whenever, wherever and after whatever they are built. */

import { fileURLToPath } from "node:url";
import { writeObject } from "../../target/coff/mod.ts";
import { firmwareTrial } from "../../tools/fuzz/firmware.ts";
import { assertEquals } from "../support/assert.ts";
import { inTemporaryFolder, runProgram } from "../support/judges.ts";
import { buildProgram } from "../support/program.ts";

const MAIN = fileURLToPath(new URL("../../main.ts", import.meta.url));

Deno.test("a build does not depend on the builds before it", async () => {
  const trials = Array.from({ length: 12 }, (_, index) => firmwareTrial(200 + index));
  const bytesOf = async (trial) =>
    writeObject((await buildProgram(trial.sources(), trial.way.flags)).program);
  const first = new Map();
  for (const trial of trials) first.set(trial, await bytesOf(trial));
  for (const trial of trials.toReversed()) assertEquals(await bytesOf(trial), first.get(trial));
});

/** Every file that compiling, archiving and linking leave in a new folder. */
function outputsIn(cwd, trial, env) {
  Deno.mkdirSync(cwd, { recursive: true });
  const files = trial.sources();
  for (const [name, text] of Object.entries(files)) Deno.writeTextFileSync(`${cwd}/${name}`, text);
  const sources = Object.keys(files).filter((name) => name.endsWith(".c"));
  const objects = sources.map((name) => name.replace(/c$/, "o"));
  const commands = [
    ["cc", ...trial.way.flags, ...sources],
    ["lib", "/c", "all.lib", ...objects],
    ["cc", ...trial.way.flags, ...objects, "-o", "program.hex"],
  ];
  for (const command of commands) {
    const { code, stderr } = runProgram(Deno.execPath(), ["run", "-A", MAIN, ...command], {
      cwd,
      env,
    });
    assertEquals(code, 0, stderr);
  }
  return new Map(
    [...Deno.readDirSync(cwd)].map(({ name }) => [name, Deno.readFileSync(`${cwd}/${name}`)]),
  );
}

Deno.test("a build does not depend on its process, folder, time zone or locale", () =>
  inTemporaryFolder((root) => {
    for (const seed of [220, 221]) {
      const trial = firmwareTrial(seed);
      const here = outputsIn(`${root}/${seed}`, trial, { TZ: "UTC", LC_ALL: "C" });
      const there = outputsIn(`${root}/Mes projets/é${seed}`, trial, {
        TZ: "Asia/Tokyo",
        LC_ALL: "tr_TR.UTF-8",
      });
      for (const [name, bytes] of here) assertEquals(there.get(name), bytes, `${name} differs`);
    }
  }));
