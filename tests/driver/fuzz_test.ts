/** Mutated input may be refused, but never with an internal error. */

import { Diagnostics, InputError } from "../../base/diagnostics.ts";
import { formatTokens, preprocess } from "../../compiler/preprocess/mod.ts";
import { FileFinder } from "../../driver/file_finder.ts";
import { MemoryFileSystem } from "../../driver/file_system.ts";
import { formatDiagnostic } from "../../driver/format_diagnostic.ts";
import { readProjects } from "../../driver/projects/discover.ts";
import { runJob } from "../../driver/projects/job.ts";
import { assert } from "../support/assert.ts";
import { Random } from "../support/random.ts";
import { MCC18_GUID, mcp, mplabX } from "./project_files.ts";

/** Set `FUZZ_ROUNDS` for a longer run. */
const ROUNDS = Number(Deno.env.get("FUZZ_ROUNDS") ?? 1000);

const SOURCE = `#define S(x) #x
#define J(a, ...) a ## __VA_ARGS__ ## 1 S(a) \\
  J(__LINE__)
#if defined(S) && (1 ? '\\x41' : 2 / 0) << 3 || -0x10 % 7 /* c */
#include "a.h"
#elif J(1)
#line 40 "b.c"
#else
#error no
#endif
#pragma code S(J(p, q))
J(x, y) "\x95\\" 1.5e+3 // \x82\xA0\x82\xA2
`;

/** Drops, repeats, swaps and overwrites words and single characters. */
function mutate(random, text) {
  const pieces = text.match(/\w+|[^]/g);
  const anywhere = () => random.below(pieces.length);
  for (let count = 1 + random.below(3); count > 0; count--) {
    const piece = random.pick([
      "",
      pieces[anywhere()],
      pieces[anywhere()],
      String.fromCharCode(random.below(256)),
    ]);
    pieces.splice(anywhere(), random.below(3), piece);
  }
  return pieces.join("");
}

function fuzz(what, rounds, sample, isAccepted) {
  Deno.test(`a mutated ${what} is read or refused`, async () => {
    let accepted = 0;
    for (let seed = 0; seed < rounds; seed++) {
      try {
        if (await isAccepted(mutate(new Random(seed), sample))) accepted++;
      } catch (error) {
        if (!(error instanceof InputError)) throw new Error(`seed ${seed}`, { cause: error });
      }
    }
    assert(accepted > 0 && accepted < rounds, `${accepted} accepted`);
  });
}

fuzz("source", ROUNDS, SOURCE, (text) => {
  const diagnostics = new Diagnostics();
  const include = () => ({ path: "a.h", text: "#define H J(\nH 2)" });
  formatTokens(preprocess({ path: "a.c", text }, { include }, diagnostics));
  for (const diagnostic of diagnostics.all) formatDiagnostic(diagnostic);
  return diagnostics.errorCount === 0;
});

const buildsAs = (projectFile) => async (text) => {
  const files = new MemoryFileSystem({ [projectFile]: text, "src/main.c": "void main(void) {}" });
  const [project] = await readProjects(new FileFinder(files), projectFile);
  const { succeeded, diagnostics } = await runJob(files, {
    projectFile,
    project,
    outputStem: "a",
    overrides: {},
  });
  assert(!diagnostics.some(({ internal }) => internal), diagnostics.at(-1)?.text);
  return succeeded;
};

const SECTIONS = {
  PATH_INFO: "dir_inc=C:\\a;..\\b",
  TOOL_SETTINGS: `TS${MCC18_GUID}=-DA="1" -pa=2 -w3`,
};
fuzz(
  ".mcp file",
  ROUNDS / 20,
  mcp(["D:\\src\\main.c", "18f4550.lkr"], SECTIONS),
  buildsAs("a.mcp"),
);
fuzz(
  "MPLAB X project",
  ROUNDS / 10,
  mplabX(["src/main.c"], { a: { macros: "A=1" } }),
  buildsAs("nbproject/configurations.xml"),
);
