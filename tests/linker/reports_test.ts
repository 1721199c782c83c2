import { renderSizePage, sizeReport } from "../../linker/size/mod.ts";
import { treemap } from "../../linker/size/treemap.ts";
import { loadDevice } from "../../target/devices/mod.ts";
import { listImage, listObject } from "../../target/listing.ts";
import { assert, assertEquals } from "../support/assert.ts";
import { Random } from "../support/random.ts";
import { randomObject, times } from "./random_objects.ts";
import { object, referring, section, symbol } from "./support.ts";

const device = await loadDevice("18F4550");
const total = (list, field) => list.reduce((sum, each) => sum + each[field], 0);
const texts = (listing) =>
  listing.split("\n").filter((row) => /^[\dA-F]{6} /.test(row)).map((row) =>
    row.slice(19).replace(/ +/g, " ")
  );

Deno.test("a banked operand is named only while the bank is known", () => {
  const code = section("c", "code", [0x0101, 0x2B01, 0xE000, 0x2B01, 0xB0D8, 0x0101, 0x2B01], {
    address: 0,
  });
  const data = section("d", "udata", 2, { address: 0x100 });
  const count = symbol("count", data, 0, { type: { kind: "integer", size: 2, signed: true } });
  assertEquals(texts(listObject(object("a", [code, data], [count]), { device })), [
    "MOVLB 0x01",
    "INCF count+1, F, BANKED",
    "BZ 0x0006",
    "INCF 0x01, F, BANKED",
    "BTFSC STATUS, C, ACCESS",
    "MOVLB 0x01",
    "INCF 0x01, F, BANKED",
    "count",
  ]);
});

Deno.test("an object's listing shows what its relocations will fill in", () => {
  const code = referring(section("c", "code", [0x0E00, 0xC000, 0xF000]), [0, "HIGH", "t", 3], [
    2,
    "FF1",
    "a",
  ], [4, "FF2", "b", -1]);
  assertEquals(texts(listObject(object("a.o", [code]))), ["MOVLW high(t+3)", "MOVFF a, b-1"]);
});

Deno.test("an image's listing marks erased flash, stray words and configuration", () => {
  const { data } = section("", "code", [0xEF00, 0x0000, 0xFFFF, 0xFFFF, 0xFFFF, 0xFFFF]);
  const image = [{ address: 0, data }, { address: 0x300001, data: Uint8Array.of(7) }];
  assertEquals(texts(listImage(image, false, { device })), [
    "DW 0xEF00",
    "NOP",
    "; erased up to 0x00000B",
    "DB 0x07 ; CONFIG1H",
  ]);
});

Deno.test("a size report gives every byte to exactly one item and one file", () => {
  for (let seed = 0; seed < 100; seed++) {
    const sample = randomObject(new Random(seed));
    const { flash, ram, items, files } = sizeReport([sample]);
    assertEquals(
      [flash + ram, total(items, "size")],
      times(2, () => total(sample.sections, "size")),
    );
    assertEquals([total(files, "flash"), total(files, "ram")], [flash, ram]);
  }
});

Deno.test("a treemap's tiles are in proportion, inside the area and apart", () => {
  const random = new Random(1);
  const sizes = times(60, () => 1 + random.below(500)).sort((a, b) => b - a);
  const tiles = treemap(sizes, { x: 0, y: 0, width: 200, height: 100 });
  const scale = 20_000 / sizes.reduce((sum, size) => sum + size);
  const SLACK = 1e-6;
  const apart = (a, b) => a.x + a.width < b.x + SLACK || a.y + a.height < b.y + SLACK;
  tiles.forEach((tile, index) => {
    assert(Math.abs(tile.width * tile.height - sizes[index] * scale) < SLACK);
    assert(tile.x + tile.width < 200 + SLACK && tile.y + tile.height < 100 + SLACK);
    assert(tiles.slice(index + 1).every((other) => apart(tile, other) || apart(other, tile)));
  });
});

Deno.test("names stay text in the page, which loads nothing", () => {
  const name = `"'><img src=x>&amp;`;
  const sections = [
    section(name, "code", 4, { address: 0 }),
    section(name, "udata", 300, { address: 0x80 }),
  ];
  const program = object(
    name,
    sections,
    sections.map((each) => symbol(name, each, 2, { path: name })),
  );
  const page = renderSizePage(name, sizeReport([program]), device);
  assert(!/<img|<script|<link|url\(|&amp;/.test(page));
  assert(page.includes("&#34;&#39;&#62;&#60;img src=x&#62;&#38;amp;"));
});
