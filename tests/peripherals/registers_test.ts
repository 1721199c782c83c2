/** Each C file here names its parts on its first line, and returns the line of a failed check. */

import { assertEquals } from "../support/assert.ts";
import { buildAndRun } from "../support/program.ts";

const FOLDER = new URL(".", import.meta.url);
const CHECK = "#define CHECK(condition) if (!(condition)) return __LINE__\n";

for (const { name } of Deno.readDirSync(FOLDER)) {
  if (!name.endsWith(".c")) continue;
  const text = Deno.readTextFileSync(new URL(name, FOLDER));
  for (const part of text.split("\n", 1)[0].match(/18\w+/g)) {
    Deno.test(`${name} leaves the right registers on the ${part}`, async () => {
      const { status } = await buildAndRun({ [name]: text, "check.h": CHECK }, `-p=${part}`);
      assertEquals(status, 0);
    });
  }
}
