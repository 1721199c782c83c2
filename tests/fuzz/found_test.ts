/** Faults that random programs found. Each program in found/ checks itself. */

import { buildObject } from "../../driver/build.ts";
import { inMemory } from "../../driver/in_memory.ts";
import { writeObject } from "../../target/coff/mod.ts";
import { loadDevice, renderLinkerScript } from "../../target/devices/mod.ts";
import { handler, passes, WAYS } from "../codegen/support.ts";
import { assert, assertEquals } from "../support/assert.ts";
import { buildAndRun, buildProgram, TEST_PART } from "../support/program.ts";

const FOLDER = new URL("found/", import.meta.url);

for (const { name } of Deno.readDirSync(FOLDER)) {
  Deno.test(name, async () => {
    const text = Deno.readTextFileSync(new URL(name, FOLDER));
    const own = /flags: (.*) \*\//.exec(text)?.[1];
    for (const flags of own ? [own] : WAYS) await passes(text, flags);
  });
}

Deno.test("a stack is too small once FSR1 leaves it, though no byte past it is written", async () => {
  const source = "int main(void) { volatile char room[20]; return room[19] = 0; }";
  const withStack = (size) => {
    const script = renderLinkerScript(device).replace(/STACK SIZE=\w+/g, `STACK SIZE=${size}`);
    return buildAndRun({ "main.c": source, "a.lkr": script }, "-O-");
  };
  const device = await loadDevice(TEST_PART);
  const { softwareStack } = (await withStack(100)).simulator.stackPeaks;
  for (const [size, count] of [[softwareStack, 1], [softwareStack + 1, 0]]) {
    const { diagnostics, simulator } = await withStack(size);
    assertEquals([diagnostics.length, simulator.warnings.length], [count, count]);
  }
});

Deno.test("handlers may call functions that share a foreign section with main", async () => {
  const foreign = `
    volatile int a = 1000, b = 7;
    int quotient(void) { return a / b; }
    void main(void) { for (;;) quotient(); }`;
  const object = await inMemory(
    { "a.c": foreign },
    [`-p=${TEST_PART}`, "-O-"],
    (workspace, settings) => buildObject(workspace, "a.c", settings, "a.o"),
  );
  const { program } = await buildProgram({
    "a.o": writeObject({ ...object, ir: undefined }),
    "b.c": `int quotient(void); ${handler("high", "tick", "quotient();")}`,
  });
  // The division that both reach must work in bytes that the handler saves.
  assert(program.symbols.some(({ name }) => name.startsWith("__shared_")));
});
