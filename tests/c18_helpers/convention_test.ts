import { assertEquals } from "../support/assert.ts";
import { buildAndRun } from "../support/program.ts";

const read = (name) => Deno.readTextFileSync(new URL(name, import.meta.url));

for (const mode of ["", "--extended"]) {
  for (const options of ["", "--opt=speed", "--no-whole-program", "-O-", "-O- -ls"]) {
    const flags = `${mode} ${options}`.trim();
    Deno.test(`C and assembly call each other by C18's convention [${flags}]`, async () => {
      const { status } = await buildAndRun({
        "convention.c": read("convention.c"),
        "foreign.asm": (mode ? "#define EXTENDED\n" : "") + read("convention.asm"),
      }, flags);
      assertEquals(status, 0);
    });
  }
}
