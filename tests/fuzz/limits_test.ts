/** Through a whole build, input past a limit of docs/limits.md is refused by its name and number. */

import { assert, assertEquals, assertRejects } from "../support/assert.ts";
import { readText } from "../support/checkout.ts";
import { buildAndRun, buildProgram } from "../support/program.ts";

const MANUAL = readText("docs/limits.md").replace(/(?<=\d),(?=\d)/g, "");
const repeated = (count, make) => Array.from({ length: count }, (_, n) => make(n)).join("");

// deno-fmt-ignore
const PAST_LIMITS = {
  "includes": ["bad.c", 200, '#include "bad.c"'],
  "macro calls": ["bad.c", 200, `#define f(x) x\n${"f(".repeat(300)}${")".repeat(300)}`],
  "brackets": ["bad.c", 500, `int a = ${"(".repeat(100_000)}1;`],
  "parameters": ["bad.c", 255, `void f(${repeated(255, (n) => `int a${n}, `)}int last);`],
  "old-style parameters": ["bad.c", 255, `f(${repeated(255, (n) => `a${n}, `)}last) {}`],
  "arguments": ["bad.c", 255, `void f(int, ...); void g(void) { f(${"0, ".repeat(255)}0); }`],
  "an array": ["bad.c", 65535, "char a[70000];"],
  "a type": ["bad.c", 10000, `typedef int t0;${repeated(40, (n) => `typedef void (*t${n + 1})(t${n}, t${n});`)}`],
  "assembly includes": ["bad.asm", 256, '  include "bad.asm"'],
  "assembly macros": ["bad.asm", 256, "again macro\n  again\n  endm\n  again\n  end"],
  "an assembly loop": ["bad.asm", 8192, "  while 1\n  endw\n  end"],
  "an assembly expression": ["bad.asm", 200, `a equ ${"(".repeat(5000)}1\n  end`],
  "script lines": ["bad.lkr", 10000, "LIBPATH .\n".repeat(10_001)],
};

for (const [what, [path, limit, text]] of Object.entries(PAST_LIMITS)) {
  Deno.test(`the limit on ${what} is named, as the manual has it`, () =>
    assertRejects(() => buildProgram({ [path]: text }), ({ message }) => {
      const number = new RegExp(`\\b${limit}\\b`);
      const error = message.split("\n").find((line) => line.includes("Error"));
      assert(error.startsWith(path) && number.test(error.replace(/(?<=\d),/g, "")), error);
      return number.test(MANUAL);
    }));
}

Deno.test("a program nested to just short of the limit builds and runs", async () => {
  const { status } = await buildAndRun(`
    volatile char one = 1;
    char next(char n) { return n + one; }
    int main(void) {
      char n = ${"next(".repeat(480)}0${")".repeat(480)};
      ${"if (one) ".repeat(480)} n++;
      return n;
    }`);
  assertEquals(status, 481 % 256);
});
