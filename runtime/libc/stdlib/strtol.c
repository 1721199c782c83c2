/* Integers from text in any base, with overflow detected. */
#include <errno.h>
#include "scan.h"

static u8 digit_value(char c) {
  if ((u8)(c - '0') <= 9) return c - '0';
  c = (c | 0x20) - 'a';
  return (u8)c < 26 ? c + 10 : 0xFF;
}

static u32 read_integer(const char *start, char **end, u8 base, u8 is_signed) {
  const char *text = skip_space(start);
  u8 negative = *text == '-', overflow = 0, digit;
  u32 value = 0, limit = 0xFFFFFFFF;

  if (negative || *text == '+') text++;
  if (text[0] == '0') {
    if ((base == 0 || base == 16) && (text[1] | 0x20) == 'x' && digit_value(text[2]) < 16) {
      text += 2;
      base = 16;
    }
    if (base == 0) base = 8;
  }
  if (base == 0) base = 10;

  for (; (digit = digit_value(*text)) < base; start = ++text) {
    u16 low = (u16)(u8)value * base + digit;
    u32 high = (value >> 8) * base + (low >> 8);
    overflow |= high >> 24;
    value = high << 8 | (u8)low;
  }
  if (end) *end = (char *)start;

  if (is_signed) limit = negative ? 0x80000000 : 0x7FFFFFFF;
  if (overflow || value > limit) {
    errno = ERANGE;
    return limit;
  }
  return negative ? -value : value;
}

long strtol(const char *text, char **end, int base) {
  return read_integer(text, end, base, 1);
}

u32 strtoul(const char *text, char **end, int base) {
  return read_integer(text, end, base, 0);
}
