import { assert, assertEquals, assertMatch } from "../support/assert.ts";
import { FOLDERS, renderIndex, RUNTIME } from "../../tools/index_runtime.ts";
import {
  explainUndefined,
  findUnit,
  hasHeader,
  loadHeaders,
  loadUnit,
  runtimeUnits,
  startupUnit,
} from "../../runtime/mod.ts";

Deno.test("each folder's index is what `deno task index-runtime` writes", () => {
  for (const folder of FOLDERS) {
    const committed = Deno.readTextFileSync(new URL(`${folder}/index.ts`, RUNTIME));
    assertEquals(committed, renderIndex(folder));
  }
});

Deno.test("no two files of the library share a base name", () => {
  const index = FOLDERS.map(renderIndex).join("").toLowerCase();
  const names = [...index.matchAll(/path: "[^"]*\/([\w.]+)"/g)].map(([, name]) => name);
  assertEquals(names.filter((name, index) => names.indexOf(name) !== index), []);
});

Deno.test("no two library units define one symbol", () => {
  for (const unit of runtimeUnits().filter(({ name }) => !startupUnit(name))) {
    for (const symbol of unit.defines) assertEquals(findUnit(symbol).name, unit.name, symbol);
  }
});

Deno.test("a header is found in any letter case, with those that it includes", async () => {
  assert(hasHeader("generictypedefs.H"));
  assert(!hasHeader("c018i.c"));
  assert(!hasHeader("core.h") && hasHeader("core.h", true));
  assertEquals([...(await loadHeaders("STDIO.H")).keys()], ["stdio.h", "stdarg.h", "stddef.h"]);
});

Deno.test("start-up modules are chosen by name and not by symbol", async () => {
  const { source } = await loadUnit(startupUnit("C018IZ_e.o"));
  assertMatch(source.path, /c018iz\.c$/);
  assertEquals(startupUnit("c018x.o"), undefined);
  assertEquals(findUnit("_entry"), undefined);
});

Deno.test("an undefined symbol is explained only if the library knows its name", () => {
  assertMatch(explainUndefined("btoBCD"), /not implemented/);
  assertEquals(explainUndefined("blink"), undefined);
});
