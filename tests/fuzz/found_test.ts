/** Faults that random programs found, each reduced to a program in found/ that checks itself. */

import { passes, WAYS } from "../codegen/support.ts";

const FOLDER = new URL("found/", import.meta.url);

for (const { name } of Deno.readDirSync(FOLDER)) {
  Deno.test(name, async () => {
    const text = Deno.readTextFileSync(new URL(name, FOLDER));
    const own = /flags: (.*) \*\//.exec(text)?.[1];
    for (const flags of own ? [own] : WAYS) await passes(text, flags);
  });
}
