/** What past releases wrote, kept in testdata/, must still be read, linked and run. */

import { readObject, writeObject } from "../../target/coff/mod.ts";
import { loadDevice } from "../../target/devices/mod.ts";
import { formatHex } from "../../target/hex.ts";
import { imageOf } from "../../target/image.ts";
import { readLibrary, writeLibrary } from "../../target/library.ts";
import { assert, assertEquals } from "../support/assert.ts";
import { buildAndRun, simulatorOf, TEST_PART } from "../support/program.ts";

const TESTDATA = new URL("../../testdata/", import.meta.url);
const SUCCESS = 42;

/** The object, as if a release with another form of IR had written it. */
function withForeignIr(bytes) {
  const object = readObject("a.o", bytes);
  return writeObject({ ...object, ir: object.ir?.with(3, 0x7F) });
}

for (const { name: release } of Deno.readDirSync(TESTDATA).filter(({ name }) => /^\d/.test(name))) {
  const read = (name) => Deno.readFileSync(new URL(`${release}/${name}`, TESTDATA));
  const objectIn = (name) => readObject(name, read(name));

  Deno.test(`the files of release ${release} are read whole`, () => {
    for (const name of ["main.o", "checksum.o", "swap.o", "program.cof"]) {
      assertEquals(readObject(name, writeObject(objectIn(name))), objectIn(name));
    }
    const members = ["checksum.o", "swap.o"].map((name) => ({ name, data: read(name) }));
    assertEquals(readLibrary("tools.lib", read("tools.lib")), members);
    assert(objectIn("main.o").ir.length > 0);

    const { symbols } = objectIn("program.cof");
    const [first, main] = ["first", "main"].map((name) =>
      symbols.find((each) => each.name === name)
    );
    const [channel, , value, next] = first.type.members;
    assertEquals([first.path, channel.bits, value.offset], ["main.c", { shift: 0, width: 3 }, 1]);
    assert(next.type.target === first.type);
    assert(main.function.size > 0);
    assert(main.section.lines.some(({ path, line }) => path === "main.c" && line === 24));
  });

  Deno.test(`the program of release ${release} gives its .hex, and runs`, async () => {
    const program = objectIn("program.cof");
    const image = imageOf(program);
    assertEquals(formatHex(image), new TextDecoder().decode(read("program.hex")));
    const simulator = simulatorOf({ device: await loadDevice(TEST_PART), image, program });
    assertEquals(simulator.run({ maxCycles: 100_000 }).status, SUCCESS);
  });

  Deno.test(`the objects of release ${release} link and run`, async () => {
    const files = { "main.o": read("main.o"), "tools.lib": read("tools.lib") };
    assertEquals((await buildAndRun(files)).status, SUCCESS);
  });

  Deno.test(`with IR of another version, release ${release} links through its COFF code`, async () => {
    const members = readLibrary("tools.lib", read("tools.lib"))
      .map(({ name, data }) => ({ name, data: withForeignIr(data) }));
    for (const main of [withForeignIr(read("main.o")), read("main.o")]) {
      const { status, program } = await buildAndRun({
        "main.o": main,
        "tools.lib": writeLibrary(members),
      });
      assertEquals(status, SUCCESS);
      assert(program.sections.some(({ name }) => name === ".code_checksum.o"));
    }
  });
}
