/**
 * Runs the manual's `sh` and `ts` blocks, except under a comment `<!-- not run: REASON -->`. The
 * blocks of a page run in order, each starting in one folder that holds a copy of examples/.
 */

import { cpSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { assertEquals } from "../support/assert.ts";
import { ROOT } from "../support/checkout.ts";
import { inTemporaryFolder, judgedTest, runProgram } from "../support/judges.ts";
import { PAGES } from "./pages.ts";

/** Of the tasks only `pic18` is run. The others are long, and references_test.ts finds them. */
const PRELUDE = `
pic18() { "$DENO" run -RWE "$MAIN" "$@"; }
deno() { test "$1" = task; if test "$2" = pic18; then shift 2; pic18 "$@"; fi; }
npx() { test "$1 \${2%@*}" = "-y deno"; shift 2; deno "$@"; }
`;

const RUNNERS = {
  sh(text, cwd, env) {
    return runProgram("sh", ["-ec", PRELUDE + text], { cwd, env });
  },
  ts(text, cwd, env) {
    const library = JSON.stringify(pathToFileURL(`${ROOT}mod.ts`));
    Deno.writeTextFileSync(`${cwd}/example.ts`, text.replace('"./mod.ts"', library));
    return runProgram(env.DENO, ["run", "--allow-read=.", "example.ts"], { cwd, env });
  },
};

const { denoDir } = JSON.parse(runProgram(Deno.execPath(), ["info", "--json"]).stdout);

for (const page of PAGES.filter(({ path }) => /^(?:README|docs\/)/.test(path))) {
  const blocks = page.blocks.filter(({ language, excuse }) => language in RUNNERS && !excuse);
  if (blocks.length === 0) continue;
  const programs = blocks.some(({ text }) => /\bmake$/m.test(text)) ? ["sh", "make"] : ["sh"];
  judgedTest(programs, `the examples of ${page.path} run`, () =>
    inTemporaryFolder((folder) => {
      cpSync(`${ROOT}examples`, `${folder}/examples`, { recursive: true });
      const env = {
        DENO: Deno.execPath(),
        DENO_DIR: denoDir,
        MAIN: `${ROOT}main.ts`,
        HOME: folder,
      };
      for (const { language, text } of blocks) {
        const { code, stderr } = RUNNERS[language](text, folder, env);
        assertEquals(code, 0, `${text}\n${stderr}`);
        assertEquals(stderr.match(/^.*(?:Error|Warning).*$/gm), null);
      }
    }));
}

Deno.test("no command hides in a block that is not marked sh", () => {
  const hidden = PAGES.flatMap(({ blocks }) => blocks)
    .filter(({ language, text }) => language !== "sh" && /^(?:pic18|deno|npx) /m.test(text));
  assertEquals(hidden.map(({ text }) => text), []);
});
