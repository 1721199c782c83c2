/** Tests firmware with no board: `deno test --allow-read thermostat_test.ts`. */

import { deepStrictEqual as assertEquals } from "node:assert";
import { build, simulate } from "../../mod.ts";

const source = await Deno.readTextFile(new URL("thermostat.c", import.meta.url));
const firmware = await build({ "thermostat.c": source }, { part: "18F4520" });

Deno.test("the heater comes on in the cold, and stays on until it is warm", async () => {
  const board = await simulate(firmware, { clockHz: 8e6, checks: true });
  const heaterAt = (degrees: number): number => {
    board.setAnalog(0, { volts: degrees / 100 });
    board.runFor({ seconds: 0.05 });
    return board.pin("RD0");
  };
  assertEquals([15, 20, 23, 20].map(heaterAt), [1, 1, 0, 0]);
  assertEquals(board.output, "15 C: heater on\n23 C: heater off\n");
  assertEquals(board.warnings, []);
});

Deno.test("the button raises the target", async () => {
  const board = await simulate(firmware, { clockHz: 8e6 });
  board.runFor({ seconds: 0.01 });
  board.setPin("RB0", 1);
  board.runFor({ seconds: 0.05 });
  assertEquals(board.read("target"), 21);
});
