import { assert, assertEquals } from "../support/assert.ts";
import { moduleOf } from "./translate.ts";

function sectionsOf({ variables, functions }) {
  return Object.fromEntries(
    [...variables.values(), ...functions.values()]
      .map(({ name, sourceName, section }) => [sourceName ?? name, section.name]),
  );
}

Deno.test("each kind of definition has its default section", () => {
  const module = moduleOf(`char u; char i = 0; rom char r; const char k = 1;
    const rom char *f(void) { static char s; return "text"; }`);
  assertEquals(sectionsOf(module), {
    u: ".udata_main.o",
    i: ".idata_main.o",
    r: ".romdata_main.o",
    k: ".idata_main.o",
    s: ".udata_main.o",
    __string_0: ".stringtable",
    f: ".code_main.o",
  });
  assertEquals(module.variables.get("u").initial, undefined);
});

Deno.test("a section pragma holds for its own kind until the next", () => {
  const module = moduleOf(`#define BASE 0x400
    #pragma udata usb = BASE + 0x10
    char a; char b = 1;
    #pragma udata
    char c;
    #pragma udata usb
    char d;
    #pragma idata overlay access fast
    near char e = 1;
    #pragma romdata eeprom=0xF00000
    rom char g = 1;
    #pragma code overlay vector=8
    void f(void) {
    #pragma code
    }
    void h(void) {}`);
  const { variables, functions } = module;
  assertEquals([...variables.keys()], ["a", "b", "c", "d", "e", "g"]);
  assertEquals(
    Object.values(sectionsOf(module)),
    ["usb", ".idata_main.o", ".udata_main.o", "usb", "fast", "eeprom", "vector", ".code_main.o"],
  );
  const plain = { access: false, overlay: false, named: true };
  assertEquals(variables.get("d").section, {
    ...plain,
    name: "usb",
    kind: "udata",
    address: 0x410,
  });
  assertEquals(
    variables.get("e").section,
    { name: "fast", kind: "idata", access: true, overlay: true, named: true },
  );
  assertEquals(
    functions.get("f").section,
    { ...plain, name: "vector", kind: "code", address: 8, overlay: true },
  );
  assertEquals([...variables.values()].filter(({ near }) => near).map(({ name }) => name), ["e"]);
});

Deno.test("near and -Oa put data in the access bank", () => {
  const source = "char plain; near char fast; far char slow;";
  const access = (options) =>
    [...moduleOf(source, options).variables.values()].map(({ section }) => section.access);
  assertEquals(access({}), [false, true, false]);
  assertEquals(access({ nearData: true }), [true, true, false]);
});

Deno.test("interrupt pragmas carry priority, temporaries and lists", () => {
  const { functions, externals } = moduleOf(`long total; void low(void) {}
    #pragma interruptlow low own save=total, section("mine"), PORTB nosave=TBLPTR, __RETVAL0
    #pragma interrupt high nosave=section(".tmpdata")
    void high(void) {}`);
  assertEquals(functions.get("low").interrupt, {
    priority: "low",
    tmpSection: "own",
    save: [{ symbol: "total", size: 4 }, { section: "mine" }, { symbol: "PORTB", size: 1 }],
    nosave: ["TBLPTR", "MATH_DATA"],
  });
  assertEquals(
    functions.get("high").interrupt,
    { priority: "high", tmpSection: "high_tmp", save: [], nosave: [".tmpdata"] },
  );
  assert(externals.has("PORTB"));
});

Deno.test("tmpdata applies to the functions that follow it", () => {
  const { functions } = moduleOf(`#pragma tmpdata mine
    void f(void) {}
    #pragma tmpdata
    void g(void) {}`);
  assertEquals([...functions.values()].map(({ tmpSection }) => tmpSection), ["mine", undefined]);
});

Deno.test("varlocate may come before the declaration", () => {
  const { externals } = moduleOf(`#pragma varlocate 3 a, b
    #pragma varlocate "usb" c
    extern char a, b, c; char f(void) { return a + b + c; }`);
  assertEquals([...externals.values()].map(({ bank }) => bank), [3, 3, "usb"]);
});

Deno.test("config makes one absolute byte for each that it touches", () => {
  const { variables } = moduleOf(`#pragma config WDT = OFF, WDTPS = 128
    #pragma config FOSC = HS`);
  assertEquals(
    [...variables.values()].map((
      { section, initial },
    ) => [section.name, section.address, ...initial.bytes]),
    [[".config_300003_main.o", 0x300003, 0x0E], [".config_300001_main.o", 0x300001, 0x0C]],
  );
});
