import { assert, assertEquals } from "../support/assert.ts";
import { calculator } from "../../benchmarks/arithmetic/calculator.ts";
import { askHost, hostTest } from "./host.ts";
import {
  bitsOf,
  FLOAT_EDGES,
  floatOf,
  NAN_BITS,
  Operands,
} from "../../benchmarks/arithmetic/operands.ts";

const random = new Operands(7);
const samples = (length, make) => Array.from({ length }, make);

const SINGLES = [
  ...FLOAT_EDGES,
  ...samples(200, () => random.float()),
  ...samples(100, () => bitsOf(random.between(-1, 1))),
  ...samples(100, () => bitsOf(random.between(-90, 90))),
  ...samples(30, (_, turns) => bitsOf(turns * Math.PI / 2)),
].map((a) => [a, 0]);

const PAIRS = [
  ...samples(300, () => [random.pick(FLOAT_EDGES), random.pick(FLOAT_EDGES)]),
  ...samples(200, () => [random.float(), random.float()]),
  // Powers near the ends of the range, where the logarithm's error counts most.
  ...samples(200, () => {
    const base = random.between(0.5, 2);
    return [bitsOf(base), bitsOf(random.between(-125, 127) / Math.log2(base))];
  }),
  ...samples(50, () => [bitsOf(random.between(-9, 0)), bitsOf(Math.round(random.between(-9, 9)))]),
];

/** Where C18 documents a domain error and ISO gives a limit. */
const DOMAIN_ERRORS = {
  atan2: (y, x) => Math.abs(y) === Math.abs(x) && (x === 0 || !Number.isFinite(x)),
  pow: (x, y) => x === 0 && y <= 0 || Number.isNaN(x) || Number.isNaN(y),
};

function ulpsApart(bits, exact) {
  if (bitsOf(floatOf(bits)) === bitsOf(exact)) return 0;
  // Results are flushed, so zero counts as the neighbour of the least normal number.
  const magnitude = (value) => Math.max(Math.abs(value), 2 ** -126);
  const got = floatOf(bits);
  if (bits >>> 31 !== bitsOf(exact) >>> 31) return Infinity;
  return Math.abs(magnitude(got) - magnitude(exact)) /
    2 ** (Math.floor(Math.log2(magnitude(exact))) - 23);
}

/** Each group has the most ulps that it may be from the host's double result. */
const GROUPS = [
  [2, SINGLES, ["sin(x)", "cos(x)", "tan(x)", "asin(x)", "acos(x)", "atan(x)"]],
  [2, SINGLES, ["exp(x)", "log(x)", "log10(x)", "sinh(x)", "cosh(x)", "tanh(x)"]],
  [0, SINGLES, ["sqrt(x)", "fabs(x)", "floor(x)", "ceil(x)", "trunc(x)", "round(x)"]],
  [0, SINGLES, ["frexp(x, &n)", "modf(x, &whole)", "ldexp(x, 100)", "ldexp(x, -130)"]],
  [2, PAIRS, ["atan2(x, y)", "pow(x, y)"]],
  [0, PAIRS, ["fmod(x, y)"]],
];

for (const [limit, operands, calls] of GROUPS) {
  hostTest(`within ${limit} ulp of the host: ${calls.join(", ")}`, async () => {
    const locals = "double x, y, whole; int n;";
    const prints = calls.map((call) => `printf("%.17g\\n", ${call});`).join("");
    const answers = await askHost(
      `${locals} while (scanf("%lf %lf", &x, &y) == 2) { ${prints} }`,
      operands.flat().map((bits) => `${bits >>> 31 ? "-" : ""}${Math.abs(floatOf(bits))}`).join(
        " ",
      ),
    );
    const exact = answers.trim().split("\n").map((text) => Number(text.replace("inf", "Infinity")));
    const stores = calls.map((call, index) => `r[${index}].f = ${call};`).join("");
    const calculate = await calculator(`${locals} x = a.f; y = b.f; ${stores}`, "--opt=size");
    for (const [a, b] of operands) {
      const read = calculate(a, b);
      const [x, y] = [a, b].map(floatOf);
      calls.forEach((call, index) => {
        const host = exact.shift();
        const wanted = DOMAIN_ERRORS[call.split("(")[0]]?.(x, y) ? NaN : host;
        const text = `${call} of ${x}, ${y} is ${floatOf(read(index))}, not ${wanted}`;
        assert(ulpsApart(read(index), wanted) <= limit, text);
      });
    }
  });
}

Deno.test("exact results are exact, and errors set errno", async () => {
  const [EDOM, ERANGE] = [33, 34];
  const cases = [
    ["pow(10, 2)", 100, 0],
    ["pow(-2, 5)", -32, 0],
    ["log10(1000)", 3, 0],
    ["log(1)", 0, 0],
    ["exp(0)", 1, 0],
    ["(frexp(48, &n), n)", 6, 0],
    ["(modf(-2.5, &whole), whole)", -2, 0],
    ["mchptoieee(0x80A00000)", -2.5, 0],
    ["ieeetomchp(-2.5) == 0x80A00000", 1, 0],
    ["sqrt(-1)", floatOf(NAN_BITS), EDOM],
    ["asin(1.5)", floatOf(NAN_BITS), EDOM],
    ["exp(100)", Infinity, ERANGE],
    ["exp(-100)", 0, ERANGE],
    ["log(0)", -Infinity, ERANGE],
    ["HUGE_VAL", Infinity, 0],
  ];
  const branches = cases.map(([text], index) => `if (a.u8 == ${index}) r[0].f = ${text};`);
  const body = `float whole; int n; errno = 0; ${branches.join("")} r[1].s16 = errno;`;
  const calculate = await calculator(body, "--opt=size");
  cases.forEach(([text, value, error], index) => {
    const read = calculate(index);
    assertEquals([text, floatOf(read(0)), read(1, 16)], [text, value, error]);
  });
});
