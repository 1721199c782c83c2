import { assert, assertEquals, assertMatch } from "../support/assert.ts";
import { tryAssembling } from "./support.ts";

const assembleLines = (lines, options) =>
  tryAssembling(`${lines.join("\n")}\n  end\n`, { processor: "18f4550", ...options });
const summary = ({ diagnostics }) => diagnostics.map(({ code, location }) => [code, location.line]);

const OBJECT = { mode: "relocatable" };
const EXTENDED = { extended: true };
const doubling = Array.from({ length: 40 }, (_, n) => `#define d${n + 1}_ d${n}_ d${n}_`);

/** A number, the line that it is reported at, the source, and options. */
const CASES = [
  [101, 1, ['  error "stop"']],
  [102, 1, ["  res 0x7FFFFFF0"]],
  [105, 1, ['  include "absent.inc"']],
  [107, 1, ["  movlw b'102'"]],
  [108, 1, ["  movlw 1 ` 2"]],
  [109, 1, ["  movlw (1"]],
  [110, 1, ["  movlw 1)"]],
  [111, 1, ["  movlw 1 + * 2"]],
  [112, 1, ["  movlw 1 2"]],
  [113, 1, ["  goto nowhere"]],
  [113, 1, ["  global nowhere"], OBJECT],
  [114, 1, ["  movlw 1 / 0"]],
  [115, 2, ["x equ 1", "x equ 2"]],
  [116, 2, ["x nop", "x nop"]],
  [116, 2, ["  res 2 + x", "x nop"]],
  [118, 3, ["  org 0", "  goto 0", "  org 2", "  nop"]],
  [121, 1, ["9lives nop"]],
  [122, 1, ["  movlx 1"]],
  [122, 1, ["  pushl 1"]],
  [123, 1, ["  local x"]],
  [124, 1, ['  movlw "ab"']],
  [125, 1, ["  endif"]],
  [126, 1, ["  bz 0x200"]],
  [126, 1, ["  lfsr 3, 0"]],
  [127, 1, ["  movlw 1, 2"]],
  [128, 1, ["  bsf 1"]],
  [129, 1, ["  tblrd"]],
  [130, 2, ["  list p=18f452", "  processor 18f4550"], { processor: undefined }],
  [131, 1, ["  nop", "  nop"], { processor: undefined }],
  [132, 1, ["  list p=16f84", "  nop"], { processor: undefined }],
  [135, 1, ["  macro", "  endm"]],
  [136, 3, ["m macro", "  endm", "m macro", "  endm"]],
  [137, 2, ["m macro", "  m", "  endm", "  m"]],
  [138, 1, ["  include self"], { files: { self: "  include self\n" } }],
  [140, 1, ["  while 1", "  endw"]],
  [142, 257, Array(300).fill("  if 1")],
  [143, 1, ["  endw"]],
  [144, 1, ["  endc"]],
  [145, 1, ["  endm"]],
  [146, 1, ["  exitm"]],
  [148, 41, [...doubling, "  db d40_"]],
  [149, 1, ["  udata"]],
  [150, 1, ["early"], OBJECT],
  [151, 2, ["  code", "x movlw x * 2"], OBJECT],
  [151, 1, [`  dw ${"(".repeat(5000)}`]],
  [152, 2, ["  udata", "  nop"], OBJECT],
  [154, 2, ["s code", "s udata"], OBJECT],
  [155, 2, ["s udata_ovr 0x100", "s udata_ovr 0x200"], OBJECT],
  [157, 1, ["  org 1"]],
  [158, 2, ["  code", "  res 1"], OBJECT],
  [159, 1, ["  fill 0, 3"]],
  [161, 1, ["  res -2"]],
  [165, 1, ["  list pe=18f452"], { processor: undefined }],
  [167, 1, ["  clrf [1"], EXTENDED],
  [168, 1, ["  movsf 1, 2"], EXTENDED],
  [169, 1, ["  clrf [1], 1"], EXTENDED],
  [172, 1, ["  movff 0, 0xFF9"]],
  [176, 1, ["  config WDT = MAYBE"]],
  [177, 2, ["  config WDT = ON", "  __config 0x300000, 0"]],
  [201, 1, ["  movlw FF"]],
  [202, 1, ["  movlw 0x100"]],
  [203, 1, ["nop"]],
  [205, 1, ["org 0"]],
  [206, 3, ["m macro", "  endm", "m"]],
  [207, 1, ["  retrun"]],
  [209, 1, ['  db "open']],
  [210, 1, ["  db 1,"]],
  [211, 1, ["  nop 1"]],
  [212, 1, ["  if 1"]],
  [215, 1, ["  list p=18f452"]],
  [218, 1, ["  radix binary"]],
  [219, 2, ["#include p18f4550.inc", "  clrf 0x900"]],
  [220, 1, ["  org 0x8000", "  nop"]],
  [222, 1, ["  errorlevel -113"]],
  [226, 1, ["  goto 1"]],
  [228, 2, ["  __badrom 0x10-0x1F", "  org 0x12", "  nop"]],
  [301, 1, ['  messg "note"']],
  [303, 1, ["  dw 0x12345"]],
  [312, 1, ["  pagesel 0"]],
  [313, 1, ["  cblock", "  endc"]],
];

Deno.test("each fault is reported once, under MPASM's number, at its line", async () => {
  for (const [code, line, lines, options] of CASES) {
    const result = await assembleLines(lines, options);
    assertEquals(summary(result), [[code, line]], `${code}: got ${summary(result).join(" ")}`);
    assertEquals(result.object === undefined, code < 200);
  }
});

Deno.test("assembly goes on after an error, and later addresses stay right", async () => {
  const lines = ["  goto nowhere", "  movlw 1 +", "  db 1, ), 3", "here", '  messg "#v(here)"'];
  const result = await assembleLines(lines);
  assertEquals(summary(result), [[113, 1], [128, 2], [111, 3], [301, 5]]);
  assertEquals(result.diagnostics[3].text, "10");
});

Deno.test("a fault has a column, the nearest name and the macro's caller", async () => {
  const lines = ["counter equ 1", "m macro", "  clrf conuter", "  endm", "  m"];
  const [{ location, hint }] = (await assembleLines(lines)).diagnostics;
  assertEquals([location.line, location.column], [3, 8]);
  assertEquals(hint, "did you mean 'counter'?; in the macro called at test.asm:5");
});

Deno.test("errorlevel hides by level and by number", async () => {
  const noisy = "  dw 0x10000, FF";
  const lines = [noisy, "  errorlevel 1", noisy, "  errorlevel -201, +303", noisy];
  assertEquals(summary(await assembleLines(lines)), [[303, 1], [201, 1], [201, 3], [303, 5]]);
});

Deno.test("a source without 'end' is refused", async () => {
  assertEquals(summary(await tryAssembling("  list p=18f452\n  nop\n")), [[129, 2]]);
});

Deno.test("a flood of errors is cut short", async () => {
  const { diagnostics } = await assembleLines([
    "i = 0",
    "  while i < .600",
    "  )",
    "i++",
    "  endw",
  ]);
  assert(diagnostics.length < 510);
  assertMatch(diagnostics.at(-1).text, /first 500 of 600 errors/);
});

Deno.test("macros that multiply meet a limit, which the message names", async () => {
  const lines = ["m0 macro", ...Array(200).fill(""), "  endm"];
  for (let n = 1; n < 40; n++) lines.push(`m${n} macro`, `  m${n - 1}`, `  m${n - 1}`, "  endm");
  const { diagnostics } = await assembleLines([...lines, "  m39"]);
  assertMatch(diagnostics[0].text, /limit of 1000000 lines/);
});
