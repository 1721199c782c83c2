/** Firmware that works out C expressions of two operands, which come and go through its RAM. */

import { assertEquals } from "../support/assert.ts";
import { buildProgram, simulatorOf } from "../support/program.ts";

const OPERANDS = `
volatile union {
  unsigned char u8; signed char s8; unsigned u16; int s16; unsigned short long u24; short long s24;
  unsigned long u32; long s32; float f;
} a, b, r[16];`;

/**
 * `statements` read `a` and `b` and write `r[0]` onward. The function that comes back runs them and
 * gives a reader of the results, which has the cycles that the run took.
 */
export async function calculator(statements, flags = [], prelude = "") {
  const built = await buildProgram(
    `${prelude}${OPERANDS}\nvoid main(void) { a.u8, b.u8, r[0].u8; ${statements} }`,
    flags,
  );
  const simulator = simulatorOf(built);
  const [a, b, r] = ["a", "b", "r"].map((name) => simulator.addressOf(name));
  const calculate = (first, second = 0) => {
    const start = simulator.cycles;
    simulator.write(a, first, 4);
    simulator.write(b, second, 4);
    assertEquals(simulator.run({ maxCycles: 1e6 }).reason, "exit");
    const read = (index, bits = 32) => simulator.read(r + 4 * index, bits / 8);
    return Object.assign(read, { cycles: simulator.cycles - start });
  };
  // The first run includes start-up, which may clear the operands.
  calculate(1, 1);
  return Object.assign(calculate, { bytes: built.bytes, simulator });
}

export const hex = (value) => `0x${value.toString(16)}`;
