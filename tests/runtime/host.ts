/** The host's C library as a judge. */

import { assertEquals } from "../support/assert.ts";
import { inTemporaryFolder, judgedTest, runProgram } from "../support/judges.ts";

const HEADERS = ["ctype", "errno", "math", "stdio", "stdlib", "string"]
  .map((name) => `#include <${name}.h>\n`).join("");

export function hostTest(name, body) {
  judgedTest(["gcc"], name, body);
}

/** What a whole program prints. */
export function runOnHost(source, input = "") {
  return inTemporaryFolder((folder) => {
    Deno.writeTextFileSync(`${folder}/main.c`, source);
    Deno.writeTextFileSync(`${folder}/input`, input);
    const command = "gcc -w -fno-builtin main.c -lm -o main && ./main < input";
    const { code, stdout, stderr } = runProgram("sh", ["-c", command], { cwd: folder });
    assertEquals(code, 0, stderr);
    return stdout;
  });
}

/** What these statements print. */
export function askHost(statements, input) {
  return runOnHost(`${HEADERS}int main(void) { ${statements} return 0; }`, input);
}
