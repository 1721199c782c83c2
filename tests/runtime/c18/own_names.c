/* An old program may use for itself the names that C18's library lacks, and replace those it has. */
#define exit 7
#define abs(x) ((x) < 0 ? 1 : 2)
#include <GenericTypeDefs.h>
#include <float.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include "check.h"

static char free = 3;
typedef char div_t;
enum { round = 4, EXIT_FAILURE = 9 };

static char putchar(char a, char b) {
  return a + b;
}

size_t strlen(const char *text) {
  return 99;
}

int main(void) {
  char text[4];
  DWORD_VAL value;
  CHECK(exit + abs(5) + free + sizeof(div_t) + putchar(round, EXIT_FAILURE) == 26);
  CHECK(strlen(strcpy(text, itoa(12, text))) == 99 && text[1] == '2');

  value.Val = 0x80402010;
  CHECK(value.byte.UB == 0x40 && value.word.HW == 0x8040 && value.v[0] == 0x10 && value.bits.b31);
  CHECK(sizeof value == 4 && sizeof(BOOL) == 1 && sizeof(UINT24_VAL) == 3 && sizeof(WORD_VAL) == 2);
  CHECK(offsetof(DWORD_VAL, byte.MB) == 3 && sizeof(sizerom_t) == 3);
  CHECK(INT_MIN < 0 && UINT_MAX == (unsigned)-1 && CHAR_MIN == -128 && 1 + FLT_EPSILON > 1);
  return 0;
}
