import { assertEquals } from "../support/assert.ts";
import { buildAndRun } from "../support/program.ts";
import { FORMAT_FEATURES } from "../../compiler/library_names.ts";
import { loadHeaders } from "../../runtime/mod.ts";

Deno.test("the compiler and the formatter number the features alike", async () => {
  const { text } = (await loadHeaders("format.h")).get("format.h");
  const bits = [...text.matchAll(/(\w+) = (0x\w+)/g)].map(([, name, bit]) => [name, Number(bit)]);
  assertEquals(Object.fromEntries(bits), FORMAT_FEATURES);
});

const CALLS = [
  ['"plain"', "plain"],
  ['"%u", 65535U', "65535"],
  ['"%5d|%05d", -12, -12', "  -12|-0012"],
  ['"%-4x|", 171', "ab  |"],
  ['"%.3d", 7', "007"],
  ['"%.*s", 1, text', "h"],
  ['"%*d|", -3, 1', "1  |"],
  ['"%+d %#o", 1, 8', "+1 010"],
  ['"%ld %d", -100000L, -1', "-100000 -1"],
  ['"%hhu", 511', "255"],
  ['"%c%%", 65', "A%"],
  ['"%S", "rom"', "rom"],
  ['"%y%d%", 5', "5"],
  ['"%e", 1.5', "1.500000e+00"],
];

Deno.test("printf is right when it is cut down to one format", async () => {
  for (const [call, expected] of CALLS) {
    const source = `#include <stdio.h>\nchar text[] = "hi";\nvoid main(void) { printf(${call}); }`;
    assertEquals((await buildAndRun(source)).output, expected, call);
  }
});
