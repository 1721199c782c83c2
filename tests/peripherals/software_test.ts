/** The peripherals that are made of port pins, against models of what is on those pins. */

import { assert, assertEquals } from "../support/assert.ts";
import { assertPasses, firmware } from "./support.ts";

/** None of this part's pins on ports B and C is analogue. */
const PART = "18F452";

const nops = (count) => "Nop();".repeat(count);

Deno.test("the software UART keeps time with the documented delays", async () => {
  const BIT = 40;
  const simulator = await firmware(
    PART,
    "sw_uart.h",
    `
    char text[3] = { 0, 0, 0 };
    OpenUART();
    getsUART(text, 2);
    CHECK(text[0] == 0x55 && text[1] == (char)0x8C);
    text[1] = 0;
    putsUART(text);`,
    `
    void DelayTXBitUART(void) { ${nops(BIT - 12)} }
    void DelayRXBitUART(void) { ${nops(BIT - 14)} }
    void DelayRXHalfBitUART(void) { ${nops(BIT / 2 - 9)} }`,
  );
  simulator.setPin("RB5", 1);
  [0x55, 0x8C].forEach((byte, index) => {
    for (let bit = 0; bit < 10; bit++) {
      const level = (0x200 | byte << 1) >> bit & 1;
      simulator.after(500 + (12 * index + bit) * BIT, () => simulator.setPin("RB5", level));
    }
  });
  const edges = [];
  simulator.onPin("RB4", (_, cycle) => cycle > 500 && edges.push(cycle));
  assertPasses(simulator);
  // 0x55 changes the line at every bit, and the NUL holds it low for nine.
  const lengths = edges.slice(1).map((at, index) => at - edges[index]);
  assertEquals(lengths.toSpliced(9, 1), [...Array(9).fill(BIT), 9 * BIT]);
  assert(lengths[9] >= BIT, "the stop bit is whole");
});

for (const flags of [[], ["--no-whole-program"]]) {
  Deno.test(`the software SPI exchanges a byte, highest bit first [${flags}]`, async () => {
    const simulator = await firmware(
      PART,
      "sw_spi.h",
      `
    OpenSWSPI();
    CHECK(SW_CS_PIN && TRISB == 0x3B);
    ClearCSSWSPI();
    CHECK(WriteSWSPI(0xC5) == 0x3A && !SW_CS_PIN);
    SetCSSWSPI();
    CHECK(SW_CS_PIN);`,
      "",
      flags,
    );
    let [shifter, rose, shortestPulse] = [0x3A, 0, Infinity];
    simulator.setPin("RB3", 0);
    simulator.onPin("RB6", (level, cycle) => {
      if (level) rose = cycle;
      else if (rose) shortestPulse = Math.min(shortestPulse, cycle - rose);
      if (level) shifter = (shifter << 1 | simulator.pin("RB7")) & 0xFF;
      else simulator.setPin("RB3", shifter >> 7);
    });
    assertPasses(simulator);
    assertEquals([shifter, shortestPulse], [0xC5, 13]);
  });
}

Deno.test("the software I2C frames its bytes and reads the slave's", async () => {
  const simulator = await firmware(
    PART,
    "sw_i2c.h",
    `
    unsigned char bytes[2] = { 0x3C, 0 };
    SWStartI2C();
    CHECK(SWWriteI2C(0xA0) == 0 && SWAckI2C() == 0 && SWPutsI2C(bytes) == 0);
    SWRestartI2C();
    CHECK(SWGetsI2C(bytes, 2) == 0 && bytes[0] == 0x96 && bytes[1] == 0xF0 && SWNotAckI2C() == -1);
    SWStopI2C();
    CHECK(Clock_test() == 0);
    LATBbits.LATB0 = TRISBbits.TRISB0 = 0;
    CHECK(SWReadI2C() == -1);`,
  );
  const slave = [..."111111110" + "111111110" + "1" + "100101101" + "111100001"].map(Number);
  let seen = "";
  simulator.setPin("RC3", 1);
  simulator.setPin("RC4", 1);
  simulator.onPin("RC3", (level) => {
    if (level) seen += simulator.pin("RC4");
    else simulator.setPin("RC4", slave.shift() ?? 1);
  });
  simulator.onPin("RC4", (level) => seen += simulator.pin("RC3") ? "SP"[level] : "");
  // At the firmware's signal, the slave holds the clock low for good.
  simulator.observe(() => simulator.setPin("RC3", 0), ["TRISB"]);
  assertPasses(simulator);
  assertEquals(seen, "S" + "101000000" + "001111000" + "1S" + "100101100" + "111100001" + "0P");
});

Deno.test("the display is initialised, written and read four bits at a time", async () => {
  const simulator = await firmware(
    PART,
    "xlcd.h",
    `
    char text[] = "a";
    OpenXLCD(FOUR_BIT & LINES_5X7);
    SetCGRamAddr(8);
    SetDDRamAddr(0x40);
    putsXLCD(text);
    putrsXLCD("b");
    CHECK(!BusyXLCD() && ReadAddrXLCD() == 0x42 && ReadDataXLCD() == 0x5A);`,
    `
    void DelayFor18TCY(void) {}
    void DelayPORXLCD(void) {}`,
  );
  const DATA = ["RB0", "RB1", "RB2", "RB3"];
  const written = ["", ""];
  let [nibblesRead, busyPolls] = [0, 2];
  simulator.onPin("RB4", (enabled) => {
    const [isCharacter, isReading] = [simulator.pin("RB5"), simulator.pin("RB6")];
    if (enabled && isReading) {
      const byte = isCharacter ? 0x5A : 0x42 | (busyPolls-- > 0 ? 0x80 : 0);
      const nibble = nibblesRead++ % 2 ? byte : byte >> 4;
      DATA.forEach((pin, bit) => simulator.setPin(pin, nibble >> bit & 1));
    } else if (!enabled && !isReading) {
      const nibble = DATA.reduce((sum, pin, bit) => sum | simulator.pin(pin) << bit, 0);
      written[isCharacter] += nibble.toString(16);
    }
  });
  assertPasses(simulator);
  assertEquals(written, ["303032" + "28" + "080f" + "01" + "0480" + "48" + "c0", "6162"]);
});
