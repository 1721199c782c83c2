/* Powers, logarithms and hyperbolic functions, by way of base 2. The series are Chebyshev fits. */
#include "wide.h"

#define HALF_LOG2_OF_E 0xB8AA3B29
#define LOG_OF_2 0xB17217F8
#define TWICE_LOG10_OF_2 0x9A209A85
/* In units of 2^-16. */
#define ROOT_OF_HALF 0xB505

/* 2^-f / 2, over 0 to 1. */
static coefficients POWER_OF_HALF[] = {
  0x0003951E, 0x0029CC02, 0x0139E9B1, 0x071A53AD, 0x1EBFABBF, 0x58B90AD9, 0x7FFFFFFD, 0,
};

/* log2((1 + s) / (1 - s)) / 4s, in s squared, for s up to 0.172. */
static coefficients LOGARITHM[] = {
  0x15CEF535, 0x1A58D346, 0x24EEF010, 0x3D8E13A2, 0xB8AA3B29, 0,
};

/* sinh(t) / 2t, in t squared, over 0 to 1. */
static coefficients HYPERBOLIC_SINE[] = {
  0x000017A6, 0x00067FF1, 0x0111113C, 0x15555550, 0x80000000, 0,
};

static void power_of_two(wide *x) {
  fraction part = x->significand;
  s16 whole = 0;
  if (x->exponent > 8) {
    whole = INFINITE_EXPONENT;
  } else if (x->exponent <= 0) {
    part = __pic18_wide_fraction(x);
  } else {
    u8 count = x->exponent;
    do {
      whole <<= 1;
      if (part & HALF) whole |= 1;
      part <<= 1;
    } while (--count);
  }
  /* The power becomes whole - part. */
  if (x->sign) {
    whole = -whole;
  } else {
    whole++;
    part = ~part;
  }
  __pic18_wide_set(x, __pic18_polynomial(part, POWER_OF_HALF, ALTERNATING), whole + 1);
}

static void power_of_e(wide *x, float_bits bits) {
  __pic18_wide_load(x, bits);
  __pic18_wide_scale(x, HALF_LOG2_OF_E, 1);
  power_of_two(x);
}

/* Of the magnitude. */
static void logarithm(wide *x, float_bits bits) {
  wide sum;
  s16 whole;
  __pic18_wide_load(x, bits);
  whole = x->exponent;
  if (IS_SPECIAL(bits)) {
    x->sign = whole < 0 ? 0x80 : 0;
    x->exponent = INFINITE_EXPONENT;
    return;
  }
  x->sign = 0;
  x->exponent = 0;
  if ((u16)(x->significand >> 16) < ROOT_OF_HALF) {
    x->exponent = 1;
    whole--;
  }
  sum = *x;
  __pic18_wide_add_integer(&sum, 1);
  __pic18_wide_add_integer(x, -1);
  __pic18_wide_divide(x, &sum);
  __pic18_wide_odd_series(x, LOGARITHM, ALL_POSITIVE);
  x->exponent++;
  __pic18_wide_add_integer(x, whole);
}

float_bits exp(float_bits bits) {
  wide x;
  if (IS_NAN(bits)) return bits;
  power_of_e(&x, bits);
  return __pic18_wide_result(&x);
}

static float_bits scaled_logarithm(float_bits bits, fraction factor, s8 exponent) {
  wide x;
  if (IS_NEGATIVE_OR_NAN(bits)) return __pic18_domain_error();
  if (bits == ONE_BITS) return 0;
  logarithm(&x, bits);
  __pic18_wide_scale(&x, factor, exponent);
  return __pic18_wide_result(&x);
}

float_bits log(float_bits bits) {
  return scaled_logarithm(bits, LOG_OF_2, 0);
}

float_bits log10(float_bits bits) {
  return scaled_logarithm(bits, TWICE_LOG10_OF_2, -1);
}

float_bits pow(float_bits base, float_bits power) {
  wide x, y;
  u8 sign = 0, exponent = EXPONENT_OF(power), base_is_zero = EXPONENT_OF(base) == 0;
  if (IS_NAN(base) || IS_NAN(power)) return NAN_BITS;
  __pic18_wide_load(&y, power);
  if (base_is_zero && (exponent == 0 || y.sign)) return __pic18_domain_error();
  if (base & SIGN_BIT && exponent != 0) {
    /* The power's units bit goes to the top; any other that is left makes it fractional. */
    fraction rest = exponent < BIAS ? 1 : y.significand;
    for (; exponent > BIAS; exponent--) rest <<= 1;
    if (rest == HALF) sign = 0x80;
    else if (rest != 0 && !IS_SPECIAL(base)) return __pic18_domain_error();
  }
  logarithm(&x, base);
  __pic18_wide_multiply(&x, &y);
  power_of_two(&x);
  x.sign = sign;
  return base_is_zero ? __pic18_wide_round(&x) : __pic18_wide_result(&x);
}

/* Half of e^|x| plus e^-|x|, or with `sign` 0x80 less it. */
static void hyperbolic(wide *x, float_bits bits, u8 sign) {
  wide inverse;
  power_of_e(x, MAGNITUDE_OF(bits));
  inverse = *x;
  __pic18_wide_invert(&inverse);
  inverse.sign = sign;
  __pic18_wide_add(x, &inverse);
  x->exponent--;
}

static void hyperbolic_sine(wide *x, float_bits bits) {
  if (EXPONENT_OF(bits) < BIAS) {
    __pic18_wide_load(x, bits);
    __pic18_wide_odd_series(x, HYPERBOLIC_SINE, ALL_POSITIVE);
  } else {
    hyperbolic(x, bits, 0x80);
    x->sign = SIGN_OF(bits);
  }
}

float_bits sinh(float_bits bits) {
  wide x;
  if (IS_SPECIAL(bits)) return bits;
  hyperbolic_sine(&x, bits);
  return __pic18_wide_result(&x);
}

float_bits cosh(float_bits bits) {
  wide x;
  if (IS_NAN(bits)) return bits;
  hyperbolic(&x, bits, 0);
  return __pic18_wide_result(&x);
}

float_bits tanh(float_bits bits) {
  wide x, cosine;
  if (IS_NAN(bits)) return bits;
  hyperbolic_sine(&x, bits);
  hyperbolic(&cosine, bits, 0);
  __pic18_wide_divide(&x, &cosine);
  return __pic18_wide_round(&x);
}
