/* C18's departures: no promotion, narrow constants, and its own >> and %. */
#include "check.h"

volatile unsigned char u80 = 0x80, u200 = 200, u3 = 3;
volatile signed char minus1 = -1, minus8 = -8;
volatile int seven = 7, minus2 = -2, minus256 = -256;
volatile long big = -65536;

static int operands(void) {
  int wide = u80 + u80;
  CHECK(wide == 0);
  wide = u200 * u3;
  CHECK(wide == 88);
  wide = u200 * 200;
  CHECK(wide == -25536);
  wide = u3 - u200;
  CHECK(wide == 59);
  wide = u200 << 8;
  CHECK(wide == 0);
  wide = (1 << seven) + 0;
  CHECK(wide == -128);
  wide = (int)u3 << 8;
  CHECK(wide == 768);
  wide = ~u80;
  CHECK(wide == 0x7F);
  wide = minus1 + u3 - 3;
  CHECK(wide == 255);
  CHECK(minus1 == 0xFF && minus1 != 255 && minus1 > u200);
  return 0;
}

static int constants(void) {
  CHECK(sizeof 127 == 1 && sizeof 128 == 2 && sizeof 0xFF == 1 && sizeof 255u == 1);
  CHECK(sizeof 0xFFFF == 2 && sizeof 65535 == 3 && sizeof 0xFFFFFF == 3 && sizeof 1L == 4);
  CHECK(sizeof 'a' == 1 && sizeof sizeof 1 == 2 && sizeof(u3 + 1) == 1);
  CHECK(16 * 16 == 0 && 127 + 7 == -122 && 1 << 7 == -128 && 16 * 16L == 256);
  CHECK(0b11110000 + seven == 247 && '\xFF' == -1 && 017 == 15 && 079 == 7);
  return 0;
}

static int signs(void) {
  CHECK(minus8 >> 1 == 124 && minus256 >> 4 == 0x0FF0 && big >> 16 == 0xFFFFL);
  CHECK(-256 >> 4 == 0x0FF0);
#ifdef __EXTENDED18__
  CHECK(seven % minus2 == 1 && -seven % minus2 == -1 && -seven % 2 == -1);
  CHECK(7 % -2 == 1 && -7 % -2 == -1 && seven % -4 == 3);
#else
  CHECK(seven % minus2 == -1 && -seven % minus2 == 1 && -seven % 2 == -1);
  CHECK(7 % -2 == -1 && -7 % -2 == 1 && seven % -4 == -3);
#endif
  CHECK(seven / minus2 == -3 && -seven / 2 == -3);
  return 0;
}

static int compound(void) {
  unsigned char byte = 100;
  int number = 10;
  byte /= 300;
  CHECK(byte == 0);
  byte = 100;
  byte /= minus2;
  CHECK(byte == 206);
  number *= 1.5;
  CHECK(number == 15);
  number = -256;
  number >>= u3;
  CHECK(number == 0x1FE0);
  return 0;
}

int main(void) {
  RUN(operands) RUN(constants) RUN(signs) RUN(compound)
  return 0;
}
