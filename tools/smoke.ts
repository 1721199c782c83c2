/**
 * Puts an installed `pic18` through a day's work in an empty folder, using every kind of built-in
 * file on the way. As a program, it takes the words that start `pic18`.
 */

import { deepStrictEqual as assertEquals, match as assertMatch } from "node:assert";
import { join, resolve } from "node:path";
import { VERSION } from "../base/version.ts";

/** An MPLAB X project with C and assembly in it. Reading it takes the XML parser. */
const PROJECT: Readonly<Record<string, string>> = {
  "nbproject/configurations.xml": `<configurationDescriptor version="62">
  <logicalFolder name="root"><itemPath>main.c</itemPath><itemPath>answer.asm</itemPath></logicalFolder>
  <confs><conf name="default" type="2"><toolsSet>
    <targetDevice>PIC18F26K22</targetDevice><languageToolchain>C18</languageToolchain>
  </toolsSet></conf></confs>
</configurationDescriptor>`,
  "main.c": `#include <stdio.h>
#include <timers.h>
char answer(void);
int main(void) {
  WriteTimer0(0);
  printf("%d\\n", answer());
  return 7;
}
`,
  "answer.asm": "  #include <p18f26k22.inc>\n  global answer\n  code\nanswer retlw .42\n  end\n",
};

/** Throws unless the program that `words` start works in `folder`. */
export function smokeTest(
  words: readonly string[],
  folder: string,
  env: Record<string, string> = {},
): void {
  const pic18 = (line: string, status = 0): string => {
    const args = [...words.slice(1), ...line.split(" ")];
    const result = new Deno.Command(words[0], { args, cwd: folder, env }).outputSync();
    const [stdout, stderr] = [result.stdout, result.stderr]
      .map((bytes) => new TextDecoder().decode(bytes));
    // A batch whose threads cannot start still succeeds, but not in silence.
    assertEquals({ line, status: result.code, stderr }, { line, status, stderr: "" });
    return stdout;
  };

  Deno.mkdirSync(join(folder, "answer.X/nbproject"), { recursive: true });
  for (const [name, text] of Object.entries(PROJECT)) {
    Deno.writeTextFileSync(join(folder, "answer.X", name), text);
  }
  assertEquals(pic18("--version"), `pic18 ${VERSION}\n`);
  pic18("init -p 18F4550 blinky");
  assertMatch(pic18("build --jobs 2 --out out"), /^2 built, 0 failed$/m);
  assertEquals(pic18("run out/answer.hex", 7), "42\n");
  pic18("size out/blinky.cof --html=size.html");
  assertMatch(Deno.readTextFileSync(join(folder, "size.html")), /<style>\s*\S/);
  assertMatch(pic18("cc --help-message=1105"), /declared/);
}

if (import.meta.main) {
  const [program, ...rest] = Deno.args;
  const folder = Deno.makeTempDirSync({ prefix: "pic18-" });
  try {
    smokeTest([/[\\/]/.test(program) ? resolve(program) : program, ...rest], folder);
    console.log(`${program} works`);
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}
