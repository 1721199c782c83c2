/** The programs in c18/ check themselves, and return the line of a check that fails. */

import { assert, assertEquals, assertMatch, assertRejects } from "../support/assert.ts";
import { judgedTest } from "../support/judges.ts";
import { assertSameOnGpsim, buildAndRun, buildProgram } from "../support/program.ts";

const FOLDER = new URL("c18/", import.meta.url);
const read = (name) => Deno.readTextFileSync(new URL(name, FOLDER));

for (const { name } of [...Deno.readDirSync(FOLDER)].filter(({ name }) => name.endsWith(".c"))) {
  for (const flags of ["-ms", "-ml --extended", "--no-whole-program -sco"]) {
    Deno.test(`${name} passes with ${flags}`, async () => {
      const files = { [name]: read(name), "check.h": read("check.h") };
      // gpsim has no latches for writing flash.
      const gpsim = name !== "rom_writes.c";
      const { status, diagnostics } = await buildAndRun(files, `${flags} -nw=2055`, { gpsim });
      assertEquals(status, 0);
      assertEquals(diagnostics.filter(({ severity }) => severity === "warning"), []);
    });
  }
}

judgedTest(["gpsim"], "the library gives the same results on gpsim", async () => {
  for (const name of ["stdio.c", "stdlib.c", "rom_strings.c"]) {
    await assertSameOnGpsim(await buildProgram({ [name]: read(name), "check.h": read("check.h") }));
  }
});

Deno.test("a program that prints one integer takes at most 700 bytes", async () => {
  const { output, bytes } = await buildAndRun(
    '#include <stdio.h>\nvolatile int n = -123;\nvoid main(void) { printf("%d\\n", n); }',
  );
  assertEquals(output, "-123\n");
  assert(bytes <= 700, `${bytes} bytes`);
});

Deno.test("float conversions are linked only where a format has one", async () => {
  const print = async (format, flags) => {
    const source = `#include <stdio.h>
      const far rom char *volatile format = "${format}";
      void main(void) { printf(format, 1.5); }`;
    const { output, bytes } = await buildAndRun(source, flags);
    return { output, bytes };
  };
  for (const flags of [[], "--no-whole-program"]) {
    const [without, withFloats] = [await print("%lx", flags), await print("%.1f", flags)];
    assertEquals([without.output, withFloats.output], ["3fc00000", "1.5"]);
    assert(withFloats.bytes > without.bytes + 500);
  }
});

Deno.test("a failed assertion says where it is and aborts", async () => {
  const source = "#include <assert.h>\nvoid main(void) {\nassert(1 < 2);\nassert(2 < 1);\n}";
  for (const flags of [[], "--iso"]) {
    const { output, status } = await buildAndRun(source, flags);
    assertMatch(output, /main\.c:4: assertion failed: 2 < 1\n$/);
    assertEquals(status, 134);
  }
  assertEquals((await buildAndRun(source, "-DNDEBUG")).status, 0);
});

Deno.test("a function that is not implemented is a link error that says so", async () => {
  await assertRejects(
    buildProgram("void btoBCD(char);\nvoid main(void) { btoBCD(1); }"),
    ({ diagnostics }) => diagnostics.some(({ text, hint }) => /not implemented/.test(text + hint)),
  );
});

Deno.test("an argument that does not suit its conversion draws a warning with the right one", async () => {
  const hintsFor = async (args, flags) => {
    const source = `#include <stdio.h>\nchar text[2]; long n; void main(void) { printf(${args}); }`;
    return (await buildProgram(source, flags)).diagnostics.map(({ hint, text }) => hint ?? text);
  };
  assertEquals(await hintsFor('"%*ld %% %s %S %c %f", 2, n, text, "a", *text, 1.5'), []);
  assertEquals(
    await hintsFor('"%d %u %lx %s %S %d %d", n, 60000, 1, "a", text, 1.5'),
    [..."ld Hu x S s f".split(" ").map((right) => `'%${right}' does`), "'%d' has no argument"],
  );
  assertEquals(await hintsFor('"%S", "a"', "-ml"), ["'%HS' does"]);
  assertEquals(await hintsFor('"%s", "a"', "--iso"), []);
});
