/* Scopes, name spaces, and the C99 that C18 programs may use. */
#include <stdbool.h>
#include <stdint.h>
#include "check.h"

typedef int number;
struct tag { char tag; };
int shadowed = 1;
volatile int256 = 256;

static inline uint8_t low(const uint16_t *restrict p) { return *p; }

static int next(void) {
  static int shadowed = 10;
  return shadowed++;
}

int main(void) {
  CHECK(next() == 10 && next() == 11);
  long shadowed = 2;
  {
    number number = 3;
    struct tag { long tag; } tag = {4};
    extern int shadowed;
    CHECK(number * shadowed == 3 && sizeof tag == 4 && tag.tag == 4);
  }
  number sum = 0;
  for (int shadowed = 0; shadowed < 4; shadowed++) sum += shadowed;
  CHECK(sum == 6 && shadowed == 2 && sizeof(struct tag) == 1);
  goto number;
number:;
  bool flag = int256;
  CHECK(flag == true && (flag += 2) == 1 && (flag = &sum) == 1 && --flag == 0 && --flag == 1);
  uint16_t word = 0x1234;
  CHECK(low(&word) == 0x34 && sizeof(sum++) == 2 && sum == 6);
  return 0;
}
