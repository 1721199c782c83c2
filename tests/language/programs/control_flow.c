/* Statements and short-circuit operators. */
#include "check.h"

volatile char yes = 1, no = 0;
unsigned char trace;

static char note(char digit, char result) {
  trace = trace * 4 + digit;
  return result;
}

static int classify(long n) {
  int result = 0;
  switch (n) {
    case -1: result += 1;
    case 0x10000: result += 2; break;
    default: result = 100;
    case 7: { case 8: result += 4; } break;
    case 9: return 9;
  }
  return result;
}

static int short_circuits(void) {
  trace = 0;
  CHECK((note(1, no) && note(2, yes) || note(3, yes)) == 1 && trace == 7);
  trace = 0;
  CHECK((note(1, yes) || note(2, yes)) + !(note(2, yes) && note(3, no)) == 2 && trace == 27);
  trace = 0;
  yes ? (void)note(1, 0) : (void)note(2, 0);
  no && note(3, 0);
  CHECK(trace == 1 && (no ? 1 : yes ? 2 : 3) == 2 && !!note(0, 5) == 1);
  return 0;
}

static int loops(void) {
  int sum = 0, i, j;
  for (i = 0; i < 10; i++) {
    if (i == 2) continue;
    else if (i == 7) break;
    for (j = i; j; j--) sum += j;
  }
  CHECK(sum == 53);
  do {
    switch (i) { case 7: continue; case 6: break; }
    sum++;
  } while (--i > 4);
  CHECK(sum == 55 && i == 4);
  while (1) if (++i == 9) goto done;
  return __LINE__;
done:
  for (j = 0; j < 300; j++);
  CHECK(j == 300);
  return 0;
}

static int into_a_loop(int n) {
  int turns = 0;
  switch (n % 3) {
    case 0: do { turns++;
    case 2: turns++;
    case 1: turns++;
    } while ((n -= 3) > 0);
  }
  return turns;
}

int main(void) {
  CHECK(classify(-1) == 3 && classify(0x10000) == 2 && classify(0) == 104);
  CHECK(classify(8) == 4 && classify(9) == 9 && classify(0xFFFF) == 104);
  CHECK(into_a_loop(6) == 6 && into_a_loop(7) == 7 && into_a_loop(8) == 8);
  RUN(short_circuits) RUN(loops)
  return 0;
}
