/* -scs: locals and parameters are static unless they say auto. Initialisers still run each time. */
// flags: -scs
#include "check.h"

static int scaled(int value, char factor) {
  int result = value * factor;
  result++;
  return result;
}

static int factorial(auto int n) {
  auto int rest = n > 1 ? factorial(n - 1) : 1;
  return n * rest;
}

int main(void) {
  CHECK(scaled(3, 4) == 13 && scaled(scaled(1, 2), scaled(2, 2)) == 16);
  CHECK(factorial(6) == 720);
  return 0;
}
