/* Floats from decimal text: the first nine digits, scaled by a power of ten in wider precision. */
#include "scan.h"
#include "wide.h"

/* Past this power of ten, any digits overflow or underflow. */
#define MAX_POWER 60

static float_bits read_float(const char *start, char **end) {
  const char *text = skip_space(start);
  wide value, scale;
  u32 digits = 0;
  s16 power = 0;
  u8 digit, in_fraction = 0, found = 0, negative = *text == '-';

  if (negative || *text == '+') text++;
  for (;; text++) {
    if (*text == '.' && !in_fraction) {
      in_fraction = 1;
    } else if ((digit = *text - '0') > 9) {
      break;
    } else {
      found = 1;
      if (digits < 429496729) digits = digits * 10 + digit;
      else power++;
      power -= in_fraction;
    }
  }

  if (found) {
    start = text;
    if ((*text++ | 0x20) == 'e') {
      u8 down = *text == '-';
      s16 exponent = 0;
      if (down || *text == '+') text++;
      for (; (digit = *text - '0') <= 9; start = ++text) {
        if (exponent < 1000) exponent = exponent * 10 + digit;
      }
      power += down ? -exponent : exponent;
    }
  }
  if (end) *end = (char *)start;

  __pic18_wide_set(&value, digits, 32);
  value.sign = negative && found ? 0x80 : 0;
  __pic18_wide_set(&scale, 1, 32);
  for (digit = 0; digit < MAX_POWER && digit != (power < 0 ? -power : power); digit++) {
    __pic18_wide_scale(&scale, 0xA0000000, 4);
  }
  if (power < 0) __pic18_wide_divide(&value, &scale);
  else __pic18_wide_multiply(&value, &scale);
  return digits == 0 ? __pic18_wide_round(&value) : __pic18_wide_result(&value);
}

float_bits strtod(const char *text, char **end) {
  return read_float(text, end);
}

float_bits atof(const char *text) {
  return read_float(text, 0);
}
