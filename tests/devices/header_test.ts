import { byteAt } from "../../target/image.ts";
import { assertEquals } from "../support/assert.ts";
import { buildAndRun, buildProgram } from "../support/program.ts";

Deno.test("the header's fields, groups and instruction macros work", async () => {
  const { status } = await buildAndRun(`#include <p18cxxx.h>
    unsigned char byte = 0x81;
    int main(void) {
      OSCCON = 0;
      OSCCONbits.IRCF = 5;
      if ((OSCCON & 0xF3) != 0x50 || sizeof OSCCONbits != 1) return 1;
      CCPR1 = 0x1234;
      if (CCPR1H != 0x12 || sizeof TBLPTR != 3) return 2;
      Nop();
      ClrWdt();
      Rlncf(byte, 1, BANKED);
      Swapf(byte, 1, BANKED);
      Rrncf(byte, 1, BANKED);
      _asm setf PR2, ACCESS _endasm
      return byte == 0x18 && PR2 == 0xFF ? 0 : 3;
    }`);
  assertEquals(status, 0);
});

Deno.test("a program may declare registers itself, or use their names", async () => {
  const { status } = await buildAndRun(`#include <adc.h>
    #if defined(BANKED)
    #error the header's macros are in the way
    #endif
    #define BANKED 1
    extern volatile near union { struct { unsigned :6, MINE:1; }; char all; } LATBbits;
    long TMR1 = 100000;
    int main(void) {
      LATB = 0;
      LATBbits.MINE = 1;
      return LATB == 0x40 && TMR1 == 100000 && TMR1L == 0 && ADC_16ANA == 0xF0 ? 0 : 1;
    }`);
  assertEquals(status, 0);
});

Deno.test("_CONFIG_DECL fills the configuration bytes of an older part", async () => {
  const defaults = ["3H", "4L", "5L", "5H", "6L", "6H", "7L", "7H"];
  const { image } = await buildProgram(
    `#include <p18f452.h>
    #pragma romdata CONFIG
    _CONFIG_DECL(_CONFIG1H_DEFAULT & _OSC_HS_1H, _CONFIG2L_DEFAULT, _CONFIG2H_DEFAULT & _WDT_OFF_2H,
      ${defaults.map((byte) => `_CONFIG${byte}_DEFAULT`).join(", ")});
    #pragma romdata
    void main(void) {}`,
    "-p=18F452",
  );
  assertEquals([1, 3, 13].map((at) => byteAt(image, 0x300000 + at)), [0x22, 0x0E, 0x40]);
});

Deno.test("the peripheral headers name the directions of their pins", async () => {
  const { status } = await buildAndRun(
    `#include <pwm.h>
    #include <capture.h>
    #include <ancomp.h>
    int main(void) {
      PWM2_TRIS = CP3_TRIS = C1OUT_PIN = 0;
      return TRISC != 0xBB || TRISEbits.TRISE1;
    }`,
    "-p=18F46K80",
  );
  assertEquals(status, 0);
});

Deno.test("the first serial units' names can be spelt with and without the number", async () => {
  const source = `#include <p18cxxx.h>
    int main(void) {
      PIE1 = 0;
      PIE1bits.SSPIE = PIE1bits.RC1IE = 1;
      return !(PIE1bits.SSP1IE && PIE1bits.RCIE) || SSPCON1bits.SSPEN;
    }`;
  for (const part of ["18F452", "18F97J94"]) {
    assertEquals((await buildAndRun(source, [`-p=${part}`])).status, 0, part);
  }
});
