/** Each of C18's eleven `-O` switches turns off the work of its name. */

import { assert } from "../support/assert.ts";
import { passes } from "./support.ts";

const PRELUDE = `#include <p18cxxx.h>
  #pragma udata banked = 0x300
  char x, y, z;
  #pragma udata
  const rom char *volatile text;`;

const times = (count, make) => Array.from({ length: count }, (_, n) => make(n)).join(" ");

/** For each switch, statements on which only its work saves anything. */
const WORK = {
  m: `text = "same words"; text = "same words";`,
  b: `LATA = LATB = 1; if (LATA) { if (LATB) { LATC = 1; LATD++; } else { LATD = 2; LATC--; } } else LATE = 3;`,
  n: `x = LATA; x++; y++; z++;`,
  w: `LATA = 7; LATB = 7; LATC = 7;`,
  s: `LATA++; goto second;\n third: LATC++; goto fourth;\n second: LATB++; goto third;\n fourth: LATD++;`,
  t: `if (LATA) { LATB++; LATC = 9; LATD = 8; } else { LATB--; LATC = 9; LATD = 8; }`,
  u: `if (1) LATA = 5; else LATA = 6;`,
  p: `char a = LATA + 1, b; b = a; LATB = b;`,
  r: `char a; a = 5; a = 5; LATB = a;`,
  d: `char a = LATA, unused; unused = a + 3; LATB = a;`,
  pa: times(4, (n) => `LATA++; LATB--; LATC++; LATD--; LATE = ${n + 1};`),
};

for (const [letters, statements] of Object.entries(WORK)) {
  Deno.test(`-O${letters}- leaves its work undone`, async () => {
    const source =
      `${PRELUDE} void work(void) { ${statements} } int main(void) { work(); return 0; }`;
    for (
      const way of [[], ["--no-whole-program"]].map((way) =>
        letters === "pa" ? way : [...way, "-Opa-"]
      )
    ) {
      const [on, off] = [
        await passes(source, way),
        await passes(source, [...way, `-O${letters}-`]),
      ];
      assert(off.bytes > on.bytes || off.cycles > on.cycles, `nothing is lost with '${way}'`);
    }
  });
}
