/* Reading one conversion specification, such as `%-8.3lx`, from a format of type `text`. */
#include <stdarg.h>
#include "format.h"

enum flag {
  LEFT_ALIGNED = 0x01,
  ZERO_PADDED = 0x02,
  ALTERNATE = 0x04,
  PLUS = 0x08,
  BLANK = 0x10,
  PRECISE = 0x20
};

typedef struct {
  text format;
  va_list arguments;
} input;

typedef struct {
  u8 flags;
  field_size width;
  field_size precision;
  /* Of the argument, in bytes. */
  u8 size;
  char conversion;
} specification;

static u8 flag_of(char c) {
  if (c == '0') return ZERO_PADDED;
  if (HAS(LEFT) && c == '-') return LEFT_ALIGNED;
  if (HAS(PREFIX) && c == '#') return ALTERNATE;
  if (HAS(PREFIX) && c == '+') return PLUS;
  if (HAS(PREFIX) && c == ' ') return BLANK;
  return 0;
}

/* The bytes in an argument after size letter `c`, or 0 if it is none. */
static u8 size_of(char c, u8 after_h) {
  if (c == 'l') return 4;
  if (!HAS(RARE_SIZE)) return 0;
  if (c == 'j' || c == 'L') return 4;
  if (c == 'H' || c == 'T' || c == 'Z') return 3;
  if (c == 'h') return after_h ? 1 : 2;
  return c == 't' || c == 'z' ? 2 : 0;
}

/* One loop reads the width and then the precision. Returns the character after them. */
static char read_numbers(input *in, specification *spec, char c) {
  field_size number = 0;
  for (;; c = *in->format++) {
    if ((u8)(c - '0') <= 9) {
      number = number * 10 + (u8)(c - '0');
    } else if (HAS(STAR) && c == '*') {
      int given = va_arg(in->arguments, int);
      number = given;
      if (given < 0 && spec->flags & PRECISE) {
        spec->flags &= ~PRECISE;
        return *in->format++;
      }
      if (given < 0) {
        spec->flags |= LEFT_ALIGNED;
        number = -number;
      }
    } else if (HAS(PRECISION) && spec->flags & PRECISE) {
      spec->precision = number;
      return c;
    } else {
      spec->width = number;
      if (!HAS(PRECISION) || c != '.') return c;
      spec->flags |= PRECISE;
      number = 0;
    }
  }
}

/* Starts after the `%`. */
static void read_specification(input *in, specification *spec) {
  char c = *in->format++;
  u8 found, after_h = 0;
  spec->flags = 0;
  spec->width = spec->precision = 0;
  spec->size = 2;
  for (; HAS(WIDTH) && (found = flag_of(c)) != 0; c = *in->format++) spec->flags |= found;
  if (HAS(WIDTH | PRECISION)) c = read_numbers(in, spec, c);
  for (; HAS(SIZE) && (found = size_of(c, after_h)) != 0; c = *in->format++) {
    spec->size = found;
    after_h = 1;
  }
  spec->conversion = c;
}
