/** Firmware that works out C expressions of two operands, which come and go through its RAM. */

import { buildInMemory } from "../../driver/in_memory.ts";
import { usageOf } from "../../driver/outputs.ts";
import { Simulator } from "../../sim/mod.ts";
import { imageOf } from "../../target/image.ts";

const OPERANDS = `
volatile union {
  unsigned char u8; signed char s8; unsigned u16; int s16; unsigned short long u24; short long s24;
  unsigned long u32; long s32; float f;
} a, b, r[16];`;

export interface Results {
  /** The low bits of `r[index]`. */
  (index: number, bits?: number): number;
  readonly cycles: number;
}

export interface Calculator {
  (a: number, b?: number): Results;
  /** Of the whole program. */
  readonly bytes: number;
}

/** `statements` read `a` and `b` and write `r[0]` onward. `flags` have spaces between them. */
export async function calculator(statements: string, flags: string): Promise<Calculator> {
  // Reading each variable keeps it in the program.
  const source = `#include <errno.h>\n#include <math.h>\n${OPERANDS}
    void main(void) { a.u8, b.u8, r[0].u8; ${statements} }`;
  const built = await buildInMemory({ "main.c": source }, ["-p=18F4620", ...flags.split(" ")]);
  const { device, program } = built;
  const simulator = new Simulator(device!, imageOf(program), { program, ramFill: { seed: 1 } });
  const [a, b, r] = ["a", "b", "r"].map((name) => simulator.addressOf(name));
  const calculate = (first: number, second = 0): Results => {
    const start = simulator.cycles;
    simulator.write(a, first, 4);
    simulator.write(b, second, 4);
    const { reason } = simulator.run({ maxCycles: 1e6 });
    if (reason !== "exit") throw new Error(`${statements} of ${first} and ${second}: ${reason}`);
    const read = (index: number, bits = 32): number => simulator.read(r + 4 * index, bits / 8);
    return Object.assign(read, { cycles: simulator.cycles - start });
  };
  // The first run includes start-up, which may clear the operands.
  calculate(1, 1);
  return Object.assign(calculate, { bytes: usageOf(built).flash.used });
}
