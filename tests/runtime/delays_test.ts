import { assertEquals } from "../support/assert.ts";
import { buildAndRun, buildProgram, simulatorOf } from "../support/program.ts";

const UNITS = { Delay10TCYx: 10, Delay100TCYx: 100, Delay1KTCYx: 1000, Delay10KTCYx: 10000 };

const DELAYS = [
  ["Delay1TCY()", 1],
  ["Delay10TCY()", 10],
  ...Object.entries(UNITS).flatMap(([name, unit]) =>
    [1, 2, 77].map((count) => [`${name}(${count})`, count * unit])
  ),
];

const MODES = ["--opt=size", "--opt=speed", "--opt=debug", "-O-", "--no-whole-program", "-ml"];

for (const flags of MODES.flatMap((mode) => [mode, `${mode} --extended`])) {
  Deno.test(`delays are exact, call included, with ${flags}`, async () => {
    const toggle = "LATBbits.LATB0 = 1;";
    const body = DELAYS.map(([call]) => `${call}; ${toggle}`).join("\n");
    const source = `#include <delays.h>\nvoid main(void) { ${toggle} ${body} }`;
    // Shared code between the calls would add its own cycles.
    const simulator = simulatorOf(await buildProgram(source, `${flags} -Opa-`));
    const times = [];
    simulator.observe(({ kind, cycle }) => kind === "write" && times.push(cycle), ["LATB"]);
    simulator.run({ maxCycles: 1e7 });
    assertEquals(
      DELAYS.map(([call], index) => [call, times[index + 1] - times[index] - 1]),
      DELAYS,
    );
  });
}

Deno.test("a count of 0 means 256", async () => {
  for (const flags of ["-ms", "--no-whole-program"]) {
    const cyclesFor = async (count) => {
      const source = `#include <delays.h>
        volatile unsigned char count = ${count};
        void main(void) { Delay100TCYx(count); }`;
      return (await buildAndRun(source, flags)).cycles;
    };
    assertEquals(Math.round((await cyclesFor(0) - await cyclesFor(2)) / 10), 2540);
  }
});
