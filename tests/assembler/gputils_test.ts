import { writeObject } from "../../target/coff/mod.ts";
import { INSTRUCTIONS } from "../../target/instructions.ts";
import { assert, assertEquals } from "../support/assert.ts";
import { inTemporaryFolder, judgedTest } from "../support/judges.ts";
import {
  assembledBytes,
  gpasmBytes,
  hexFileBytes,
  objectOf,
  programText,
  runOrFail,
} from "./support.ts";

function agreeWithGpasm(text) {
  return inTemporaryFolder(async (folder) => {
    assertEquals(await assembledBytes(text), gpasmBytes(folder, text, "--mpasm-compatible"));
  });
}

for (const name of ["operands", "data", "macros", "extended"]) {
  judgedTest(["gpasm"], `${name}.asm gives gpasm's bytes`, () => agreeWithGpasm(programText(name)));
}

judgedTest(["gpasm"], "every instruction gives gpasm's bytes, with each operand bit set", () => {
  const spell = ({ kind }, field) => {
    if (kind === "relative") return `$ + 2 + 2 * (${field})`;
    if (kind === "absolute") return 2 * field;
    return kind.endsWith("Index") ? `[${field}]` : kind === "file" ? 0x100 + field : field;
  };
  const lines = Object.values(INSTRUCTIONS).flatMap(({ mnemonic, operands }) =>
    Array.from({ length: Math.max(1, ...operands.map(({ bits }) => bits)) }, (_, bit) => {
      const texts = operands.map((operand, index) => {
        const field = 1 << bit + index & (1 << operand.bits) - 1;
        const negative = operand.kind === "relative" && bit === operand.bits - 1;
        return spell(operand, negative ? -field : field);
      });
      return `  ${mnemonic} ${texts.join(", ")}`;
    })
  );
  return agreeWithGpasm(["  list pe=18f8722, r=dec", "  org 4096", ...lines, "  end\n"].join("\n"));
});

judgedTest(
  ["gpasm", "gplink"],
  "gplink makes the same image of our objects as of gpasm's",
  () =>
    inTemporaryFolder(async (folder) => {
      const names = ["linked_main", "linked_other"];
      const link = () => {
        runOrFail("gplink", ["-q", "-o", "out.hex", ...names.map((name) => `${name}.o`)], folder);
        return hexFileBytes(`${folder}/out.hex`);
      };
      for (const name of names) {
        Deno.writeTextFileSync(`${folder}/${name}.asm`, programText(name));
        runOrFail("gpasm", ["-c", "-w2", "--mpasm-compatible", `${name}.asm`], folder);
      }
      const expected = link();
      assert(expected.size > 100);
      for (const name of names) {
        const object = await objectOf(programText(name), { mode: "relocatable" });
        Deno.writeFileSync(`${folder}/${name}.o`, writeObject(object));
      }
      assertEquals(link(), expected);
    }),
);
