import { Diagnostics } from "../../base/diagnostics.ts";
import { parseScript, reserve } from "../../linker/mod.ts";
import { assertEquals, assertMatch, assertThrows } from "../support/assert.ts";
import { SCRIPT, scriptOf } from "./support.ts";

const spans = ({ regions }) => regions.map(({ name, start, end }) => [name, start, end]);

Deno.test("numbers are hexadecimal, decimal, dotted, or carry the prefix twice", () => {
  const script = scriptOf(
    "codepage name = a start=.16 End=0x0x829 // note\nCODEPAGE END=4095 NAME=b START=0XA00",
  );
  assertEquals(spans(script), [["a", 16, 0x82A], ["b", 0xA00, 4096]]);
});

Deno.test("conditionals nest, and a macro may be computed from one that only debug builds define", () => {
  const text =
    `#DEFINE _END _START - 1\n#IFDEF _C\n#IFDEF _START\nCODEPAGE NAME=debug START=0 END=_END
    #ELSE\nCODEPAGE NAME=release START=0 END=9\n#FI\n#ELSE\nnot read\n#FI`;
  const withMacros = (macros) => spans(scriptOf(text, { macros: new Map(Object.entries(macros)) }));
  assertEquals(withMacros({ _C: 0 }), [["release", 0, 10]]);
  assertEquals(withMacros({ _C: 0, _START: 0x100 }), [["debug", 0, 0x100]]);
});

Deno.test("what follows a second #ELSE is skipped, with a warning", () => {
  const text = "#IFDEF A\nFILES a.o\n#ELSE\nFILES b.o\n#ELSE\nFILES c.o\n#FI";
  const diagnostics = new Diagnostics();
  const { files } = parseScript([{ path: "a.lkr", text }], {}, diagnostics);
  assertEquals(files.map(({ name }) => name), ["b.o"]);
  assertEquals(diagnostics.all.map(({ severity }) => severity), ["warning"]);
});

Deno.test("paths and files keep their spelling, and INCLUDE is given LKRPATH", () => {
  const include = (name, folders) => ({ path: name, text: `FILES ${folders.join("+")}` });
  const script = scriptOf(
    'LIBPATH .;"C:\\my libs"\nLKRPATH x;y\nFILES a.o "b c.lib"\nINCLUDE i.lkr',
    { include },
  );
  assertEquals(script.libraryPath, [".", "C:\\my libs"]);
  assertEquals(script.files.map(({ name }) => name), ["a.o", "b c.lib", "x+y"]);
});

Deno.test("only the first of a SHAREBANK's addresses takes sections", () => {
  const { regions } = scriptOf(
    "SHAREBANK NAME=s START=0x70 END=0x7F\nSHAREBANK NAME=s START=0xF0 END=0xFF",
  );
  assertEquals(regions.map((region) => region.protected), [false, true]);
});

Deno.test("each mistake is reported at its line, and reading goes on", () => {
  const mistakes = {
    "DATABNK NAME=x": /unknown directive .* did you mean 'DATABANK'/,
    "DATABANK NAME=x START=0x500": /END= is missing/,
    "DATABANK NAME=x START=5FF END=0x600": /'5FF' is neither a number nor a defined macro/,
    "DATABANK NAME=x START=0x600 END=0x500": /ends before it starts/,
    "DATABANK NAME=x START=0x3F0 END=0x3FF": /overlaps 'gpr3' of line 8/,
    "DATABANK NAME=gpr1 START=0x500 END=0x5FF": /already declared/,
    "DATABANK NAME=x START=0x500 END=0x5FF PROTECTD": /did you mean 'PROTECTED'/,
    "CODEPAGE NAME=x START=0x8000 END=0x1000000": /END must be from 0 to 0xFFFFFF/,
    "CODEPAGE NAME=x START=0x8000 END=0x80FF FILL=0x123456": /whole number of 16-bit words/,
    "SECTION NAME=s RAM=ubs": /not been declared did you mean 'usb'/,
    "SECTION NAME=s ROM=gpr1": /not program memory/,
    "STACK SIZE=1": /already given/,
    "#DEFINE A 1 / 0": /division by zero/,
    "#ENDIF": /ends with #FI/,
    "#ELSE": /no #IFDEF/,
    "INCLUDE gone.lkr": /cannot find the script 'gone.lkr'/,
    "#IFDEF A": /no #FI/,
  };
  const start = `${SCRIPT}STACK SIZE=2\n`;
  const diagnostics = new Diagnostics();
  parseScript([{ path: "a.lkr", text: start + Object.keys(mistakes).join("\n") }], {}, diagnostics);
  Object.values(mistakes).forEach((complaint, index) => {
    const { text, hint, location } = diagnostics.all[index];
    assertMatch(`${text} ${hint}`, complaint);
    assertEquals(location.line, start.split("\n").length + index);
  });
});

Deno.test("ERROR, a cycle of includes and the limits stop the reading", () => {
  let count = 0;
  assertThrows(() => scriptOf("ERROR wrong part"), /wrong part/);
  assertThrows(
    () => scriptOf("INCLUDE a.lkr", { include: (path) => ({ path, text: "" }) }),
    /read twice/,
  );
  const endless = () => ({ path: `${count++}`, text: "INCLUDE next" });
  assertThrows(() => scriptOf("INCLUDE next", { include: endless }), /32 nested includes/);
  assertThrows(() => scriptOf("\n".repeat(20_000)), /10000 lines/);
  assertThrows(() => scriptOf(`FILES ${"a ".repeat(5000)}`), /4096 characters/);
});

Deno.test("a reserved range is cut out of its region, and moves a stack that no longer fits", () => {
  const script = reserve(scriptOf(`${SCRIPT}STACK SIZE=0x100 RAM=gpr3`), "data", {
    start: 0x3F4,
    end: 0x400,
  });
  const top = script.regions.filter(({ name }) => name.startsWith("gpr3"));
  assertEquals(top.map((region) => [region.end, region.protected]), [[0x3F4, false], [
    0x400,
    true,
  ]]);
  assertEquals(script.stack.region, undefined);
});
