/** The checks that hardware cannot give, on assembly programs. */

import { assertEquals, assertMatch } from "../support/assert.ts";
import { simulated, warningsOf } from "./support.ts";

Deno.test("each fault gives one warning of its kind", async () => {
  const cases = [
    ["rcall $", "return-stack", /overflow.*resets/],
    ["config STVREN=OFF, WDT=OFF | rcall $", "return-stack", /overflow: all 31 levels are in use$/],
    ["return", "return-stack", /underflow/],
    ["lfsr 0, 0x800 | clrf INDF0 | bra $ - 2", "absent-memory", /write to 0x800.*18F4550/],
    ["load TBLPTRH, 0x90 | tblrd* | bra $", "absent-memory", /table read of 0x9000/],
    ["goto 0x9000", "absent-memory", /running into 0x9000/],
    ["nop", "erased-flash", /erased flash at 0x0002/],
    ["dw 0xE800 | bra $", "bad-instruction", /outside extended mode/],
    ["config WDT=ON, WDTPS=1 | bra $", "watchdog", /timed out/],
  ];
  for (const [text, kind, pattern] of cases) {
    const simulator = await simulated(text, { part: "18F4550" });
    simulator.run({ maxCycles: 10_000 });
    assertEquals(simulator.warnings.map(({ kind }) => kind), [kind], text);
    assertMatch(simulator.warnings[0].text, pattern);
  }
});

Deno.test("a warning stops the run only if asked to", async () => {
  const text = "movff 0x800, 0 | exit";
  for (const [stopOnWarning, reason] of [[false, "exit"], [true, "warning"]]) {
    const simulator = await simulated(text, { part: "18F4550", stopOnWarning });
    assertEquals(simulator.run().reason, reason);
  }
});

async function complaints(text) {
  const simulator = await simulated(`${text} | movlw 0 | exit`, { checks: true });
  assertEquals(simulator.run().reason, "exit");
  return warningsOf(simulator).map((text) => text.replace(/, which was never written$/, ""));
}

Deno.test("moving bytes that were never written is no fault", async () => {
  const harmless = [
    "movff 0x10, 0x11 | movf 0x11, w | movwf 0x12",
    "lfsr 1, 0x100 | movf POSTINC1, f | movf POSTDEC1, f",
    "bsf 0x10, 2 | bcf 0x10, 3 | btfss 0x10, 2 | nop | btfss 0x10, 3 | nop",
    "movf 0x10, w | andlw 0xF0 | iorlw 5 | movwf 0x10 | swapf 0x10, w | andlw 0xF0 | bz $ + 2",
    "movf 0x10, w | xorlw 5 | andlw 0xF0 | iorlw 1 | tstfsz WREG | nop",
    "movf 0x10, w | bcf STATUS, C | subwfb WREG, w | movwf LATB",
    "movff 0x10, FSR0L | movff FSR0L, 0x11 | lfsr 0, 0 | clrf INDF0",
    "call $ + 6, FAST | bra $ + 6 | movf 0x10, w | return FAST | movwf LATB | bz $ + 2",
  ];
  for (const text of harmless) assertEquals(await complaints(text), [], text);
});

Deno.test("acting on them is, and the warning names where they came from", async () => {
  const cases = {
    "movff 0x10, 0x11 | tstfsz 0x11 | nop": "a branch",
    "movlw 1 | addwf 0x10, w | movwf 0x11 | movf 0x11, f | bz $ + 2": "a branch",
    "bsf 0x10, 2 | btfss 0x10, 3 | nop": "a branch",
    "clrf 0x11 | rlcf 0x10, w | rlcf 0x11, f | btfsc 0x11, 1 | nop | btfsc 0x11, 0 | nop":
      "a branch",
    "movff 0x10, FSR0L | movf INDF0, w": "an address",
    "movff 0x10, TBLPTRL | tblrd*": "an address",
    "lfsr 1, 0x100 | movff 0x10, POSTINC1 | movff POSTDEC1, 0 | movff INDF1, LATB":
      "what is written to a register",
    "movf 0x10, w | exit": "the exit status",
  };
  for (const [text, purpose] of Object.entries(cases)) {
    assertEquals(await complaints(text), [`${purpose} depends on RAM at 0x010`], text);
  }
});
