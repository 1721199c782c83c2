/**
 * Prints the cycles and flash that the statement `r = a OP b` takes on volatile globals, operand
 * moves and call included: the mean over uniformly random operands, and the worst over those, edge
 * values and operands of every length. Then the same for the mathematical functions.
 */

import { calculator } from "./calculator.ts";
import { allPairs, bitsOf, FLOAT_EDGES, integerEdges, randomSource } from "./operands.ts";

const SAMPLES = 5000;
const { word, integer, float } = randomSource(1);
const pairs = (make) => Array.from({ length: SAMPLES }, () => [make(), make()]);

function integers(bits) {
  const awkward = [...allPairs(integerEdges(bits)), ...pairs(() => integer(bits))];
  return { typical: pairs(() => word() >>> 32 - bits), awkward };
}

const between = (low, high) => pairs(() => bitsOf(low + word() / 2 ** 32 * (high - low)));
const cancelling = pairs(float).map(([a]) => [a, (a ^ integer() ^ 2 ** 31) >>> 0]);
const floats = {
  typical: between(-1000, 1000),
  awkward: [...allPairs(FLOAT_EDGES), ...pairs(float), ...cancelling],
};
const modest = { typical: between(0, 10).slice(0, 500), awkward: [] };

const OPERATIONS = [
  ["r[0].u16 = a.u16 * b.u16", integers(16)],
  ["r[0].u32 = (unsigned long)a.u16 * b.u16", integers(16)],
  ["r[0].u32 = a.u32 * b.u32", integers(32)],
  ...["u16", "s16", "u32", "s32"].map((type) => [
    `r[0].${type} = a.${type} / b.${type}`,
    integers(Number(type.slice(1))),
  ]),
  ...[..."+-*/"].map((operator) => [`r[0].f = a.f ${operator} b.f`, floats]),
  ["r[0].u8 = a.f < b.f", floats],
  ...["sqrt", "sin", "atan", "exp", "log"].map((name) => [`r[0].f = ${name}(a.f)`, modest]),
  ["r[0].f = pow(a.f, b.f)", modest],
];

const rows = {};
for (const goal of ["size", "speed"]) {
  const empty = await calculator("", `--opt=${goal}`);
  const overhead = empty(0).cycles;
  for (const [statement, { typical, awkward }] of OPERATIONS) {
    const calculate = await calculator(`${statement};`, `--opt=${goal}`, "#include <math.h>\n");
    const measure = ([a, b]) => calculate(a, b).cycles - overhead;
    const cycles = typical.map(measure);
    Object.assign(rows[statement.split(" = ")[1]] ??= {}, {
      [`${goal}: bytes`]: calculate.bytes - empty.bytes,
      [`${goal}: mean`]: Math.round(cycles.reduce((sum, each) => sum + each) / cycles.length),
      [`${goal}: worst`]: Math.max(...cycles, ...awkward.map(measure)),
    });
  }
}
console.table(rows);
