/* Every operator at 16, 24 and 32 bits, and conversions between widths. */
#include "check.h"

#define SIGNED_CHECKS(type, a, b) { \
    volatile type x = a, y = b; \
    CHECK(x + y == (type)(a + b) && x - y == (type)(a - b) && x * y == (type)(a * b)); \
    CHECK(x / y == a / b && x % y == a % b && -x == -a && ~x == ~a); \
    CHECK((x & y) == (a & b) && (x | y) == (a | b) && (x ^ y) == (a ^ b)); \
    CHECK(x < y && x <= y && y > x && y >= x && x != y && !(x == y)); \
  }

volatile unsigned char count = 11;

static int arithmetic(void) {
  SIGNED_CHECKS(int, -12345L, 678L)
  SIGNED_CHECKS(short long, -1234567L, 890L)
  SIGNED_CHECKS(long, -123456789L, 70001L)
  return 0;
}

static int unsigned_arithmetic(void) {
  volatile unsigned a = 0xF00D;
  volatile unsigned short long b = 0xC0FFEE;
  volatile unsigned long c = 0xDEADBEEF;
  CHECK(a / 100 == 614 && a % 100 == 53 && a > 0x7FFF);
  CHECK(b / a == 205 && b % a == 50565u && b + b == 0x81FFDC);
  CHECK(c / b == 295 && c % b == 4641709 && c > b);
  CHECK(a << count == 0x6800 && b << count == 0xFF7000 && c << count == 0x6DF77800);
  CHECK(a >> count == 0x1E && b >> count == 0x181F && c >> count == 0x1BD5B7);
  return 0;
}

static int conversions(void) {
  volatile signed char small = -2;
  volatile long large = 0x1289ABCD;
  CHECK(sizeof(long short int) == 3 && sizeof(long long) == 4 && sizeof(short) == 2);
  CHECK((unsigned long)small == 0xFFFFFFFE && (unsigned short long)small == 0xFFFFFE);
  CHECK((long)(unsigned char)small == 254 && (long)(unsigned)small == 65534);
  CHECK((short long)large == -7754803 && (int)large == -21555 && (char)large == -51);
  return 0;
}

static int side_effects(void) {
  short long n = 0xFFFF;
  int a, b;
  CHECK(n++ == 0xFFFF && n == 0x10000 && --n == 0xFFFF);
  a = b = 5;
  a += b *= 2;
  CHECK(a == 15 && b == 10 && (a++, b++, a + b) == 27);
  CHECK((a <<= 2) == 64 && (a |= 3) == 67 && (a ^= 1) == 66 && (a &= 6) == 2 && (a %= 2) == 0);
  return 0;
}

int main(void) {
  RUN(arithmetic) RUN(unsigned_arithmetic) RUN(conversions) RUN(side_effects)
  return 0;
}
