/* C18's own conversions and random numbers, 32-bit overflow, and the heap. */
#include <errno.h>
#include <stdlib.h>
#include "check.h"

unsigned char __heap[100];
const unsigned int __heap_size = sizeof __heap;

static char text[16];

static int conversions(void) {
  CHECK(itoa(-32767 - 1, text) == text);
  CHECK_TEXT(text, "-32768");
  CHECK(atoi(text) == -32767 - 1);
  CHECK_TEXT(itoa(0, text), "0");
  CHECK_TEXT(btoa(-128, text), "-128");
  CHECK(atob(text) == -128);
  CHECK_TEXT(ltoa(-2147483647 - 1, text), "-2147483648");
  CHECK(atol(text) == -2147483647 - 1 && strtol(text, NULL, 10) == -2147483647 - 1 && errno == 0);
  CHECK_TEXT(ultoa(4294967295, text), "4294967295");
  CHECK(atoul(text) == 4294967295 && strtol(text, NULL, 10) == 2147483647 && errno == ERANGE);
  errno = 0;
  text[9] = '6';
  CHECK(strtoul(text, NULL, 10) == 4294967295 && errno == ERANGE);

  CHECK(rand() == 0x4536 && rand() == (0x4536 * 0x4535L + 1) % 32768);
  srand(0);
  CHECK(rand() == 1);
  return 0;
}

static int heap(void) {
  char *a = malloc(30), *b = calloc(10, 3), *c = malloc(34);
  CHECK(a && b && c && b[0] == 0 && b[29] == 0);
  CHECK(malloc(1) == NULL && malloc(0xFFFF) == NULL && calloc(256, 256) == NULL);
  strcpypgm2ram(c, "kept");
  CHECK(realloc(c, 40) == NULL && realloc(c, 5) == c);
  free(b);
  free(a);
  free(NULL);
  CHECK(realloc(c, 62) == a);
  CHECK_TEXT(a, "kept");
  free(a);
  CHECK(malloc(99) == NULL && realloc(NULL, 98) == a);
  return 0;
}

int main(void) {
  int line = conversions();
  return line ? line : heap();
}
