/* The mathematical functions whose results are exact, or correctly rounded. */
#include "wide.h"

#define JUST_BELOW_HALF 0x3EFFFFFF

float_bits __pic18_fadd(float_bits a, float_bits b);

static u32 significand_of(float_bits x) {
  return (u24)x | 0x800000;
}

static float_bits toward_zero(float_bits x) {
  u8 exponent = EXPONENT_OF(x);
  u24 mask = 0xFFFFFF;
  if (exponent < BIAS) return x & SIGN_BIT;
  for (; exponent < BIAS + 23; exponent++) mask <<= 1;
  return x & (0xFF000000 | mask);
}

/* Toward the infinity that has the sign of `step`, which is 1 or -1. */
static float_bits toward(float_bits x, float_bits step) {
  float_bits whole = toward_zero(x);
  if (whole == x || SIGN_OF(x ^ step) || EXPONENT_OF(x) == 0) return whole;
  return __pic18_fadd(whole, step);
}

float_bits fabs(float_bits x) {
  return MAGNITUDE_OF(x);
}

float_bits trunc(float_bits x) {
  return toward_zero(x);
}

float_bits floor(float_bits x) {
  return toward(x, SIGN_BIT | ONE_BITS);
}

float_bits ceil(float_bits x) {
  return toward(x, ONE_BITS);
}

float_bits round(float_bits x) {
  return toward_zero(__pic18_fadd(x, x & SIGN_BIT | JUST_BELOW_HALF));
}

float_bits modf(float_bits x, float_bits *whole) {
  float_bits part = *whole = toward_zero(x);
  part = MAGNITUDE_OF(x) == INFINITE_BITS ? 0 : __pic18_fadd(x, part ^ SIGN_BIT);
  return part | x & SIGN_BIT;
}

float_bits fmod(float_bits x, float_bits y) {
  u32 rest = significand_of(x), divisor = significand_of(y);
  u8 exponent = EXPONENT_OF(x), last = EXPONENT_OF(y);
  if (exponent == 0xFF || last == 0 || IS_NAN(y)) return __pic18_domain_error();
  if (exponent < last) return x;
  for (;; exponent--, rest <<= 1) {
    if (rest >= divisor) rest -= divisor;
    if (exponent == last) break;
  }
  return __pic18_fpack(rest | (u32)last << 24, 0, 0, 0) | x & SIGN_BIT;
}

float_bits frexp(float_bits x, int *exponent) {
  if (IS_SPECIAL(x)) {
    *exponent = 0;
    return x;
  }
  *exponent = (s16)EXPONENT_OF(x) - (BIAS - 1);
  return x & ~INFINITE_BITS | (BIAS - 1UL) << 23;
}

float_bits ldexp(float_bits bits, int exponent) {
  wide x;
  if (IS_SPECIAL(bits)) return bits;
  if (exponent > INFINITE_EXPONENT) exponent = INFINITE_EXPONENT;
  if (exponent < ZERO_EXPONENT) exponent = ZERO_EXPONENT;
  __pic18_wide_load(&x, bits);
  x.exponent += exponent;
  return __pic18_wide_result(&x);
}

float_bits sqrt(float_bits bits) {
  wide x;
  if (IS_NEGATIVE_OR_NAN(bits)) return __pic18_domain_error();
  __pic18_wide_load(&x, bits);
  __pic18_wide_root(&x);
  return __pic18_wide_round(&x);
}

float_bits mchptoieee(u32 old) {
  return old & 0x7FFFFF | old >> 24 << 23 | (old & 0x800000) << 8;
}

u32 ieeetomchp(float_bits x) {
  return x & 0x7FFFFF | (u32)EXPONENT_OF(x) << 24 | (u32)SIGN_OF(x) << 16;
}
