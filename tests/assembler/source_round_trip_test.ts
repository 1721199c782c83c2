import { loadDevice } from "../../target/devices/mod.ts";
import { renderSource } from "../../target/disassemble_source.ts";
import { encode } from "../../target/encoding.ts";
import { INSTRUCTIONS } from "../../target/instructions.ts";
import { assertEquals, assertMatch } from "../support/assert.ts";
import { inTemporaryFolder, judgedTest } from "../support/judges.ts";
import { Random } from "../support/random.ts";
import { assembledBytes, bytesOf, gpasmBytes } from "./support.ts";

const SPECS = Object.values(INSTRUCTIONS);

/** Half noise and half instructions, whose operands favour the top of their range. */
function randomCode(random, length) {
  const operand = () => random.below(2) ? random.next() : -random.below(8);
  const words = [];
  while (2 * words.length < length) {
    const spec = random.pick(SPECS);
    words.push(...random.below(2) ? [random.next()] : encode(spec, spec.operands.map(operand)));
  }
  return Uint8Array.from(words.flatMap((word) => [word, word >> 8])).subarray(0, length);
}

async function* randomCases(seed, count) {
  const random = new Random(seed);
  for (let index = 0; index < count; index++) {
    const name = random.pick(["18f4550", "18f452", "18f46j50", "18f8722", undefined]);
    const image = [
      ...[0, 0x7F00, 0xFF80, 0x1FFE00].map((start) => ({
        address: start + random.below(4),
        data: randomCode(random, 1 + random.below(400)),
      })),
      ...[0x200000, 0x300000, 0x300007, 0xF00000].map((start) => ({
        address: start + random.below(3),
        data: random.bytes(1 + random.below(4)),
      })),
    ];
    const options = { device: name && await loadDevice(name), extended: random.below(2) === 1 };
    yield { image, name, text: renderSource(image, options) };
  }
}

Deno.test("disassembled source assembles to the same bytes", async () => {
  for await (const { image, text } of randomCases(1, 40)) {
    assertEquals(await assembledBytes(text), bytesOf(image));
  }
});

judgedTest(
  ["gpasm"],
  "gpasm agrees, apart from erased bytes that complete a word",
  () =>
    inTemporaryFolder(async (folder) => {
      for await (const { image, name, text } of randomCases(2, 40)) {
        const expected = bytesOf(image);
        for (const address of expected.keys()) {
          const byteWide = address >= 0x200000 && name !== undefined && name !== "18f46j50";
          if (!byteWide && !expected.has(address ^ 1)) expected.set(address ^ 1, 0xFF);
        }
        assertEquals(gpasmBytes(folder, text), expected);
      }
    }),
);

Deno.test("disassembled source names registers, functions and branch targets", async () => {
  const image = [{ address: 0, data: Uint8Array.of(0, 0, 0x81, 0x6A, 0xFE, 0xD7) }];
  const labels = new Map([[0, "main"]]);
  const text = renderSource(image, { device: await loadDevice("18f452"), extended: false, labels });
  assertMatch(text, /^main_0000:\n.*\nL_0002:\n {2}CLRF +PORTB, ACCESS .*\n {2}BRA +L_0002 /m);
});
