/*
 * Floating point with a 32-bit significand, in which the mathematical functions work. Its eight
 * spare bits keep their results close to correctly rounded, and its series run in fixed point,
 * which the multiplier does faster than floats.
 *
 * Floats come and go as their bits. A `fraction` is a number below 1, in units of 2^-32.
 */
#ifndef __WIDE_H
#define __WIDE_H

#include "unpacked.h"

typedef u32 float_bits;
typedef u32 fraction;

/* `significand` times 2^`exponent`. The significand is at least a half, even in zero. */
typedef struct {
  fraction significand;
  s16 exponent;
  /* 0 or 0x80. */
  u8 sign;
} wide;

#define HALF 0x80000000
#define ONE_BITS 0x3F800000

/* Zero and infinity are just numbers far out of range, so most limits come out by themselves. */
#define ZERO_EXPONENT (-4000)
#define INFINITE_EXPONENT 1000

#define EXPONENT_OF(bits) ((u8)((bits) >> 23))
#define SIGN_OF(bits) ((u8)((bits) >> 24) & 0x80)
#define MAGNITUDE_OF(bits) ((bits) & ~SIGN_BIT)
#define IS_NAN(bits) (MAGNITUDE_OF(bits) > INFINITE_BITS)
#define IS_NEGATIVE_OR_NAN(bits) ((bits) > INFINITE_BITS && EXPONENT_OF(bits) != 0)
/* Zero, infinite or NaN. */
#define IS_SPECIAL(bits) ((u8)(EXPONENT_OF(bits) + 1) <= 1)

/* Coefficients from the highest power down, with their signs dropped and 0 after the last. */
typedef const far rom fraction coefficients;
enum signs { ALL_POSITIVE, ALTERNATING };

/* The significand may be any fraction. */
void __pic18_wide_set(wide *x, fraction significand, s16 exponent);
void __pic18_wide_load(wide *x, float_bits bits);
float_bits __pic18_wide_round(const wide *x);
/* Rounds, and sets `errno` if that gives zero or infinity. */
float_bits __pic18_wide_result(const wide *x);
float_bits __pic18_domain_error(void);

/* The magnitude, or the largest fraction if it is 1 or more. */
fraction __pic18_wide_fraction(const wide *x);

/* Each leaves its result in `x`. */
void __pic18_wide_scale(wide *x, fraction significand, s16 exponent);
void __pic18_wide_multiply(wide *x, const wide *y);
void __pic18_wide_divide(wide *x, const wide *y);
void __pic18_wide_add(wide *x, const wide *y);
/* Of at most 255 either way. */
void __pic18_wide_add_integer(wide *x, s16 integer);
void __pic18_wide_invert(wide *x);
void __pic18_wide_root(wide *x);
/* x becomes 2 x P(x^2). It must not be above 1. */
void __pic18_wide_odd_series(wide *x, coefficients *series, enum signs signs);

fraction __pic18_polynomial(fraction x, coefficients *series, enum signs signs);

#endif
