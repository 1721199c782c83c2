/**
 * Prints the cycles and flash that the statement `r = a OP b` takes on volatile globals, operand
 * moves and call included: the mean over uniformly random operands, and the worst over those, edge
 * values and operands of every length. Then the same for the mathematical functions.
 */

import { calculator } from "./calculator.ts";
import { allPairs, bitsOf, FLOAT_EDGES, integerEdges, Operands, type Pair } from "./operands.ts";

const SAMPLES = 5000;
const random = new Operands(1);

interface Samples {
  readonly typical: Pair[];
  readonly awkward: Pair[];
}

const pairs = (make: () => number): Pair[] =>
  Array.from({ length: SAMPLES }, () => [make(), make()]);

function integers(bits: number): Samples {
  const awkward = [...allPairs(integerEdges(bits)), ...pairs(() => random.integer(bits))];
  return { typical: pairs(() => random.next() >>> 32 - bits), awkward };
}

const between = (low: number, high: number): Pair[] =>
  pairs(() => bitsOf(random.between(low, high)));
const anyFloats = pairs(() => random.float());
const cancelling = anyFloats.map(([a]): Pair => [a, (a ^ random.integer() ^ 2 ** 31) >>> 0]);
const floats = {
  typical: between(-1000, 1000),
  awkward: [...allPairs(FLOAT_EDGES), ...anyFloats, ...cancelling],
};
const modest = { typical: between(0, 10).slice(0, 500), awkward: [] };

type Operation = readonly [statement: string, samples: Samples];

const OPERATIONS: Operation[] = [
  ["r[0].u16 = a.u16 * b.u16", integers(16)],
  ["r[0].u32 = (unsigned long)a.u16 * b.u16", integers(16)],
  ["r[0].u32 = a.u32 * b.u32", integers(32)],
  ...["u16", "s16", "u32", "s32"].map((type): Operation => [
    `r[0].${type} = a.${type} / b.${type}`,
    integers(Number(type.slice(1))),
  ]),
  ...[..."+-*/"].map((operator): Operation => [`r[0].f = a.f ${operator} b.f`, floats]),
  ["r[0].u8 = a.f < b.f", floats],
  ...["sqrt", "sin", "atan", "exp", "log"]
    .map((name): Operation => [`r[0].f = ${name}(a.f)`, modest]),
  ["r[0].f = pow(a.f, b.f)", modest],
];

const rows: Record<string, Record<string, number>> = {};
for (const goal of ["size", "speed"]) {
  const empty = await calculator("", `--opt=${goal}`);
  const overhead = empty(0).cycles;
  for (const [statement, { typical, awkward }] of OPERATIONS) {
    const calculate = await calculator(`${statement};`, `--opt=${goal}`);
    const measure = ([a, b]: Pair): number => calculate(a, b).cycles - overhead;
    const cycles = typical.map(measure);
    Object.assign(rows[statement.split(" = ")[1]] ??= {}, {
      [`${goal}: bytes`]: calculate.bytes - empty.bytes,
      [`${goal}: mean`]: Math.round(cycles.reduce((sum, each) => sum + each) / cycles.length),
      [`${goal}: worst`]: Math.max(...cycles, ...awkward.map(measure)),
    });
  }
}
console.table(rows);
