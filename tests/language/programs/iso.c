/* What --iso changes. */
// flags: --iso
#include "check.h"

volatile int seven = 7, minus2 = -2;
volatile unsigned char u200 = 200;
long zeroed[3];
int tentative, tentative;
const char *greeting = "hello" + 1;
struct wide { unsigned a : 3; int b : 12; unsigned c : 16; unsigned long d : 20; unsigned e : 9; };
struct wide fixed = {5, -1000, 0xBEEF, 0xABCDE, 300};

static int length(const char *text) {
  int n = 0;
  while (*text++) n++;
  return n;
}

static char first(const rom char *text) { return *text; }

static old_style(c, text, f) char c, *text; float f; { return c + text[0] + (int)f; }

static int bit_fields(void) {
  struct wide w = fixed;
  CHECK(w.a == 5 && w.b == -1000 && w.c == 0xBEEF && w.d == 0xABCDE && w.e == 300);
  w.b = seven * 300;
  w.d += seven;
  CHECK(w.a == 5 && w.b == 2100 - 4096 && w.c == 0xBEEF && w.d == 0xABCE5 && w.e == 300);
  CHECK(w.e - 301 < 0 && w.a - 6 < 0 && (w.e = 515) == 3);
  return 0;
}

int main(int argc, char **argv) {
  static int counter;
  char narrow = -128;
  CHECK(argc == 0 && !argv);
  CHECK(u200 + u200 == 400 && 16 * 16 == 256 && sizeof 40000 == 4 && sizeof 0x8000 == 2);
  CHECK(-seven >> 1 == -4 && -8 >> 1 == -4 && seven % minus2 == 1 && -seven % minus2 == -1);
  narrow >>= seven;
  CHECK(narrow == -1);
  CHECK(zeroed[0] == 0 && zeroed[2] == 0 && counter == 0 && tentative == 0);
  CHECK(length("four") == 4 && length(greeting) == 4 && length(__func__) == 4);
  CHECK(first("rom") == 'r' && first(seven ? "a" : "b") == 'a' && first("xy" + 1) == 'y');
  CHECK(old_style(1, "\2", 3.5) == 6);
  switch (u200) {
    case -56: return __LINE__;
    case 200: break;
    default: return __LINE__;
  }
  return bit_fields();
}
