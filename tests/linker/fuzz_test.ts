/** Mutated input may be refused with an `InputError`, but must never break a tool that takes it. */

import { Diagnostics, InputError } from "../../base/diagnostics.ts";
import { decodeSource, stringBytes } from "../../base/source.ts";
import { link, parseScript, renderMap } from "../../linker/mod.ts";
import { renderSizePage, sizeReport } from "../../linker/size/mod.ts";
import { readObject, writeObject } from "../../target/coff/mod.ts";
import { formatHex, parseHex } from "../../target/hex.ts";
import { imageOf } from "../../target/image.ts";
import { readLibraryObjects, writeLibrary } from "../../target/library.ts";
import { listImage, listObject } from "../../target/listing.ts";
import { assert, assertThrows } from "../support/assert.ts";
import { Random } from "../support/random.ts";
import { randomImage, randomObject, times } from "./random_objects.ts";
import { object, SCRIPT, scriptOf, section } from "./support.ts";

/** Set `FUZZ_ROUNDS` for a longer run. */
const ROUNDS = Number(Deno.env.get("FUZZ_ROUNDS") ?? 1000);

const FULL_SCRIPT = `LIBPATH .;"a b"\nFILES a.o b.lib\n#DEFINE TOP 0x8100 - 1\n#IFDEF TOP\n${SCRIPT}
#ELSE\nERROR no\n#FI\nCODEPAGE NAME=f START=0x8000 END=TOP FILL=0x12345678 // comment
SHAREBANK NAME=s START=0x500 END=0x50F\nSECTION NAME=b RAM=usb\nSTACK SIZE=0x40 RAM=gpr3\n`;

function mutate(random, original) {
  const bytes = [...original];
  const anywhere = () => random.below(bytes.length + 1);
  for (let count = 1 + random.below(3); count > 0; count--) {
    random.pick([
      () => bytes[anywhere()] = random.below(256),
      () => bytes[anywhere()] ^= 1 << random.below(8),
      () => bytes[anywhere()] = bytes[anywhere()],
      () =>
        bytes.splice(
          anywhere(),
          4,
          ...random.pick([[255, 255, 255, 255], [0, 0, 0, 0], [0, 0, 0, 128]]),
        ),
      () => random.below(3) === 0 && bytes.splice(anywhere(), random.below(40)),
      () =>
        random.below(3) === 0 &&
        bytes.splice(anywhere(), 0, ...bytes.slice(anywhere()).slice(0, 30)),
      () => random.below(6) === 0 && bytes.splice(anywhere()),
    ])();
  }
  return Uint8Array.from(bytes);
}

function fuzz(what, sample, use) {
  Deno.test(`a mutated ${what} is read or refused`, () => {
    let refused = 0;
    for (let seed = 0; seed < ROUNDS; seed++) {
      const random = new Random(seed);
      try {
        use(mutate(random, sample(random)));
      } catch (error) {
        if (!(error instanceof InputError)) throw new Error(`seed ${seed}`, { cause: error });
        refused++;
      }
    }
    assert(refused > 0 && refused < ROUNDS, `${refused} refused`);
  });
}

const script = scriptOf(`${SCRIPT}CODEPAGE NAME=high START=0x8000 END=0x1FFFF\nSTACK SIZE=16`);

function useObjects(objects) {
  for (const each of objects) listObject(each), writeObject(each);
  renderSizePage("a", sizeReport(objects));
  const names = objects.flatMap(({ symbols }) => symbols.map(({ name }) => [name, 0]));
  const program = link(objects, { name: "a", script, symbols: new Map(names) }, new Diagnostics());
  renderMap(program, script);
  if (program.linked) formatHex(imageOf(readObject("a", writeObject(program))));
}

fuzz(
  "object",
  (random) => writeObject(randomObject(random)),
  (bytes) => useObjects([readObject("a.o", bytes)]),
);

fuzz(
  "library",
  (random) =>
    writeLibrary(
      times(2, (index) => ({ name: `${index}.o`, data: writeObject(randomObject(random)) })),
    ),
  (bytes) => useObjects(readLibraryObjects("a.lib", bytes)),
);

fuzz(
  "HEX file",
  (random) => stringBytes(formatHex(randomImage(random))),
  (bytes) => listImage(parseHex(decodeSource("a.hex", bytes)), true),
);

fuzz("script", () => stringBytes(FULL_SCRIPT), (bytes) => {
  const diagnostics = new Diagnostics();
  const script = parseScript([decodeSource("a.lkr", bytes)], {}, diagnostics);
  const sections = [
    section("a", "code", 40),
    section("b", "udata", 20),
    section("c", "udata", 300),
  ];
  renderMap(link([object("a.o", sections)], { name: "a", script }, diagnostics), script);
  if (diagnostics.errorCount > 0) throw new InputError("reported");
});

Deno.test("sections cannot multiply the work by sharing one table", () => {
  const lines = times(500, (offset) => ({ offset, path: "a.c", line: offset + 1 }));
  const bytes = writeObject(
    object(
      "a.o",
      times(20, (index) => section(`s${index}`, "code", 500, { lines: index ? [] : lines })),
    ),
  );
  for (let index = 1; index < 20; index++) bytes.copyWithin(38 + 40 * index, 38, 78);
  assertThrows(() => readObject("a.o", bytes), /overlap/);
});
