/* Calls: recursion, pointers, variable arguments, and C18's storage classes. */
#include <stdarg.h>
#include "check.h"

typedef long (*operation)(auto long, auto char);
unsigned char trace = 0;
volatile char one = 1;

static long add(auto long a, auto char b) { return a + b; }
static long subtract(auto long a, auto char b) { return a - b; }
static operation choose(char which) { return which ? subtract : &add; }
static const rom operation operations[] = {add, subtract};

static unsigned fibonacci(unsigned char n) { return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2); }
static char note(char digit) { return trace = trace * 4 + digit; }
static void three(char a, char b, char c) { (void)a, (void)b, (void)c; }

static long mixed(char first, ...) {
  va_list list;
  long sum = first;
  va_start(list, first);
  sum += va_arg(list, int);
  sum += va_arg(list, short long);
  sum += va_arg(list, long);
  sum += *va_arg(list, const rom char *);
  sum += (long)va_arg(list, double);
  va_end(list);
  return sum;
}

static int counted(static int step) {
  static int total = 100;
  overlay int fresh = 5;
  fresh += step;
  return total += fresh;
}

static int large_frame(void) {
  unsigned char bytes[150], i;
  int sum = 0;
  for (i = 0; i < sizeof bytes; i++) bytes[i] = i * one;
  for (i = 0; i < sizeof bytes; i++) sum += bytes[i];
  return sum;
}

int main(void) {
  CHECK(fibonacci(10) == 55);
  CHECK(choose(one)(10, 3) == 7 && (**choose(0))(10, 3) == 13 && operations[one](0, 1) == -1);
  three(note(1), note(2), note(3));
  CHECK(trace == 57);
  CHECK(mixed(1, -one, 70000, 100000L, "\5", 2.5) == 170007);
  CHECK(counted(1) == 106 && counted(2) == 113);
  CHECK(large_frame() == 11175);
  CHECK(defined_later(one) == 2);
  return 0;
}

int defined_later(long n) { return n + 1; }
