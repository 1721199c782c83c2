import { assertEquals } from "../support/assert.ts";
import { buildProgram, simulatorOf } from "../support/program.ts";
import { Random } from "../support/random.ts";

const ROUNDS = 40;

const digits = (size) => String(8 * size).padStart(2, "0");
const SIZES = [1, 2, 3, 4];
const SIGNS = [["U", BigInt.asUintN], ["S", BigInt.asIntN]];

const view = new DataView(new ArrayBuffer(4));
const floatOf = (bits) => (view.setUint32(0, Number(bits)), view.getFloat32(0));
const bitsOf = (float) => (view.setFloat32(0, float), BigInt(view.getUint32(0)));

/** An operand: its size, whether it is a float, and how to choose one. */
const integer = (size, least = 0n) => ({
  size,
  choose(random) {
    const top = 1n << BigInt(8 * size - 1);
    const any = BigInt(random.next() >>> random.below(32));
    const value = BigInt.asUintN(
      8 * size,
      random.pick([0n, 1n, -1n, top, top - 1n, any, any, -any]),
    );
    return value < least ? least : value;
  },
});
const float = (choices) => ({
  size: 4,
  isFloat: true,
  choose: (random) => bitsOf(random.pick(choices(random))),
});
const modest = (random) => (random.next() | 0 || 1) / 2 ** random.below(40);
const FINITE = float((random) => [modest(random)]);
const COMPARED = float((random) => [modest(random), 1.5, 1.5, 0, -0, NaN, Infinity]);

/** In traditional mode, C18's remainder has the quotient's sign. */
const remainder = (a, b) => b < 0n ? -(a % b) : a % b;

/** Each helper: names in both modes, operands, the result's type, and what it should be. */
function* helpers() {
  for (const size of SIZES) {
    const [a, n] = [integer(size), digits(size)];
    yield {
      extended: size > 1 && `__mul${n}`,
      operands: [a, a],
      result: a,
      model: (a, b) => a * b,
    };
    for (const [sign, as] of SIGNS) {
      const value = (bits, bytes = size) => as(8 * bytes, bits);
      const suffix = n + sign.toLowerCase();
      yield {
        traditional: size < 4 ? `FXM${n}${n}${sign}` : sign === "U" && "FXM3232",
        operands: [a, a],
        result: integer(2 * size),
        model: (a, b) => value(a) * value(b),
      };
      for (const narrow of SIZES.slice(0, size)) {
        const division = {
          traditional: `FXD${n}${digits(narrow)}${sign}`,
          operands: [a, integer(narrow, 1n)],
        };
        yield {
          ...division,
          extended: narrow === size && `__div${suffix}`,
          result: a,
          model: (a, b) => value(a) / value(b, narrow),
        };
        yield {
          ...division,
          extended: narrow === size && `__mod${suffix}`,
          result: { size: narrow, top: "__REMB0" },
          model: (a, b) => remainder(value(a), value(b, narrow)),
          extendedModel: (a, b) => value(a) % value(b, narrow),
        };
      }
      yield {
        traditional: `FLO${n}32${sign}`,
        extended: `__cast${suffix}FP`,
        operands: [a],
        result: FINITE,
        model: (a) => bitsOf(Number(value(a))),
      };
    }
    const half = 2 ** (8 * size - 1);
    const inRange = (random) => (random.next() / 2 ** 32 * 2.99 - 1) * half;
    yield {
      traditional: `INT32${n}`,
      extended: `__castFP${n}`,
      operands: [float((random) => [inRange(random), inRange(random), NaN, Infinity, -Infinity])],
      result: a,
      model(bits) {
        const a = floatOf(bits);
        return BigInt(Number.isFinite(a) ? Math.trunc(a) : a < 0 ? -half : half - 1);
      },
    };
  }
  for (
    const [traditional, extended, operation] of [
      ["FPA32", "__addFP", (a, b) => a + b],
      ["FPS32", "__subFP", (a, b) => a - b],
      ["FPM32", "__mulFP", (a, b) => a * b],
      ["FPD32", "__divFP", (a, b) => a / b],
    ]
  ) {
    const model = (a, b) => bitsOf(operation(floatOf(a), floatOf(b)));
    yield { traditional, extended, operands: [FINITE, FINITE], result: FINITE, model };
  }
  for (
    const [traditional, extended, holds] of [
      ["TAEQB32", "__eqFP", (a, b) => a === b],
      ["TALTB32", "__ltFP", (a, b) => a < b],
      ["TAGTB32", "__gtFP", (a, b) => a > b],
    ]
  ) {
    const model = (a, b) => BigInt(holds(floatOf(a), floatOf(b)));
    yield { traditional, extended, operands: [COMPARED, COMPARED], result: undefined, model };
  }
}

/** A program that calls the address in `target`, again and again. */
function harness(names, extended) {
  return `#include p18cxxx.inc
  extern ${[...names, ...extended ? [] : ["__AARGB0", "__BARGB0"]].join(", ")}
  global serve, calling, called, target, temporaries
.tmpdata ${extended ? "udata_ovr" : "access_ovr"}
temporaries res 8
  udata
target res 2
  code
serve
calling rcall dispatch
called bra calling
dispatch
  movff target + 1, PCLATH
  movff target, WREG
  movwf PCL
  end
`;
}

async function start(names, extended, flags) {
  const sources = {
    "main.c": "void serve(void); void main(void) { serve(); }",
    "serve.asm": harness(names, extended),
  };
  const simulator = simulatorOf(await buildProgram(sources, flags));
  assertEquals(simulator.runUntil("calling", { maxCycles: 100_000 }).reason, "breakpoint");
  return simulator;
}

const bytesOf = (value, size) =>
  Array.from({ length: size }, (_, index) => Number(value >> BigInt(8 * index) & 0xFFn));

/** Where an operand of the traditional helpers starts. */
function placeOf(simulator, letter, { size, isFloat, top }) {
  return simulator.addressOf(top ?? `__${letter}${isFloat ? "EXP" : "ARGB0"}`) + 1 - size;
}

/** Calls a helper as C18's code does, and gives the bytes of its result. */
function call(simulator, extended, { operands, result }, values) {
  const base = simulator.read("FSR1", 2);
  const bytes = operands.map(({ size }, index) => bytesOf(values[index], size));
  if (extended) {
    const pushed = bytes.toReversed().flat();
    simulator.writeBytes(base, pushed);
    simulator.write("FSR1", base + pushed.length, 2);
  } else {
    operands.forEach((operand, index) =>
      simulator.writeBytes(placeOf(simulator, "AB"[index], operand), bytes[index])
    );
  }
  assertEquals(simulator.runUntil("called", { maxCycles: 20_000 }).reason, "breakpoint");
  assertEquals(simulator.read("FSR1", 2) - base, extended ? result?.size ?? 0 : 0);
  simulator.write("FSR1", base, 2);
  if (!result) return [simulator.w];
  return [...simulator.readBytes(extended ? base : placeOf(simulator, "A", result), result.size)];
}

async function checkHelpers(mode, flags) {
  const extended = mode === "extended";
  const all = [...helpers()].filter((helper) => helper[mode]);
  const simulator = await start(new Set(all.map((helper) => helper[mode])), extended, flags);
  const random = new Random(1);
  const kept = [["FSR2", 2], ["FSR0", 2], ["BSR", 1], ["temporaries", 4]];
  const state = () => kept.map(([name, size]) => simulator.read(name, size));
  for (const helper of all) {
    simulator.write("target", simulator.addressOf(helper[mode]), 2);
    for (let round = 0; round < ROUNDS; round++) {
      kept.forEach(([name, size]) => simulator.write(name, random.next() & 0x0F0F0707, size));
      const before = state();
      const values = helper.operands.map(({ choose }) => choose(random));
      const model = extended && helper.extendedModel || helper.model;
      const expected = bytesOf(model(...values), helper.result?.size ?? 1);
      const label = `${helper[mode]}(${values.map((value) => `0x${value.toString(16)}`)})`;
      assertEquals([label, call(simulator, extended, helper, values)], [label, expected]);
      assertEquals([label, state()], [label, before]);
    }
  }
}

for (const [mode, modeFlags] of [["traditional", []], ["extended", ["--extended"]]]) {
  for (const flags of [modeFlags, [...modeFlags, "--no-whole-program"]]) {
    Deno.test(`C18's helpers give the host's results and keep the caller's state [${flags}]`, () =>
      checkHelpers(mode, flags));
  }
}

for (const [name, extended] of [["pow2x8", false], ["pow2x16", false], ["__pow2x16", true]]) {
  Deno.test(`${name} shifts 1 left by W`, async () => {
    const simulator = await start([name], extended, extended ? ["--extended"] : []);
    simulator.write("target", simulator.addressOf(name), 2);
    for (const count of [0, 1, 7, 8, 15, 16, 255]) {
      simulator.runUntil(name, { maxCycles: 100 });
      simulator.write("WREG", count);
      simulator.runUntil("called", { maxCycles: 2000 });
      assertEquals(simulator.read("PROD", 2), count < 16 ? 1 << count : 0);
      assertEquals(simulator.w, count < 8 ? 1 << count : 0);
    }
  });
}

Deno.test("MATH_DATA has C18's layout, under the names of v2 and v3", async () => {
  const rows = [
    "AARGB7 AARGB6 AARGB5 AARGB4 AARGB3 AARGB2 AARGB1 AARGB0 AEXP",
    "REMB3 REMB2 REMB1 REMB0 AARGB3",
    "BARGB3 BARGB2 BARGB1 BARGB0 BEXP",
    "TEMPB3 TEMPB2 TEMPB1 TEMPB0",
    "TEMPB1 TEMP",
  ].map((row) => row.split(" "));
  const simulator = await start([...rows.flat(), "SIGN", "__FPFLAGS"], false, []);
  for (const row of rows) {
    const expected = row.map((_, index) => simulator.addressOf(row[0]) + index);
    assertEquals(row.map((name) => simulator.addressOf(name)), expected);
    assertEquals(row.map((name) => simulator.addressOf(`__${name}`)), expected);
  }
  assertEquals(simulator.addressOf("__FPFLAGSbits"), simulator.addressOf("SIGN") + 1);
});
