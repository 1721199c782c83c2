/*
 * A float as decimal text, for `%f`, `%e` and `%g`.
 *
 * The float is an integer times a power of two, so it is built up exactly in decimal digits, by
 * doubling or by multiplying by five and moving the point. No floating-point routine is needed.
 */
#include "format.h"

/* Enough for the largest float. Of a tiny one, digits past this many are dropped. */
#define CAPACITY 40

typedef struct {
  u8 count;
  /* The power of ten of the first of `digits`, which is the least significant. */
  s16 lowest;
  u8 digits[CAPACITY];
} decimal;

static void drop_lowest(decimal *number) {
  u8 *digit = number->digits, left;
  number->lowest++;
  if (number->count == 0) return;
  for (left = --number->count; left != 0; left--, digit++) digit[0] = digit[1];
}

/* `factor` is at most 25 and `carry` below it, so that each sum fits a byte. */
static void multiply_add(decimal *number, u8 factor, u8 carry) {
  u8 *digit = number->digits;
  u8 count = number->count, index;
  for (index = 0; index < count || carry != 0; index++) {
    if (index < count) carry += *digit * factor;
    if (index >= CAPACITY) {
      drop_lowest(number);
      digit--;
    }
    if (index >= number->count) number->count++;
    *digit = carry;
    carry = (u8)((u16)carry * 205 >> 8) >> 3;
    *digit++ -= carry * 10;
  }
}

static u8 digit_at(decimal *number, s16 power) {
  u16 index = power - number->lowest;
  return index < number->count ? number->digits[(u8)index] : 0;
}

static s8 leading_power(decimal *number) {
  return number->count == 0 ? 0 : number->lowest + number->count - 1;
}

static void expand(decimal *number, u32 bits) {
  u8 exponent = bits >> 23, count;
  u24 significand = (u24)bits | 0x800000;
  s16 shift = (s16)exponent - 126;
  number->count = 0;
  number->lowest = 0;
  if (exponent == 0) return;
  do {
    multiply_add(number, 2, significand >> 23);
    shift--;
  } while ((significand <<= 1) != 0);
  for (; shift < 0; shift += 2) {
    number->lowest -= 2;
    multiply_add(number, 25, 0);
  }
  for (count = shift; count != 0; count--) multiply_add(number, 2, 0);
}

/* Rounds to the digit of weight 10^power, ties to even, and drops those below it. */
static void round_at(decimal *number, s16 power) {
  u8 dropped = 0, inexact = 0;
  while (number->lowest < power) {
    inexact |= dropped;
    dropped = digit_at(number, number->lowest);
    drop_lowest(number);
  }
  if (inexact || digit_at(number, power) & 1) dropped++;
  multiply_add(number, 1, dropped > 5);
}

u8 __pic18_float_text(char *text, u32 bits, char conversion, u8 precision, u8 alternate) {
  char *next = text;
  u8 letter_case = conversion & LOWER_CASE, trim = 0;
  s8 power, units = 0;
  decimal number;

  if ((u8)(bits >> 23) == 0xFF) {
    const far rom char *word = (u24)bits << 1 ? "NAN" : "INF";
    while (*word) *next++ = *word++ | letter_case;
    return 3;
  }

  expand(&number, bits);
  conversion |= LOWER_CASE;
  if (conversion == 'g' && precision != 0) precision--;
  round_at(&number, (s16)(conversion == 'f' ? 0 : leading_power(&number)) - precision);
  power = leading_power(&number);
  if (conversion == 'g') {
    trim = !alternate;
    if (power >= -4 && power <= (s8)precision) {
      conversion = 'f';
      precision -= power;
    }
  }
  if (conversion != 'f') units = power;
  while (trim && precision != 0 && digit_at(&number, (s16)units - precision) == 0) precision--;

  if (power < units) power = units;
  for (;; power--) {
    *next++ = '0' + digit_at(&number, power);
    if (power == units && (precision != 0 || alternate)) *next++ = '.';
    if ((u8)(power + precision) == (u8)units) break;
  }

  if (conversion != 'f') {
    u8 rest = units < 0 ? -units : units;
    char tens = '0';
    for (; rest >= 10; rest -= 10) tens++;
    *next++ = 'E' | letter_case;
    *next++ = units < 0 ? '-' : '+';
    *next++ = tens;
    *next++ = '0' + rest;
  }
  return next - text;
}
