import { calculator } from "../../benchmarks/arithmetic/calculator.ts";
import {
  allPairs,
  bitsOf,
  FLOAT_EDGES,
  floatOf,
  integerEdges,
  Operands,
} from "../../benchmarks/arithmetic/operands.ts";

const hex = (value) => `0x${value.toString(16)}`;

/** `cases` pairs each statement's right side with its field, its width and the host's answer. */
async function compare(cases, operands, flags) {
  const statements = cases.map(([field, text], index) => `r[${index}].${field} = ${text};`);
  const calculate = await calculator(statements.join("\n"), flags);
  for (const [a, b] of operands) {
    const read = calculate(a, b);
    cases.forEach(([field, text, host], index) => {
      const bits = Number(field.slice(1)) || 32;
      const expected = host(a, b);
      if (expected === undefined) return;
      const wanted = expected << 32 - bits >>> 32 - bits;
      const got = read(index, bits);
      if (got !== wanted) {
        throw new Error(`${text} of ${hex(a)} and ${hex(b)} is ${hex(got)}, not ${hex(wanted)}`);
      }
    });
  }
}

function integerCases(bits) {
  const [u, s] = [`u${bits}`, `s${bits}`];
  const signed = (value) => value << 32 - bits >> 32 - bits;
  return [
    [u, `a.${u} * b.${u}`, Math.imul],
    [u, `a.${u} / b.${u}`, (a, b) => b ? a / b : undefined],
    [u, `a.${u} % b.${u}`, (a, b) => b ? a % b : undefined],
    [s, `a.${s} / b.${s}`, (a, b) => b ? signed(a) / signed(b) : undefined],
    [s, `a.${s} % b.${s}`, (a, b) => b ? signed(a) % signed(b) : undefined],
    ["u32", "(unsigned long)a.u16 * b.u16", (a, b) => (a & 0xFFFF) * (b & 0xFFFF)],
  ];
}

for (const bits of [8, 16, 24, 32]) {
  for (const goal of ["size", "speed"]) {
    Deno.test(`${bits}-bit arithmetic matches the host's at --opt=${goal}`, async () => {
      const source = new Operands(bits);
      const length = bits === 32 && goal === "size" ? 100_000 : 250 * bits;
      const random = Array.from({ length }, () => [source.integer(bits), source.integer(bits)]);
      const operands = [...allPairs(integerEdges(bits)), ...random];
      await compare(integerCases(bits), operands, `--iso --opt=${goal}`);
    });
  }
}

function truncated(bits) {
  const value = floatOf(bits);
  if (Math.abs(value) < 2 ** 32) return value;
  return bits >>> 31 ? 0x80000000 : 0x7FFFFFFF;
}

const onFloats = (operation) => (a, b) => operation(floatOf(a), floatOf(b));

// A double holds the result of any of these well enough that rounding twice is harmless.
const FLOAT_CASES = [
  ["f", "a.f + b.f", onFloats((a, b) => bitsOf(a + b))],
  ["f", "a.f - b.f", onFloats((a, b) => bitsOf(a - b))],
  ["f", "a.f * b.f", onFloats((a, b) => bitsOf(a * b))],
  ["f", "a.f / b.f", onFloats((a, b) => bitsOf(a / b))],
  ["u8", "a.f == b.f", onFloats((a, b) => +(a === b))],
  ["u8", "a.f < b.f", onFloats((a, b) => +(a < b))],
  ["u8", "a.f <= b.f", onFloats((a, b) => +(a <= b))],
  ["f", "b.s32", (_, b) => bitsOf(b | 0)],
  ["f", "b.u32", (_, b) => bitsOf(b)],
  ["s32", "a.f", truncated],
];

function floatOperands(length) {
  const random = new Operands(1);
  return Array.from({ length }, () => {
    const [a, integer] = [random.float(), random.integer()];
    return [a, random.pick([random.float(), random.float(), integer, (a ^ integer) >>> 0])];
  });
}

Deno.test("float arithmetic matches the host's, apart from subnormals", async () => {
  await compare(FLOAT_CASES, [...allPairs(FLOAT_EDGES), ...floatOperands(100_000)], "--opt=size");
});

for (const flags of ["--extended", "-O-", "--no-whole-program", "--extended -O-", "-ml"]) {
  Deno.test(`arithmetic gives the same results with ${flags}`, async () => {
    const cases = [...FLOAT_CASES, ...integerCases(32)];
    await compare(cases, floatOperands(300), `--iso ${flags}`);
  });
}
