import { renderMap } from "../../linker/mod.ts";
import { loadDevice, registerObject } from "../../target/devices/mod.ts";
import { assert, assertEquals, assertMatch } from "../support/assert.ts";
import { mustLink, object, referring, SCRIPT, section, symbol, tryLink } from "./support.ts";

const device = await loadDevice("18F4550");
const fixed = (values) => ({ symbols: new Map(Object.entries(values)) });
const code = (words, ...references) =>
  referring(section("c", "code", words, { address: 0x1000 }), ...references);

Deno.test("each relocation replaces its own field and nothing else", () => {
  for (
    const [type, before, value, after] of [
      ["CALL", 0xECFF, 0x12468, 0xEC34],
      ["GOTO", 0xEFFF, 0x12468, 0xEF34],
      ["GOTO2", 0xFFFF, 0x12468, 0xF092],
      ["LOW", 0x0EFF, 0x123456, 0x0E56],
      ["HIGH", 0x0EFF, 0x123456, 0x0E34],
      ["UPPER", 0x0EFF, 0x123456, 0x0E12],
      ["ALL", 0xFFFF, 0x123456, 0x3456],
      ["F", 0x6FFF, 0x234, 0x6F34],
      ["MOVLB", 0x010F, 0x234, 0x0102],
      ["BANKSEL", 0x0000, 0x234, 0x0102],
      ["PAGESEL", 0x1234, 0x800, 0x1234],
      ["FF1", 0xCFFF, 0x234, 0xC234],
      ["FF2", 0xFFFF, 0x234, 0xF234],
      ["LFSR1", 0xEE2F, 0x234, 0xEE22],
      ["LFSR2", 0xF0FF, 0x234, 0xF034],
      ["BRA", 0xD800, 0x802, 0xDC00],
      ["BRA", 0xD000, 0x1800, 0xD3FF],
      ["CONDBRA", 0xE100, 0xF02, 0xE180],
      ["ACCESS", 0x6F00, 0x5F, 0x6E00],
      ["ACCESS", 0x6E00, 0x60, 0x6F00],
      ["ACCESS", 0x6E00, 0xF5F, 0x6F00],
      ["ACCESS", 0x6F00, 0xF60, 0x6E00],
    ]
  ) {
    const objects = [object("a.o", [code([before], [0, type, "x", -2])])];
    assertEquals(mustLink(objects, SCRIPT, fixed({ x: value + 2 })).wordsOf("c"), [after], type);
  }
});

Deno.test("low RAM is addressed as banked if the script declares it so", () => {
  const objects = [object("a.o", [code([0x6E00, 0x6F00], [0, "ACCESS", "x"], [2, "ACCESS", "y"])])];
  const script = SCRIPT.replaceAll("ACCESSBANK", "DATABANK");
  const { wordsOf } = mustLink(objects, script, { device, ...fixed({ x: 0x10, y: 0xF81 }) });
  assertEquals(wordsOf("c"), [0x6F00, 0x6E00]);
});

Deno.test("a byte of a pointer may lie at an odd offset", () => {
  const objects = [object("a.o", [code([0x1111, 0x2222], [1, "LOW", "x"], [2, "HIGH", "x"])])];
  assertEquals(mustLink(objects, SCRIPT, fixed({ x: 0xABCD })).wordsOf("c"), [0xCD11, 0x22AB]);
});

Deno.test("a reference to a section gives its start, size and last byte after joining", () => {
  const types = [
    "LFSR1",
    "LFSR2",
    "SCNSZ_LOW",
    "SCNSZ_HIGH",
    "SCNEND_LFSR1",
    "SCNEND_LFSR2",
    "SCNEND_LOW",
    "SCNEND_HIGH",
  ];
  const user = code(
    [...types, 0].map(() => 0),
    ...types.map((type, index) => [2 * index, type, ".buffer"]),
    [16, "SCNSZ_LOW", "..tmpdata"],
  );
  const objects = [
    object("a.o", [user, section("buffer", "udata", 0x100)]),
    object("b.o", [section("buffer", "udata", 0x23)]),
  ];
  assertEquals(mustLink(objects).wordsOf("c"), [0, 0x60, 0x23, 1, 1, 0x82, 0x82, 1, 0]);
});

Deno.test("a relocation that cannot be honoured is reported at its line", () => {
  const variable = symbol("v", section("v", "udata", 1));
  for (
    const [word, type, value, complaint] of [
      [0xD000, "BRA", 0x1802, /error: .* 2048 bytes away/],
      [0xE000, "CONDBRA", 0xF00, /error: .* 258 bytes away/],
      [0xEF00, "GOTO", 0x101, /error: .* odd address 0x101/],
      [0xF000, "FF2", 0xFF9, /error: MOVFF must not write to PCL/],
      [0xEC00, "CALL", variable, /error: .* is in data memory/],
      [
        0x6E00,
        "F",
        variable,
        /warning: 'v' is at 0x60, but is addressed as if it were in access RAM/,
      ],
    ]
  ) {
    const user = code([word], [0, type, value === variable ? variable : "x"]);
    user.lines.push({ offset: 0, path: "a.asm", line: 9 });
    const { messages } = tryLink(
      [object("a.o", [user, variable.section])],
      SCRIPT,
      fixed({ x: value }),
    );
    assertMatch(messages, complaint);
    assertMatch(messages, /^a.asm:9:/);
  }
});

function withInitialisedData(...references) {
  const data = section("d", "idata", [0x1234, 0]);
  referring(data, [2, "ALL", symbol("self", data, 1)]);
  return [object("a.o", [code([0], ...references), data, section("empty", "idata", 0)])];
}

Deno.test(".cinit lists each idata section and its relocated image", () => {
  const { wordsOf, addressOf } = mustLink(withInitialisedData([0, "ALL", "_cinit"]));
  assertEquals(wordsOf("c"), [addressOf(".cinit")]);
  assertEquals(wordsOf(".cinit"), [1, addressOf("d_i"), 0, 0x60, 0, 4, 0]);
  assertEquals(wordsOf("d_i"), [0x1234, 0x61]);
});

Deno.test("with no use of _cinit there is no table and no image", () => {
  assertEquals(mustLink(withInitialisedData()).program.sections.map(({ name }) => name), [
    "c",
    "d",
  ]);
});

Deno.test("a register's name resolves only what nothing else defines", () => {
  const own = section("own", "udata", 1);
  const objects = [
    object("a.o", [code([0, 0], [0, "ALL", "PORTB"], [2, "ALL", "SPBRG"])]),
    object("b.o", [own], [symbol("SPBRG", own)]),
  ];
  const { wordsOf } = mustLink(objects, SCRIPT, { device, registers: registerObject(device) });
  assertEquals(wordsOf("c"), [0xF81, 0x60]);
});

Deno.test("an undefined symbol names its users and the likely cause", () => {
  const user = code([0, 0, 0, 0], [0, "ALL", "conut"], [2, "ALL", "hidden"], [4, "ALL", "_stack"], [
    6,
    "ALL",
    ".gone",
  ]);
  user.lines.push({ offset: 0, path: "a.c", line: 4 });
  const data = section("d", "udata", 2);
  const { messages } = tryLink([
    object("a.o", [user], [symbol("main", user, 0, { path: "a.c" }), symbol("never_used")]),
    object("b.o", [data], [
      symbol("count", data),
      symbol("hidden", data, 1, { binding: "static" }),
    ]),
  ]);
  const lines = messages.split("\n");
  assertEquals(lines.length, 4);
  assertEquals(
    lines[0],
    "a.c:4:error: undefined symbol 'conut', used by 'main' in a.c | did you mean 'count'?",
  );
  assertMatch(lines[1], /b.o has a 'hidden' that is static/);
  assertMatch(lines[2], /STACK SIZE=/);
  assertMatch(lines[3], /undefined section 'gone'/);
});

Deno.test("a symbol is defined once, unless its definitions are overlaid", () => {
  const pair = (overlay) =>
    ["a.o", "b.o"].map((name) => {
      const data = section("d", "udata", 1, { overlay });
      return object(name, [data], [symbol("x", data)]);
    });
  assertMatch(tryLink(pair(false)).messages, /'x' is defined in a.o and in b.o/);
  mustLink(pair(true));
});

Deno.test("objects must agree on part and mode, and XINST should agree with them", () => {
  const built = (name, attributes) => object(name, [section(name, "code", 2)], [], attributes);
  const for4550 = built("a.o", { processor: device.processor });
  assertMatch(
    tryLink([for4550, built("b.o", { processor: 0x452F })]).messages,
    /^b.o.*PIC18F452, but a.o is for the PIC18F4550/,
  );
  assertMatch(
    tryLink([for4550, built("b.o", { extended: true })]).messages,
    /^b.o.*for extended mode, but a.o/,
  );
  assertEquals(mustLink([built("generic.o"), for4550]).program.processor, device.processor);
  const config = (value) =>
    object("c.o", [section("k", "romdata", [value], { address: 0x300006 })]);
  assertMatch(
    tryLink([for4550, config(0xC5)], SCRIPT, { device }).messages,
    /warning: .* XINST = ON/,
  );
  mustLink([for4550, config(0x85)], SCRIPT, { device });
});

Deno.test("locals find their own storage when objects use one name for it", () => {
  const unit = (name) => {
    const [text, data] = [section(name, "code", 2), section("d", "udata", 4)];
    const locals = [{
      name: "i",
      type: { kind: "float" },
      parameter: false,
      place: { symbol: "frame", offset: 0 },
    }];
    return object(name, [text, data], [
      symbol(name, text, 0, { function: { size: 2, locals } }),
      symbol("frame", data, 0, { binding: "static" }),
    ]);
  };
  const { symbols } = mustLink([unit("f"), unit("g")]).program;
  const named = (name) => symbols.find((symbol) => symbol.name === name);
  assertEquals(["f", "g"].map((name) => named(named(name).function.locals[0].place.symbol).value), [
    0,
    4,
  ]);
});

Deno.test("the map has MPLINK's tables and columns", () => {
  const [text, data] = [code([0, 0]), section("d", "udata", 1)];
  const symbols = [
    symbol("a", data, 0, { binding: "static" }),
    symbol("main", text, 2, { path: "m.c" }),
  ];
  const { program, script } = mustLink([object("a.o", [data, text], symbols)]);
  const map = renderMap(program, script);
  for (
    const expected of [
      "                        c       code   0x001000    program   0x000004\n" +
      "                        d      udata   0x000060       data   0x000001\n",
      "                            0x001000    0x001003\n" +
      "              4 out of 32782 program addresses used, program memory utilization is 0%\n",
      "                     main   0x001002    program     extern m.c\n" +
      "                        a   0x000060       data     static\n",
    ]
  ) assert(map.includes(expected), `${expected} is not in\n${map}`);
});
