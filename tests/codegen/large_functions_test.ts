import { assert } from "../support/assert.ts";
import { buildProgram } from "../support/program.ts";
import { passes, WAYS } from "./support.ts";

const each = (count, text) => Array.from({ length: count }, (_, index) => text(index)).join("\n");

Deno.test("more live locals than access RAM holds work in every way of building", async () => {
  const source = `
    volatile unsigned long input;
    int main(void) {
      unsigned char turn;
      ${each(36, (index) => `unsigned long v${index} = input = ${index};`)}
      for (turn = 0; turn < 3; turn++) {
        ${each(36, (index) => `v${index} += input << 16;`)}
      }
      ${each(36, (index) => `if (v${index} != ${index + (3 * 35 << 16)}) return ${index + 1};`)}
      return 0;
    }`;
  for (const way of WAYS) await passes(source, way);
});

Deno.test("the last of many loops within a loop is compiled as well as the first", async () => {
  const bytesFor = async (count) => {
    const loops = each(count, (index) => `for (i = 0; i < ${20 + index}; i++) out = table[i];`);
    const source = `
      volatile unsigned char out, table[64];
      void main(void) { int i; for (;;) { ${loops} } }`;
    return (await buildProgram(source, "-Opa-")).bytes;
  };
  const [one, two, many] = [await bytesFor(1), await bytesFor(2), await bytesFor(21)];
  assert(many - one < 21 * (two - one), `${one}, ${two} and ${many} bytes`);
});
