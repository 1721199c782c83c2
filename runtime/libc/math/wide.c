/* Arithmetic on `wide` numbers. */
#include <errno.h>
#include "wide.h"

#define MULTIPLY(index) MOVF b, W, ACCESS MULWF a + index, ACCESS
#define ADD_DOWN(part, from, to) MOVF part, W, ACCESS ADDWFC from, W, ACCESS MOVWF to, ACCESS

/* Each turn adds `a` times a byte of `b` to the sum and moves it down a byte. */
static fraction product(fraction a, fraction b) {
  /* After four moves this is half a unit, which rounds the result. */
  fraction sum = HALF;
  u8 count = 4;
  _asm
  next:
    MULTIPLY(0)
    ADD1(sum, PRODL)
    ADD_DOWN(PRODH, sum + 1, sum)
    MULTIPLY(2)
    ADD_DOWN(PRODL, sum + 2, sum + 1)
    ADD_DOWN(PRODH, sum + 3, sum + 2)
    CLRF sum + 3, ACCESS
    LEFT1(sum + 3)
    MULTIPLY(1)
    ADD1(sum, PRODL)
    ADD_CARRY(sum + 1, PRODH)
    MULTIPLY(3)
    ADD_CARRY(sum + 2, PRODL)
    ADD_CARRY(sum + 3, PRODH)
    MOVFF b + 1, b
    MOVFF b + 2, b + 1
    MOVFF b + 3, b + 2
    REPEAT(count, next)
  _endasm
  return sum;
}

/* `a` is less than `b`. A 33rd turn leaves its bit in the carry, which rounds the result. */
static fraction quotient(fraction a, fraction b) {
  fraction bits = 0;
  u8 count = 33;
  _asm
    BCF CARRY
  next:
    LEFT4(bits)
    LEFT4(a)
    BC subtract
    SUBTRACT4(a, b, W)
    BNC too_small
  subtract:
    SUBTRACT4(a, b, F)
    BSF CARRY
  too_small:
    REPEAT(count, next)
    MOVLW 0
    ADDWFC bits, F, ACCESS
    ADDWFC bits + 1, F, ACCESS
    ADDWFC bits + 2, F, ACCESS
    ADDWFC bits + 3, F, ACCESS
  _endasm
  return bits;
}

/* Rounded. */
static fraction shift_right(fraction value, u16 count) {
  u8 left = count;
  if (count > 32) return 0;
  for (; left > 8; left -= 8) value >>= 8;
  if (left == 0) return value;
  while (--left) value >>= 1;
  return (value >> 1) + ((u8)value & 1);
}

/* Stores a result, which with `carry` is 1 more than the fraction. */
static void store(wide *x, fraction significand, u8 carry, s16 exponent) {
  if (carry) {
    significand = significand >> 1 | HALF;
    exponent++;
  }
  if (significand == 0) {
    significand = HALF;
    exponent = ZERO_EXPONENT;
  }
  for (; !(significand & HALF); exponent--) significand <<= 1;
  x->significand = significand;
  x->exponent = exponent;
}

void __pic18_wide_set(wide *x, fraction significand, s16 exponent) {
  x->sign = 0;
  store(x, significand, 0, exponent);
}

void __pic18_wide_load(wide *x, float_bits bits) {
  u8 biased = EXPONENT_OF(bits);
  s16 exponent = (s16)biased - (BIAS - 1);
  if (biased == 0) exponent = ZERO_EXPONENT;
  if (biased == 0xFF) exponent = INFINITE_EXPONENT;
  x->significand = bits << 8 | HALF;
  x->exponent = exponent;
  x->sign = SIGN_OF(bits);
}

float_bits __pic18_wide_round(const wide *x) {
  fraction significand = x->significand;
  u16 biased = x->exponent + (BIAS - 1);
  return __pic18_fpack(significand >> 8 | (u32)biased << 24, significand, biased >> 8, x->sign);
}

float_bits __pic18_wide_result(const wide *x) {
  float_bits bits = __pic18_wide_round(x);
  if (IS_SPECIAL(bits)) errno = ERANGE;
  return bits;
}

float_bits __pic18_domain_error(void) {
  errno = EDOM;
  return NAN_BITS;
}

fraction __pic18_wide_fraction(const wide *x) {
  s16 exponent = x->exponent;
  return exponent > 0 ? 0xFFFFFFFF : shift_right(x->significand, -exponent);
}

/* Twice the product is a + a (2 b - 1), which loses no bit to normalising. */
void __pic18_wide_scale(wide *x, fraction significand, s16 exponent) {
  fraction a = x->significand;
  fraction twice = product(a, significand << 1) + a;
  store(x, twice, twice < a, x->exponent + exponent - 1);
}

void __pic18_wide_multiply(wide *x, const wide *y) {
  x->sign ^= y->sign;
  __pic18_wide_scale(x, y->significand, y->exponent);
}

void __pic18_wide_divide(wide *x, const wide *y) {
  fraction a = x->significand, b = y->significand;
  u8 carry = a >= b;
  if (carry) a -= b;
  x->sign ^= y->sign;
  store(x, quotient(a, b), carry, x->exponent - y->exponent);
}

void __pic18_wide_add(wide *x, const wide *y) {
  const wide *large = x, *small = y;
  fraction a, b;
  s16 exponent;
  u8 sign, carry = 0;
  if (x->exponent < y->exponent) {
    large = y;
    small = x;
  }
  exponent = large->exponent;
  sign = large->sign;
  b = shift_right(small->significand, exponent - small->exponent);
  a = large->significand;
  if (sign == small->sign) {
    a += b;
    carry = a < b;
  } else if (a < b) {
    a = b - a;
    sign ^= 0x80;
  } else if ((a -= b) == 0) {
    sign = 0;
  }
  x->sign = sign;
  store(x, a, carry, exponent);
}

void __pic18_wide_add_integer(wide *x, s16 integer) {
  wide y;
  __pic18_wide_set(&y, (u32)(u8)(integer < 0 ? -integer : integer) << 24, 8);
  y.sign = (u8)(integer >> 8) & 0x80;
  __pic18_wide_add(x, &y);
}

void __pic18_wide_invert(wide *x) {
  wide divisor = *x;
  __pic18_wide_set(x, HALF, 1);
  __pic18_wide_divide(x, &divisor);
}

/* A bit a turn, in units of 2^-31. The last bit is set because no root is exactly a tie. */
void __pic18_wide_root(wide *x) {
  u32 rest = x->significand >> 1, root = 0, step;
  /* The offset makes halving the exponent an unsigned matter. */
  u16 exponent = x->exponent + 0x4001;
  if (!(exponent & 1)) rest >>= 1;
  for (step = HALF >> 2; !((u8)step & 2); step >>= 1) {
    root |= step;
    if (rest >= root) {
      rest -= root;
      root += step;
    } else {
      root ^= step;
    }
    rest <<= 1;
  }
  x->significand = root << 1 | 1;
  x->exponent = (exponent >> 1) - 0x2000;
}

fraction __pic18_polynomial(fraction x, coefficients *series, enum signs signs) {
  fraction sum = 0, coefficient;
  while ((coefficient = *series++) != 0) {
    if (sum != 0) sum = product(x, sum);
    sum = signs == ALTERNATING ? coefficient - sum : coefficient + sum;
  }
  return sum;
}

void __pic18_wide_odd_series(wide *x, coefficients *series, enum signs signs) {
  fraction magnitude = __pic18_wide_fraction(x);
  wide factor;
  __pic18_wide_set(&factor, __pic18_polynomial(product(magnitude, magnitude), series, signs), 1);
  __pic18_wide_multiply(x, &factor);
}
