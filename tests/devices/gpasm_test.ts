import { hex } from "../../base/hex_digits.ts";
import { deviceNames, loadDevice, renderIncludeFile } from "../../target/devices/mod.ts";
import { decode, encode } from "../../target/encoding.ts";
import { parseHex } from "../../target/hex.ts";
import { byteAt } from "../../target/image.ts";
import { INSTRUCTIONS } from "../../target/instructions.ts";
import { assert, assertEquals } from "../support/assert.ts";
import { inTemporaryFolder, judgedTest, runProgram } from "../support/judges.ts";

/** Gives the image, and the symbol table of the listing. */
function assemble(folder, flags, lines) {
  Deno.writeTextFileSync(`${folder}/a.asm`, `${lines.join("\n")}\n  end\n`);
  const { code, stdout } = runProgram("gpasm", ["-w2", ...flags, "a.asm"], { cwd: folder });
  assertEquals(code, 0, `gpasm ${flags.join(" ")}: ${stdout}`);
  const table = Deno.readTextFileSync(`${folder}/a.lst`).split("SYMBOL TABLE").slice(1).join("");
  return {
    image: parseHex({ path: "a.hex", text: Deno.readTextFileSync(`${folder}/a.hex`) }),
    symbols: [...table.matchAll(/^(\w+) +([\dA-F]{8})\b/gm)]
      .map(([, name, digits]) => [name, parseInt(digits, 16)]),
  };
}

/** Lines that set most settings, and the bytes that result. Parts of a family get other values. */
function configure(device, turn) {
  const lines = [];
  const bytes = device.configuration.map(({ settings, initial }) =>
    settings.reduce((contents, { name, mask, values }) => {
      if (++turn % 5 === 0 || name === "XINST") return contents;
      const [value, bits] = [...values][turn % values.size];
      lines.push(`  config ${name} = ${value}`);
      return contents & ~mask | bits;
    }, initial)
  );
  return { lines, bytes };
}

judgedTest(
  ["gpasm"],
  "every part's registers, bits and configuration agree with gpasm",
  () =>
    inTemporaryFolder(async (folder) => {
      for (const [index, name] of deviceNames().entries()) {
        const device = await loadDevice(name);
        const { lines, bytes } = configure(device, index);
        const include = `  include "p${name.toLowerCase()}.inc"`;
        const { image, symbols } = assemble(folder, [`-p${name}`], [include, ...lines]);
        assertEquals(
          device.configuration.map(({ address }) => byteAt(image, address)),
          bytes,
          name,
        );

        const ours = new Map(
          [...renderIncludeFile(device).matchAll(/^(\w+) EQU (\w+)/gm)].map((m) => [m[1], +m[2]]),
        );
        const theirs = symbols.filter(([symbol]) => !symbol.startsWith("__"));
        assert(theirs.length > 300, name);
        for (const [symbol, value] of theirs) {
          if (ours.get(symbol) !== value) {
            assertEquals(ours.get(symbol), value, `${name} ${symbol}`);
          }
        }
        // An extra register or bit name could collide with a program's own.
        const known = new Set(theirs.map(([symbol]) => symbol));
        assertEquals([...ours.keys()].filter((key) => key[0] !== "_" && !known.has(key)), [], name);
      }
    }),
);

/** All clear, all set, and each bit alone. */
function patterns({ kind, bits }) {
  if (kind === "fsr") return [0, 1, 2];
  const fields = [0, 2 ** bits - 1, ...Array.from({ length: bits }, (_, bit) => 2 ** bit)];
  return kind === "relative" ? fields.map((field) => field << 32 - bits >> 32 - bits) : fields;
}

function operandText({ kind }, field) {
  if (kind === "relative") return `$ + 2 + 2 * (${field})`;
  if (kind === "absolute") return hex(field * 2);
  return kind.endsWith("Index") ? `[${hex(field)}]` : hex(field);
}

for (const extended of [false, true]) {
  const name = `each ${extended ? "extended" : "base"} instruction's encoding agrees with gpasm`;
  judgedTest(["gpasm"], name, () =>
    inTemporaryFolder((folder) => {
      const cases = Object.values(INSTRUCTIONS).filter((spec) => spec.extended === extended)
        .flatMap((spec) => {
          const zeros = spec.operands.map(() => 0);
          const varied = spec.operands
            .flatMap((operand, at) => patterns(operand).map((field) => zeros.with(at, field)));
          return [zeros, ...varied].map((operands) => ({ spec, operands }));
        })
        // TOSU may not be the target of a move.
        .filter(({ spec, operands }) => !/^MOV[FS]F$/.test(spec.mnemonic) || operands[1] < 0xFFF);
      const lines = cases.map(({ spec, operands }) =>
        `  ${spec.mnemonic} ${
          spec.operands.map((o, at) => operandText(o, operands[at])).join(", ")
        }`
      );
      let address = 0x1000;
      const flags = ["-p18f8722", "-rdec", ...extended ? ["-y"] : []];
      const { image } = assemble(folder, flags, [`  org ${hex(address)}`, ...lines]);
      const nextWord = () => byteAt(image, address++) | byteAt(image, address++) << 8;
      cases.forEach(({ spec, operands }, index) => {
        const words = Array.from({ length: spec.words }, nextWord);
        assertEquals(encode(spec, operands), words, lines[index]);
        assertEquals(decode(words[0], words[1] ?? 0, extended), { spec, operands }, lines[index]);
      });
      assertEquals(byteAt(image, address), undefined);
    }));
}
