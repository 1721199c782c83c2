/* -Oi restores promotion and nothing else; -k makes char unsigned. */
// flags: -Oi -k
#include "check.h"

volatile unsigned char u80 = 0x80;
volatile signed char minus8 = -8;
volatile char plain = -1;

int main(void) {
  CHECK(u80 + u80 == 0x100 && u80 << 1 == 0x100 && ~u80 == -129);
  CHECK(16 * 16 == 256 && sizeof 1 == 2 && sizeof 'a' == 2);
  CHECK(minus8 < u80 && minus8 >> 1 == 0x7FFC);
  CHECK(plain == 255 && '\xFF' == 255);
  return 0;
}
