import { assertEquals, assertMatch } from "../support/assert.ts";
import { runPic18 } from "../support/command.ts";
import { inTemporaryFolder } from "../support/judges.ts";

const pic18 = (line, cwd) => runPic18(line, { cwd });

Deno.test("devices lists the parts that match a pattern", () => {
  assertMatch(pic18("devices p18f4550").stdout, /^Part .*\n18F4550 +32768 +2048 +256 +yes\n$/);
  const parts = JSON.parse(pic18("devices 18f?5*0 --json").stdout).map(({ name }) => name);
  assertEquals(["18F2550", "18F452"].map((name) => parts.includes(name)), [true, false]);
  const { code, stderr } = pic18("devices 18f4655");
  assertEquals(code, 1);
  assertMatch(stderr, /no part matches '18f4655'\n.*did you mean/);
});

Deno.test("config-help lists a setting's values and marks the default", () => {
  assertMatch(
    pic18("config-help 18f4550 wdt").stdout,
    /^WDT: Watchdog \(CONFIG2H\)\n {4}WDT = OFF .*\n {2}\* WDT = ON .*\n$/,
  );
  const { settings } = JSON.parse(pic18("config-help -p=18f452 --json").stdout);
  assertEquals([settings[0].name, settings[0].address, settings[0].mask], ["OSC", 0x300001, 7]);
  assertMatch(pic18("config-help 18f4550 FOSK").stderr, /no setting 'FOSK'\n.*'FOSC'/);
});

Deno.test("config-help decodes a .hex into pragmas", () =>
  inTemporaryFolder((folder) => {
    // CONFIG1H is 0x0E, and CONFIG1L is absent.
    Deno.writeTextFileSync(`${folder}/a.hex`, ":020000040030CA\n:010001000EF0\n:00000001FF\n");
    const { stdout } = pic18("config-help 18f4550 a.hex", folder);
    assertMatch(stdout, /^#pragma config FOSC = HSPLL_HS +\/\/ Clock source: /m);
    assertMatch(stdout, /^\/\/ PLLDIV is not in the image$/m);
    assertMatch(pic18("config-help 18f452 a.hex OSC", folder).stdout, /OSC = HSPLL /);
    assertMatch(pic18("config-help 18f4620 a.hex OSC", folder).stdout, /^\/\/ OSC is 0x0E, which/);
    Deno.writeTextFileSync(`${folder}/b.c`, "#pragma config WDT = OFF\nvoid main(void) {}");
    pic18("cc -p 18f452 b.c -o b.hex", folder);
    assertMatch(pic18("config-help b.hex WDT", folder).stdout, /WDT = OFF /);
    const { code, stderr } = pic18("config-help 18f46j50 a.hex", folder);
    assertEquals(code, 1);
    assertMatch(stderr, /^a\.hex:.*no configuration for the PIC18F46J50/);
  }));
