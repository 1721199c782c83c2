/**
 * Every ALU instruction over every operand, against a model written from the data sheet in terms
 * of signed and unsigned numbers, where the simulator works with carries and masks.
 */

import { Simulator } from "../../sim/mod.ts";
import { internalsOf } from "../../sim/simulator.ts";
import { CORE_REGISTERS } from "../../target/core_registers.ts";
import { loadDevice } from "../../target/devices/mod.ts";
import { EXIT_MARKER } from "../../target/encoding.ts";
import { INSTRUCTIONS } from "../../target/instructions.ts";
import { assertEquals } from "../support/assert.ts";
import { imageOfWords, translateNow, wordsOf } from "./support.ts";

const { WREG, STATUS, PRODL, PRODH } = CORE_REGISTERS;
const device = await loadDevice("18F4620");

const signed = (byte) => byte < 128 ? byte : byte - 256;
const wrapped = (number) => (number + 512) % 256;
const bitOf = (byte, bit) => Math.floor(byte / 2 ** bit) % 2;
const logic = (number) => ({
  result: wrapped(number),
  Z: wrapped(number) === 0,
  N: wrapped(number) >= 128,
});
const outOfRange = (number) => number < -128 || number > 127;
const add = (a, b, carry) => ({
  ...logic(a + b + carry),
  C: a + b + carry > 255,
  DC: a % 16 + b % 16 + carry > 15,
  OV: outOfRange(signed(a) + signed(b) + carry),
});
const subtract = (a, b, borrow) => ({
  ...logic(a - b - borrow),
  C: a >= b + borrow,
  DC: a % 16 >= b % 16 + borrow,
  OV: outOfRange(signed(a) - signed(b) - borrow),
});
const counted = (number, ifZero) => ({
  result: wrapped(number),
  skip: (wrapped(number) === 0) === ifZero,
});

/** Each is a function of the file or literal operand, W, the carry and the bit number. */
const MODEL = {
  ADDWF: (f, w) => add(f, w, 0),
  ADDLW: (k, w) => add(k, w, 0),
  ADDWFC: (f, w, c) => add(f, w, c),
  SUBWF: (f, w) => subtract(f, w, 0),
  SUBLW: (k, w) => subtract(k, w, 0),
  SUBWFB: (f, w, c) => subtract(f, w, 1 - c),
  SUBFWB: (f, w, c) => subtract(w, f, 1 - c),
  NEGF: (f) => subtract(0, f, 0),
  INCF: (f) => add(f, 1, 0),
  DECF: (f) => subtract(f, 1, 0),
  ANDWF: (f, w) => logic(f & w),
  ANDLW: (k, w) => logic(k & w),
  IORWF: (f, w) => logic(f | w),
  IORLW: (k, w) => logic(k | w),
  XORWF: (f, w) => logic(f ^ w),
  XORLW: (k, w) => logic(k ^ w),
  COMF: (f) => logic(255 - f),
  MOVF: (f) => logic(f),
  CLRF: () => ({ result: 0, Z: true }),
  SETF: () => ({ result: 255 }),
  MOVWF: (_, w) => ({ result: w }),
  SWAPF: (f) => ({ result: f % 16 * 16 + Math.floor(f / 16) }),
  RLCF: (f, _, c) => ({ ...logic(2 * f + c), C: f >= 128 }),
  RLNCF: (f) => logic(2 * f + bitOf(f, 7)),
  RRCF: (f, _, c) => ({ ...logic(Math.floor(f / 2) + 128 * c), C: f % 2 === 1 }),
  RRNCF: (f) => logic(Math.floor(f / 2) + 128 * (f % 2)),
  MULWF: (f, w) => ({ product: f * w }),
  MULLW: (k, w) => ({ product: k * w }),
  DECFSZ: (f) => counted(f - 1, true),
  DCFSNZ: (f) => counted(f - 1, false),
  INCFSZ: (f) => counted(f + 1, true),
  INFSNZ: (f) => counted(f + 1, false),
  CPFSEQ: (f, w) => ({ skip: f === w }),
  CPFSGT: (f, w) => ({ skip: f > w }),
  CPFSLT: (f, w) => ({ skip: f < w }),
  TSTFSZ: (f) => ({ skip: f === 0 }),
  BSF: (f, _, __, b) => ({ result: f + (1 - bitOf(f, b)) * 2 ** b }),
  BCF: (f, _, __, b) => ({ result: f - bitOf(f, b) * 2 ** b }),
  BTG: (f, _, __, b) => ({ result: f + (1 - 2 * bitOf(f, b)) * 2 ** b }),
  BTFSC: (f, _, __, b) => ({ skip: bitOf(f, b) === 0 }),
  BTFSS: (f, _, __, b) => ({ skip: bitOf(f, b) === 1 }),
};

const [FILE, PASSED] = [0x10, 0x11];
const STUB_WORDS = 3;

function statusAfter(status, { C, DC, Z, OV, N }) {
  const flag = (value, bit) => (value ?? bitOf(status, bit)) * 2 ** bit;
  return flag(C, 0) + flag(DC, 1) + flag(Z, 2) + flag(OV, 3) + flag(N, 4);
}

/** Runs one instruction for each literal, bit or destination that it has, over all else. */
function check(mnemonic, translated) {
  const { operands, reads } = INSTRUCTIONS[mnemonic];
  const literal = operands[0].kind === "literal";
  const second = operands[1]?.kind;
  const variants = literal ? 256 : { bit: 8, destination: 2 }[second] ?? 1;
  const words = wordsOf(
    Array.from({ length: variants }, (_, variant) => [
      literal ? [mnemonic, variant] : [mnemonic, FILE, variant, 0],
      ["SETF", PASSED, 0],
      EXIT_MARKER,
    ]).flat(),
  );
  const simulator = new Simulator(device, imageOfWords(words));
  if (translated) translateNow(simulator, words.length);
  const { cpu, translator } = internalsOf(simulator).machine;
  const { bytes } = cpu.memory;
  const allW = reads & 1 << 5 ? 256 : 1;

  for (let variant = 0; variant < variants; variant++) {
    const toW = literal || second === "destination" && variant === 0;
    for (let index = 0; index < (literal ? 1 : 256) * allW * 2; index++) {
      const status = index % 2 ? 0x1F : 0;
      const w = allW === 1 ? 0x5A : (index >> 1) % 256;
      const f = literal ? variant : Math.floor(index / 2 / allW);
      bytes[WREG] = w, bytes[STATUS] = status, bytes[FILE] = f;
      bytes[PASSED] = bytes[PRODL] = bytes[PRODH] = 0;
      cpu.pc = 2 * STUB_WORDS * variant;
      translator.runSlice(100);
      const model = MODEL[mnemonic](f, w, status % 2, variant);
      const same = bytes[WREG] === (toW ? model.result ?? w : w) &&
        bytes[FILE] === (toW ? f : model.result ?? f) &&
        bytes[STATUS] === statusAfter(status, model) &&
        bytes[PASSED] === (model.skip ? 0 : 255) &&
        bytes[PRODL] + 256 * bytes[PRODH] === (model.product ?? 0);
      if (!same) {
        throw new Error(`${mnemonic} ${variant} is wrong for f=${f} w=${w} status=${status}`);
      }
    }
  }
}

for (const translated of [false, true]) {
  const engine = translated ? "translated code" : "the interpreter";
  Deno.test(`${engine} gives each ALU result and flag for all operands`, () => {
    for (const mnemonic of Object.keys(MODEL)) check(mnemonic, translated);
  });
}

Deno.test("the model covers every instruction with a file operand", () => {
  const missing = Object.values(INSTRUCTIONS)
    .filter(({ mnemonic, fileUse }) => fileUse !== "none" && !MODEL[mnemonic]);
  assertEquals(missing, []);
});

Deno.test("DAW turns the sum of any two BCD bytes and a carry into BCD", () => {
  const bcd = (number) => parseInt(`${number % 100}`, 16);
  const words = wordsOf([["ADDWFC", FILE, 0, 0], ["DAW"], EXIT_MARKER]);
  const { cpu, translator } = internalsOf(new Simulator(device, imageOfWords(words))).machine;
  const { bytes } = cpu.memory;
  for (let index = 0; index < 20000; index++) {
    const [a, b, carry] = [index % 100, Math.floor(index / 100) % 100, Math.floor(index / 10000)];
    bytes[WREG] = bcd(a), bytes[FILE] = bcd(b), bytes[STATUS] = carry, cpu.pc = 0;
    translator.runSlice(100);
    const sum = a + b + carry;
    assertEquals([bytes[WREG], bytes[STATUS] % 2], [bcd(sum), sum > 99 ? 1 : 0]);
  }
});
