import { Diagnostics } from "../../base/diagnostics.ts";
import { parseCommandLine, splitWords } from "../../driver/command_line.ts";
import { MemoryFileSystem } from "../../driver/file_system.ts";
import { compileSettings, MCC18_OPTIONS } from "../../driver/mcc18_options.ts";
import { assertEquals, assertRejects, assertThrows } from "../support/assert.ts";

const files = new MemoryFileSystem({
  "/opt/src/main.c": "",
  "/i/trap.c": "",
  "flags.txt": '\uFEFF-p 18F452\r\n"my file.c" @more.txt',
  "more.txt": '-I"C:\\My Code\\" -k',
  "loop.txt": "@loop.txt",
});

const parse = (text) => parseCommandLine(splitWords(text), MCC18_OPTIONS, files);
const settingsOf = (text, diagnostics = new Diagnostics()) =>
  compileSettings(parse(text), diagnostics);

Deno.test("a value may be joined, follow = or be the next word, after / or -, in any case", async () => {
  for (const text of ["-p18F2553", "-p=18f2553", "-p PIC18F2553", "/P18f2553", "/p p18f2553"]) {
    assertEquals((await settingsOf(text)).options.device.name, "18F2553", text);
  }
  for (const text of ["-Ia", "-I a", "-I=a", "/ia", '/i"a"', '/i "a"', "-i a", "-I=a;"]) {
    assertEquals((await settingsOf(text)).includeFolders, ["a"], text);
  }
  for (const text of ["-fo x.o", "-fo=x.o", '-FO="x.o"', "/fox.o"]) {
    assertEquals(parse(text).get("object"), "x.o");
  }
  assertEquals((await settingsOf("-Ia;b /i c")).includeFolders, ["a", "b", "c"]);
});

Deno.test("quotes that a shell left around a whole name are dropped", () => {
  const line = parseCommandLine(['"a.c"', '-fo"b.o"', '-DS="x"'], MCC18_OPTIONS, files);
  assertEquals([line.operands, line.get("object"), line.get("define")], [["a.c"], "b.o", 'S="x"']);
});

Deno.test("an absolute path is told from an option that starts with a slash", () => {
  const line = parse(
    "/opt/src/main.c /opt/src/missing.c /i/usr/include /i /opt/src /i/trap.c /nowhere/x.c",
  );
  assertEquals(line.operands, [
    "/opt/src/main.c",
    "/opt/src/missing.c",
    "/i/trap.c",
    "/nowhere/x.c",
  ]);
  assertEquals(line.all("include"), ["/usr/include", "/opt/src"]);
  assertEquals(parse("-- -k").operands, ["-k"]);
});

Deno.test("@FILE stands for the words in the file", () => {
  const line = parse("@flags.txt");
  assertEquals([line.get("part"), line.operands, line.get("include"), line.has("unsignedChar")], [
    "18F452",
    ["my file.c"],
    "C:\\My Code\\",
    true,
  ]);
  assertThrows(() => parse("@loop.txt"), /limit of 8 levels/);
  assertThrows(() => parse("@none.txt"), /does not exist/);
});

Deno.test("words are split as Windows splits them", () => {
  assertEquals(splitWords('-DV=\\"1.0\\" "-DN=\\"a b\\"" a\\b ""'), [
    '-DV="1.0"',
    '-DN="a b"',
    "a\\b",
    "",
  ]);
});

Deno.test("each of mcc18's options sets what it should", async () => {
  for (
    const [text, key, expected] of [
      ["-p=18cxx", "device", undefined],
      ["--extended", "extended", true],
      ["--extended --no-extended", "extended", false],
      ["-mL", "largeModel", true],
      ["-ml -mS", "largeModel", false],
      ["-k", "unsignedChar", true],
      ["-Oi", "promoteIntegers", true],
      ["-oi+", "promoteIntegers", true],
      ["-Oi -Oi-", "promoteIntegers", false],
      ["--iso", "promoteIntegers", true],
      ["-scs", "localStorage", "static"],
      ["-sco", "localStorage", "overlay"],
      ["-sco -sca", "localStorage", "auto"],
      ["-scs -sa", "localStorage", "static"],
      ["-Ol+", "localStorage", "static"],
      ["-Ol-", "localStorage", "auto"],
      ["-Oa+", "nearData", true],
      ["-oa-", "nearData", false],
      ["-Ls", "largeStack", true],
      ["-pa=8", "outlinePasses", 8],
      ["--opt=speed", "goal", "speed"],
      ["-O-", "unoptimized", true],
      ["-o-", "unoptimized", true],
      ["-O- -Od+", "unoptimized", false],
      ["-O- -O", "disabled", []],
      ["-Opa- -Op- -Opa", "disabled", ["propagateCopies"]],
      ["-Om- -Ob- -On- -Ow- -Os-", "disabled", [
        "mergeStrings",
        "branches",
        "banking",
        "trackW",
        "straighten",
      ]],
      ["-Ot- -Ou- -Or- -Od- -Opa-", "disabled", [
        "mergeTails",
        "unreachableCode",
        "redundantStores",
        "deadCode",
        "outline",
      ]],
      ["--no-whole-program", "wholeProgram", false],
      ["-w3 -nw=2066 -nw 2058", "verbosity", { level: 3, suppressed: [2066, 2058] }],
      ["-DA /DB=x=y -D C= -UA", "macros", [["A", "1"], ["B", "x=y"], ["C", ""], ["A", undefined]]],
    ]
  ) {
    const settings = await settingsOf(text);
    assertEquals(
      { ...settings, ...settings.options, ...settings.options.code }[key],
      expected,
      text,
    );
  }
});

Deno.test("extended mode ignores the storage options, with C18's warnings", async () => {
  const diagnostics = new Diagnostics();
  const { options } = await settingsOf("--extended -sca -scs -sco -Ol -Oa -Oa- -sa", diagnostics);
  assertEquals(diagnostics.all.map(({ code }) => code), [2027, 2026, 2025, 2028, 2029]);
  assertEquals([options.localStorage, options.nearData], ["auto", false]);
});

Deno.test("a bad command line says what is wrong", async () => {
  assertThrows(
    () => parse("--extnded"),
    ({ diagnostic }) => diagnostic.hint.includes("--extended"),
  );
  assertThrows(() => parse("-p"), /needs a value/);
  await assertRejects(settingsOf("-w7"), /from 1 to 3/);
  await assertRejects(settingsOf("--opt=fast"), /one of size, speed, debug/);
  await assertRejects(settingsOf("-p18F452 --extended"), /no extended instruction set/);
  await assertRejects(settingsOf("-p18F4555"), /unknown part/);
});
