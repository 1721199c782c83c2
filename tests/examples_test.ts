import { assertEquals } from "./support/assert.ts";
import { readText } from "./support/checkout.ts";
import { buildAndRun, buildProgram, simulatorOf } from "./support/program.ts";

const PART = "-p=18F4550";
const source = (name) => readText(`examples/${name}/${name}.c`);

Deno.test("the hello example prints its primes and ends", async () => {
  const { output, status, diagnostics } = await buildAndRun(source("hello"), PART);
  assertEquals([output, status, diagnostics], [
    "Hello from a PIC18. Primes: 2 3 5 7 11 13 17 19 23 29\n",
    0,
    [],
  ]);
});

Deno.test("the blink example inverts PORTB at each overflow of Timer0", async () => {
  const simulator = simulatorOf(await buildProgram(source("blink"), PART));
  const period = 4 * 0x10000;
  simulator.runFor(period / 2);
  const levels = [1, 2, 3, 4].map(() => (simulator.runFor(period), simulator.read("PORTB")));
  assertEquals(levels, [0xFF, 0, 0xFF, 0]);
});

Deno.test("the echo example answers in capitals", async () => {
  const { output } = await buildAndRun(source("serial_echo"), PART, {
    input: "a line that outruns the ring\n",
  });
  assertEquals(output, "A LINE THAT OUTRUNS THE RING\n");
});

Deno.test("the checksum example calls its assembly", async () => {
  const files = ["main.c", "checksum.asm"].map((
    name,
  ) => [name, readText(`examples/checksum/${name}`)]);
  const { output } = await buildAndRun(Object.fromEntries(files), PART);
  const sentence = "GPTXT,01,01,02,PIC18";
  const sum = new TextEncoder().encode(sentence).reduce((sum, byte) => sum ^ byte);
  assertEquals(output, `$${sentence}*${sum.toString(16).toUpperCase()}\n`);
});
