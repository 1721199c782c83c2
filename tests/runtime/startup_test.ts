import { assert, assertEquals } from "../support/assert.ts";
import { buildAndRun, buildProgram, simulatorOf } from "../support/program.ts";
import { loadDevice, renderLinkerScript } from "../../target/devices/mod.ts";

/** The part's stock script, naming another start-up module or none. */
async function scriptWith(module, part = "18F4620") {
  const script = renderLinkerScript(await loadDevice(part));
  return module ? script.replaceAll("c018i", module) : script.replace(/FILES c018i.*/g, "");
}

const VARIABLES = "volatile char initialised = 5, plain;";

Deno.test("an empty main takes at most 30 bytes", async () => {
  for (const flags of [[], "--extended"]) {
    const { status, bytes } = await buildAndRun("void main(void) {}", flags);
    assertEquals(status, 0);
    assert(bytes <= 30, `${bytes} bytes`);
  }
});

const PREPARED = { c018: [0x55, 0x55], c018i: [5, 0x55], c018iz: [5, 0] };

for (const flags of ["-ms", "--extended", "--no-whole-program"]) {
  Deno.test(`each start-up module prepares RAM in its own way with ${flags}`, async () => {
    for (const [module, expected] of Object.entries(PREPARED)) {
      const files = {
        "main.c": `${VARIABLES} int main(void) { return initialised + plain; }`,
        "a.lkr": await scriptWith(module),
      };
      const { simulator } = await buildAndRun(files, flags, { ramFill: 0x55 });
      assertEquals(["initialised", "plain"].map((name) => simulator.read(name)), expected, module);
    }
  });
}

Deno.test("under c018.o, nothing is concluded from an initial value", async () => {
  const files = {
    "main.c": "char n = 5; int main(void) { return n; }",
    "a.lkr": await scriptWith("c018"),
  };
  assertEquals((await buildAndRun(files, [], { ramFill: 0x55 })).status, 0x55);
});

Deno.test("a program that calls _do_cinit gets its initial values back", async () => {
  const source =
    "void _do_cinit(void); char n = 5; int main(void) { n = 9; _do_cinit(); return n; }";
  assertEquals((await buildAndRun(source)).status, 5);
});

Deno.test("c018iz clears RAM that has a gap, and touches nothing else", async () => {
  const files = { "main.c": "void main(void) {}", "a.lkr": await scriptWith("c018iz", "18F2450") };
  const { simulator, device } = await buildAndRun(files, "-p=18F2450", { ramFill: 0x55 });
  assertEquals(simulator.warnings, []);
  for (const { start, end } of device.ram) {
    assert(!simulator.readBytes(start, end - start).includes(0x55));
  }
});

Deno.test("__init runs before each call of main, and data is initialised once", async () => {
  const source =
    "char calls = 0; void __init(void) { calls += 10; } int main(void) { return ++calls; }";
  const simulator = simulatorOf(await buildProgram(source));
  assertEquals([simulator.run().status, simulator.run().status], [11, 22]);
});

Deno.test("a project's own start-up code links against the library's routines", async () => {
  const startup = `
    extern void main(void), __init(void), __zero_memory(void), _do_cinit(void);
    extern near char __FPFLAGS;
    void _startup(void);
    #pragma code entry_point = 0
    void _entry(void) { _asm goto _startup _endasm }
    #pragma code
    void _startup(void) {
      _asm lfsr 1, _stack lfsr 2, _stack clrf TBLPTRU, 0 bcf __FPFLAGS, 6, 0 _endasm
      __zero_memory();
      _do_cinit();
      for (;;) { __init(); main(); }
    }`;
  const main = `#include <stdlib.h>\n${VARIABLES} void main(void) { exit(initialised + plain); }`;
  for (const flags of [[], "--no-whole-program"]) {
    const files = { "start.c": startup, "main.c": main, "a.lkr": await scriptWith(undefined) };
    assertEquals((await buildAndRun(files, flags)).status, 5);
  }
});
