/** Seeded objects that use everything COFF can hold. */

import { RELOCATION_TYPES } from "../../target/object.ts";
import { section, symbol } from "./support.ts";

const PATHS = ["main.c", "C:\\Meus Códigos\\usb.c", "../lib/a_rather_long_header_name.h"];

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

function randomName(random, unique) {
  return `${random.pick(["x", "seven", "eight_", "_a_name_of_some_length", "größe"])}${unique}`;
}

function randomType(random, records, depth = 0) {
  const inner = () => randomType(random, records, depth + 1);
  return random.pick([
    () => ({ kind: "integer", size: 1 + random.below(4), signed: random.below(2) === 0 }),
    () => ({ kind: "float" }),
    () => random.pick(records),
    ...depth > 3 ? [] : [
      () => ({ kind: "array", length: random.below(9), element: inner() }),
      () => ({ kind: "pointer", space: "ram", size: 2, target: inner() }),
      () => ({ kind: "pointer", space: "rom", size: 2 + random.below(2), target: inner() }),
      () => ({
        kind: "pointer",
        space: "rom",
        size: 2,
        target: { kind: "function", result: { kind: "void" } },
      }),
    ],
  ])();
}

function randomRecords(random) {
  const records = times(3, (index) => ({
    kind: random.pick(["struct", "union"]),
    size: random.below(300),
    members: [],
    ...index > 0 && { tag: `tag${index}` },
  }));
  for (const record of records) {
    record.members = times(random.below(4), (index) => ({
      name: randomName(random, index),
      offset: random.below(200),
      ...random.below(3) > 0 ? { type: randomType(random, records) } : {
        type: { kind: "integer", size: 1, signed: false },
        bits: { shift: random.below(8), width: 1 + random.below(8) },
      },
    }));
  }
  return records;
}

function randomSection(random, index) {
  const kind = index === 0 ? "code" : random.pick(["code", "romdata", "udata", "idata"]);
  const size = 16 + 2 * random.below(20);
  return section(randomName(random, index), kind, size, {
    ...kind !== "udata" && { data: random.bytes(size) },
    ...random.below(3) === 0 && { address: 2 * random.below(0x8000) },
    access: kind.endsWith("data") && kind !== "romdata" && random.below(3) === 0,
    overlay: random.below(4) === 0,
    lines: kind !== "code" ? [] : times(random.below(6), (at) => ({
      offset: 2 * at,
      path: random.pick(PATHS),
      line: 1 + at + 10 * random.below(6000),
    })),
  });
}

function randomFunction(random, records, code, holder) {
  const locals = times(random.below(5), (index) => ({
    name: randomName(random, index),
    type: randomType(random, records),
    parameter: index < 2,
    place: random.below(2) === 0
      ? { frameOffset: random.below(200) - 100 }
      : { symbol: holder.name, offset: random.below(100) },
    ...index > 2 && { scope: { firstLine: 5, lastLine: 5 + random.below(50) } },
  }));
  return symbol("handler", code, 2 * random.below(4), {
    path: random.pick(PATHS),
    type: { kind: "function", result: random.pick([{ kind: "void" }, ...records]) },
    function: {
      size: 2 + 2 * random.below(4),
      locals,
      ...random.below(2) === 0 && { interrupt: random.pick(["high", "low"]) },
    },
  });
}

export function randomObject(random) {
  const records = randomRecords(random);
  const sections = times(1 + random.below(5), (index) => randomSection(random, index));
  const symbols = times(1 + random.below(8), (index) => {
    const home = index === 0
      ? sections.at(-1)
      : random.pick([...sections, "absolute", "undefined"]);
    return symbol(randomName(random, index), home, home === "undefined" ? 0 : random.below(16), {
      ...home !== "undefined" && { binding: random.pick(["external", "static", "label"]) },
      ...home !== "undefined" && random.below(3) > 0 && { path: random.pick(PATHS) },
      ...random.below(2) === 0 && { type: randomType(random, records) },
    });
  });
  symbols.splice(
    random.below(symbols.length),
    0,
    randomFunction(random, records, sections[0], symbols[0]),
  );
  for (const each of sections.filter(({ kind }) => kind !== "udata")) {
    each.relocations = times(random.below(6), () => ({
      offset: random.below(each.size - 1),
      type: random.pick(Object.keys(RELOCATION_TYPES)),
      symbol: random.pick(symbols),
      addend: random.below(0x10000) - 0x8000,
    }));
  }
  return {
    name: "random.o",
    extended: random.below(2) === 0,
    linked: false,
    sections,
    symbols,
    ...random.below(2) === 0 && { processor: 0x4550 },
    ...random.below(2) === 0 && { ir: random.bytes(random.below(100)) },
  };
}

/** Segments in every part of the address space, some touching and some across 64 KB boundaries. */
export function randomImage(random) {
  let end = 0;
  return times(random.below(12), () => {
    const address = random.pick([
      end,
      end + random.below(40),
      (end | 0xFFFF) + 0x10000 - random.below(20),
      end + 0x100000,
    ]);
    const data = random.bytes(1 + random.below(70));
    end = address + data.length;
    return { address, data };
  });
}
