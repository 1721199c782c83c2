/** The programs in portable/ are ISO C, and must print the same here as on the host. */

import { assertEquals } from "../support/assert.ts";
import { buildAndRun } from "../support/program.ts";
import { hostTest, runOnHost } from "./host.ts";

const FOLDER = new URL("portable/", import.meta.url);

/** `longjmp` depends on how frames are laid out. */
const FURTHER_FLAGS = { "stdlib.c": ["--iso --no-whole-program --extended"] };

for (const { name } of Deno.readDirSync(FOLDER)) {
  const source = Deno.readTextFileSync(new URL(name, FOLDER));
  hostTest(`${name} prints what it does with the host's library`, async () => {
    const expected = (await runOnHost(source)).split("\n");
    for (const flags of ["--iso", ...FURTHER_FLAGS[name] ?? []]) {
      const { status, output, simulator } = await buildAndRun(source, flags);
      assertEquals(output.split("\n"), expected);
      assertEquals([status, simulator.warnings], [0, []]);
    }
  });
}
