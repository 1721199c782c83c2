import { assertEquals } from "../support/assert.ts";
import { buildAndRun, buildProgram, simulatorOf } from "../support/program.ts";

/** `long foreign_square(unsigned char n)`: n to a float, squared, and back, as C18 would code it. */
const FOREIGN = `#include p18cxxx.inc
  extern __AARGB0, __BARGB0, FLO0832U, FPM32, INT3232
  global foreign_square, handled
  code
foreign_square
  movlw -1
  movff PLUSW1, __AARGB0
  call FLO0832U
  movff __AARGB0 + 1, __BARGB0 + 1
  movff __AARGB0, __BARGB0
  movff __AARGB0 - 1, __BARGB0 - 1
  movff __AARGB0 - 2, __BARGB0 - 2
  call FPM32
  goto INT3232
handled return
  end
`;

Deno.test("a program may use C18 v2's names for variables of its own", async () => {
  const main = `long foreign_square(unsigned char);
    volatile char AARGB0 = 5, AEXP = 6;
    int main(void) { return !(foreign_square(200) == 40000 && AARGB0 == 5 && AEXP == 6); }`;
  assertEquals((await buildAndRun({ "main.c": main, "foreign.asm": FOREIGN })).status, 0);
});

for (const flags of ["", "--no-whole-program"]) {
  Deno.test(`a handler may use the helpers while they are interrupted [${flags}]`, async () => {
    const main = `#include <p18cxxx.h>
      long foreign_square(unsigned char);
      void handled(void);
      volatile long outer, inner;
      #pragma interrupt handler
      void handler(void) { INTCONbits.INT0IF = 0; inner = foreign_square(77); handled(); }
      #pragma code high_vector = 8
      void vector(void) { _asm goto handler _endasm }
      #pragma code
      int main(void) { INTCON = 0x90; outer = foreign_square(201); Nop(); return 0; }`;
    const built = await buildProgram({ "main.c": main, "foreign.asm": FOREIGN }, flags);
    const simulator = simulatorOf(built);
    simulator.runUntil("foreign_square", { maxCycles: 10_000 });
    const depth = simulator.read("STKPTR");
    while (simulator.read("STKPTR") >= depth) {
      const level = simulator.read("STKPTR");
      simulator.write("inner", 0, 4);
      simulator.write("INT0IF", 1);
      simulator.runUntil("handled", { maxCycles: simulator.cycles + 10_000 });
      do simulator.step(); while (!simulator.read("GIE"));
      assertEquals([simulator.read("inner", 4), simulator.read("STKPTR")], [77 * 77, level]);
      simulator.step();
    }
    simulator.run({ maxCycles: simulator.cycles + 1000 });
    assertEquals(simulator.read("outer", 4), 201 * 201);
  });
}
