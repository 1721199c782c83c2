/* Floating point: constants, operators and conversions. */
#include "check.h"

union bits { float value; unsigned long word; };
volatile float half = 0.5, three = 3, zero = 0;
float table[] = {1.5e2, -.25f, 0x30p-4, 1 / 4.0, 1e-40};

static double twice(double x) { return x + x; }

static unsigned long bits_of(float value) {
  union bits u;
  u.value = value;
  return u.word;
}

int main(void) {
  float x = three;
  volatile unsigned long large = 4000000000;
  volatile signed char small = -3;
  CHECK(sizeof(double) == 4 && sizeof(long double) == 4);
  CHECK(table[0] == 150 && table[1] == -0.25 && table[2] == 3 && table[3] == 0.25 && !table[4]);
  CHECK(three + half == 3.5 && three - half == 2.5 && three * half == 1.5 && three / half == 6);
  CHECK(half < three && three > half && half <= half && half >= half && half != three);
  CHECK(bits_of(-zero) == 0x80000000 && -zero == 0 && !-zero && bits_of(1 / three) == 0x3EAAAAAB);
  CHECK(bits_of(1 / 3.0) == 0x3EAAAAAB && bits_of(three / zero) == 0x7F800000);
  x = zero / zero;
  CHECK(x != x && !(x < 1) && !(x >= 1) && x);
  CHECK((int)(-three - half) == -3 && (unsigned char)(three * 80) == 240 && (int)-2.9 == -2);
  CHECK((float)small == -3 && (float)large == 4e9 && (unsigned long)(float)large == large);
  x = half;
  CHECK(x++ == 0.5 && x == 1.5 && (x *= 4) == 6 && twice(small) == -6);
  CHECK((half ? 1 : 2.5) == 1 && (_Bool)half == 1);
  return 0;
}
