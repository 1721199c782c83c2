/* Circular functions and their inverses. Each series is a Chebyshev fit over 0 to 1. */
#include "wide.h"

#define QUARTER_PI 0xC90FDAA2

/* sin(t pi / 2) / 2t, in t squared. */
static coefficients SINE[] = {
  0x00001CCA, 0x00054050, 0x00996897, 0x0A335E03, 0x52AEF394, 0xC90FDAA2, 0,
};

/* atan(t) / 2t, in t squared. */
static coefficients ARCTANGENT[] = {
  0x0037BE73, 0x0157A8C7, 0x03E291E5, 0x074EB5E8, 0x0AB009B2, 0x0DFE4F46, 0x1240B8DA, 0x1998F825,
  0x2AAAA5E2, 0x7FFFFFFA, 0,
};

/* The bytes of 2 / pi, after as many zeros as the smallest angle that is reduced reaches back. */
#define LEADING_ZEROS 6
static const far rom u8 TWO_OVER_PI[] = {
  0, 0, 0, 0, 0, 0,
  0xA2, 0xF9, 0x83, 0x6E, 0x4E, 0x44, 0x15, 0x29, 0xFC, 0x27, 0x57, 0xD1, 0xF5,
  0x34, 0xDD, 0xC0, 0xDB, 0x62, 0x95, 0x99, 0x3C, 0x43, 0x90, 0x41, 0xFE,
};

/* Below 2^-12 an angle is its own sine. */
#define LEAST_REDUCED (BIAS - 12)

/*
 * The sine of the magnitude of `angle` plus some quarter turns. The angle times 2 / pi is worked out
 * from the ninth byte after the point up to the units, which is exact enough for every float.
 */
static void sine(wide *x, float_bits angle, u8 quarters) {
  u8 exponent = EXPONENT_OF(angle), column, index;
  u32 significand = (u24)angle | 0x800000;
  const far rom u8 *digits;
  fraction low = 0, high = 0;
  u24 sum = 0;

  if (exponent < LEAST_REDUCED) {
    __pic18_wide_load(x, quarters ? ONE_BITS : MAGNITUDE_OF(angle));
    return;
  }

  /* The angle becomes `significand` times 256^(exponent / 8 - 5). */
  exponent -= BIAS + 23 - 5 * 8;
  significand <<= exponent & 7;
  digits = TWO_OVER_PI + (LEADING_ZEROS + 3) + (exponent >> 3);
  for (column = 10; column != 0; column--, digits -= 5) {
    low = low >> 8 | high << 24;
    high = high >> 8 | (u32)sum << 24;
    sum >>= 8;
    for (index = 4; index != 0; index--) {
      sum += (u16)(u8)significand * *digits++;
      significand = significand >> 8 | significand << 24;
    }
  }

  quarters += (u8)sum;
  if (quarters & 1) {
    high = ~high;
    low = ~low;
  }
  for (exponent = 0; !(high & HALF); exponent++) {
    high <<= 1;
    if (low & HALF) high |= 1;
    low <<= 1;
  }
  __pic18_wide_set(x, high, -(s16)exponent);
  __pic18_wide_odd_series(x, SINE, ALTERNATING);
  if (quarters & 2) x->sign = 0x80;
}

float_bits sin(float_bits angle) {
  wide x;
  if (EXPONENT_OF(angle) == 0xFF) return __pic18_domain_error();
  sine(&x, angle, 0);
  x.sign ^= SIGN_OF(angle);
  return __pic18_wide_round(&x);
}

float_bits cos(float_bits angle) {
  wide x;
  if (EXPONENT_OF(angle) == 0xFF) return __pic18_domain_error();
  sine(&x, angle, 1);
  return __pic18_wide_round(&x);
}

float_bits tan(float_bits angle) {
  wide x, cosine;
  if (EXPONENT_OF(angle) == 0xFF) return __pic18_domain_error();
  sine(&x, angle, 0);
  sine(&cosine, angle, 1);
  __pic18_wide_divide(&x, &cosine);
  x.sign ^= SIGN_OF(angle);
  return __pic18_wide_round(&x);
}

/* x becomes pi / 4 times 2^`exponent`, less the magnitude of x. */
static void subtract_from_pi(wide *x, u8 exponent) {
  wide pi;
  __pic18_wide_set(&pi, QUARTER_PI, exponent);
  x->sign = 0x80;
  __pic18_wide_add(x, &pi);
}

/* The angle of a point whose slope has the magnitude of `x`, given its coordinates' signs. */
static float_bits angle_of(wide *x, u8 y_sign, u8 x_sign) {
  u8 steep = x->exponent > 0;
  if (steep) __pic18_wide_invert(x);
  __pic18_wide_odd_series(x, ARCTANGENT, ALTERNATING);
  if (steep) subtract_from_pi(x, 1);
  if (x_sign) subtract_from_pi(x, 2);
  x->sign = y_sign;
  return __pic18_wide_round(x);
}

float_bits atan(float_bits slope) {
  wide x;
  if (IS_NAN(slope)) return slope;
  __pic18_wide_load(&x, slope);
  return angle_of(&x, x.sign, 0);
}

float_bits atan2(float_bits y, float_bits x) {
  wide rise, run;
  if (IS_NAN(y) || IS_NAN(x)) return NAN_BITS;
  if (IS_SPECIAL(y) && EXPONENT_OF(y) == EXPONENT_OF(x)) return __pic18_domain_error();
  __pic18_wide_load(&rise, y);
  __pic18_wide_load(&run, x);
  __pic18_wide_divide(&rise, &run);
  return angle_of(&rise, SIGN_OF(y), run.sign);
}

/* The third side, sqrt((1 + side)(1 - side)), of a right triangle whose hypotenuse is 1. */
static void other_side(wide *other, const wide *side) {
  wide difference = *side;
  *other = difference;
  __pic18_wide_add_integer(other, 1);
  __pic18_wide_add_integer(&difference, -1);
  __pic18_wide_multiply(other, &difference);
  __pic18_wide_root(other);
}

float_bits asin(float_bits y) {
  wide rise, run;
  if (MAGNITUDE_OF(y) > ONE_BITS) return __pic18_domain_error();
  __pic18_wide_load(&rise, y);
  other_side(&run, &rise);
  __pic18_wide_divide(&rise, &run);
  return angle_of(&rise, SIGN_OF(y), 0);
}

float_bits acos(float_bits x) {
  wide rise, run;
  if (MAGNITUDE_OF(x) > ONE_BITS) return __pic18_domain_error();
  __pic18_wide_load(&run, x);
  other_side(&rise, &run);
  __pic18_wide_divide(&rise, &run);
  return angle_of(&rise, 0, run.sign);
}
