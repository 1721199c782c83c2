/*
 * The `printf` family, for a unit that first defines `NAME(name)`, the type `text` of a format and
 * the type `field_size` of widths and precisions.
 *
 * The formatter is one loop that puts out one character a turn, so that all its state is in local
 * variables: it is re-entrant, and the compiler can drop whatever a program does not use. A field is
 * spaces, a sign or prefix, zeros, a body and more spaces; when all are used up, the format is read.
 */
#include <stdarg.h>
#include "format.h"

typedef unsigned char FILE;
extern FILE *stdout;

#define NOT_DECIMAL (HEX | OTHER_BASE | CHARACTER | STRING | ROM_STRING | NO_FIELD | FLOAT)

enum sink { STREAM, BUFFER, BOUNDED_BUFFER };

enum flag {
  LEFT_ALIGNED = 0x01,
  ZERO_PADDED = 0x02,
  ALTERNATE = 0x04,
  PLUS = 0x08,
  BLANK = 0x10,
  PRECISE = 0x20,
  BODY_IN_ROM = 0x40
};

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

static u8 is_signed(char c) {
  if (!HAS(UNSIGNED | NOT_DECIMAL)) return 1;
  return HAS(SIGNED) && (c == 'd' || c == 'i');
}

static u8 is_float(char c) {
  return HAS(FLOAT) && (u8)((c | LOWER_CASE) - 'e') <= 'g' - 'e';
}

/* The base of an integer conversion, or 0 for any other. */
static u8 base_of(char c) {
  if (!HAS(NOT_DECIMAL)) return 10;
  if (is_signed(c) || HAS(UNSIGNED) && c == 'u') return 10;
  if (HAS(HEX) && ((c | LOWER_CASE) == 'x' || (c | LOWER_CASE) == 'p')) return 16;
  if (HAS(OTHER_BASE) && (c | LOWER_CASE) == 'b') return 2;
  return HAS(OTHER_BASE) && c == 'o' ? 8 : 0;
}

static char sign_of(u8 negative, u8 flags) {
  if (negative) return '-';
  if (!HAS(PREFIX)) return 0;
  return flags & PLUS ? '+' : flags & BLANK ? ' ' : 0;
}

static char *magnitude(u8 *argument, u8 size, u8 negative, u8 base, char conversion, char *end) {
  u8 letters = HAS(HEX) ? CAPITALS | conversion & LOWER_CASE : 0;
  if (HAS(SIZE)) {
    u32 value = negative ? 0xFFFFFFFF : 0;
    argument += size;
    do value = value << 8 | *--argument;
    while (--size);
    return __pic18_digits32(negative ? -value : value, base, letters, end);
  } else {
    u16 value = *(u16 *)argument;
    return __pic18_digits16(negative ? -value : value, base, letters, end);
  }
}

static int write_formatted(enum sink sink, char *target, u16 room, text format, va_list arguments) {
  /* Only the smallest buffer that suits every conversion is used, and the compiler drops the rest. */
  char decimal_text[10], binary_text[32], float_text[FLOAT_TEXT_SIZE];
  char *const end = HAS(FLOAT) ? float_text + 32 : HAS(OTHER_BASE) ? binary_text + 32 : decimal_text + 10;
  field_size spaces = 0, zeros = 0, trailing_spaces = 0;
  char sign = 0, base_letter = 0;
  const char *body;
  const far rom char *rom_body;
  u16 length = 0;
  u8 flags = 0;
  int count = 0;

  for (;;) {
    char c;
    if (HAS(WIDTH) && spaces) {
      spaces--;
      c = ' ';
    } else if (sign) {
      c = sign;
      sign = base_letter;
      base_letter = 0;
    } else if (HAS(WIDTH | PRECISION) && zeros) {
      zeros--;
      c = '0';
    } else if (HAS(STRING | ROM_STRING) ? length != 0 : (u8)length != 0) {
      length--;
      c = HAS(ROM_STRING) && flags & BODY_IN_ROM ? *rom_body++ : *body++;
    } else if (HAS(LEFT) && trailing_spaces) {
      trailing_spaces--;
      c = ' ';
    } else if ((c = *format++) == '\0') {
      break;
    } else if (c == '%' && HAS(0xFFFF)) {
      field_size width = 0, precision = 0;
      u8 size = 2, base, found;

      flags = 0;
      c = *format++;
      for (; HAS(WIDTH) && (found = flag_of(c)) != 0; c = *format++) flags |= found;
      /* The same loop reads the width and then the precision. */
      for (; HAS(WIDTH | PRECISION); c = *format++) {
        if ((u8)(c - '0') <= 9) {
          precision = precision * 10 + (u8)(c - '0');
        } else if (HAS(STAR) && c == '*') {
          int given = va_arg(arguments, int);
          precision = given;
          if (given < 0 && flags & PRECISE) {
            flags &= ~PRECISE;
            c = *format++;
            break;
          }
          if (given < 0) {
            flags |= LEFT_ALIGNED;
            precision = -precision;
          }
        } else {
          if (HAS(PRECISION) && flags & PRECISE) break;
          width = precision;
          precision = 0;
          if (!HAS(PRECISION) || c != '.') break;
          flags |= PRECISE;
        }
      }
      if (HAS(SIZE)) {
        u8 after_h = 0;
        for (; (found = size_of(c, after_h)) != 0; c = *format++) {
          size = found;
          after_h = 1;
        }
      }

      if ((base = base_of(c)) != 0) {
        u8 *argument = arguments = (u8 *)arguments - (HAS(RARE_SIZE) && size == 1 ? 2 : size);
        u8 negative = 0;
        if (is_signed(c)) {
          negative = argument[size - 1] & 0x80;
          sign = sign_of(negative, flags);
        }
        body = magnitude(argument, size, negative, base, c, end);
        length = (u8)((u8)(u16)end - (u8)(u16)body);
        if (HAS(PREFIX) && flags & ALTERNATE && *body != '0' && base != 10 && base != 8) {
          sign = '0';
          base_letter = base == 2 ? c : 'X' | c & LOWER_CASE;
        }
        if (HAS(PRECISION) && flags & PRECISE) {
          flags &= ~ZERO_PADDED;
          if (*body == '0') length = 0;
          if (precision > (u8)length) zeros = precision - (u8)length;
        }
        if (HAS(PREFIX) && flags & ALTERNATE && base == 8 && !zeros && (*body != '0' || !length)) {
          zeros = 1;
        }
      } else if (HAS(CHARACTER) && (c == 'c' || c == '%')) {
        if (c == 'c') c = va_arg(arguments, int);
        end[-1] = c;
        body = end - 1;
        length = 1;
      } else if (HAS(STRING | ROM_STRING) && (c | LOWER_CASE) == 's') {
        u16 limit = HAS(PRECISION) && flags & PRECISE ? precision : 0xFFFF;
        if (HAS(ROM_STRING) && c == 'S') {
          flags |= BODY_IN_ROM;
          rom_body = size == 3 ? va_arg(arguments, const far rom char *)
                               : va_arg(arguments, const near rom char *);
          while ((!HAS(PRECISION) || length != limit) && rom_body[length]) length++;
        } else if (HAS(STRING)) {
          body = va_arg(arguments, const char *);
          while ((!HAS(PRECISION) || length != limit) && body[length]) length++;
        }
      } else if (is_float(c)) {
        u32 bits = va_arg(arguments, u32);
        if (!(flags & PRECISE)) precision = 6;
        if (precision > MAX_FLOAT_PRECISION) precision = MAX_FLOAT_PRECISION;
        sign = sign_of((u8)(bits >> 24) & 0x80, flags);
        body = float_text;
        length = __pic18_float_text(float_text, bits, c, precision, HAS(PREFIX) && flags & ALTERNATE);
        if (*body > '9') flags &= ~ZERO_PADDED;
      } else {
        if (HAS(NO_FIELD) && c == 'n') {
          u8 *result = va_arg(arguments, u8 *);
          u16 rest = count;
          for (; size != 0; size--, rest >>= 8) *result++ = rest;
        }
        if (HAS(NO_FIELD) && c == '\0') break;
        continue;
      }

      if (HAS(WIDTH)) {
        u16 used = length + zeros;
        if (sign) used++;
        if (base_letter) used++;
        if (width > used) {
          width -= used;
          if (HAS(LEFT) && flags & LEFT_ALIGNED) trailing_spaces = width;
          else if (flags & ZERO_PADDED) zeros += width;
          else spaces = width;
        }
      }
      continue;
    }

    count++;
    if (sink == STREAM) {
      NAME(putc)(c, (FILE *)target);
    } else if (sink == BUFFER || (u16)count < room) {
      *target++ = c;
    }
  }

  if (sink == BUFFER || sink == BOUNDED_BUFFER && room != 0) *target = '\0';
  return count;
}

int NAME(vfprintf)(FILE *stream, text format, va_list arguments) {
  return write_formatted(STREAM, (char *)stream, 0, format, arguments);
}

int NAME(vprintf)(text format, va_list arguments) {
  return write_formatted(STREAM, (char *)stdout, 0, format, arguments);
}

int NAME(vsprintf)(char *buffer, text format, va_list arguments) {
  return write_formatted(BUFFER, buffer, 0, format, arguments);
}

int NAME(vsnprintf)(char *buffer, u16 size, text format, va_list arguments) {
  return write_formatted(BOUNDED_BUFFER, buffer, size, format, arguments);
}

#define FORWARD(sink, target, room) \
  va_list arguments;                \
  va_start(arguments, format);      \
  return write_formatted(sink, (char *)target, room, format, arguments)

int NAME(printf)(text format, ...) {
  FORWARD(STREAM, stdout, 0);
}

int NAME(fprintf)(FILE *stream, text format, ...) {
  FORWARD(STREAM, stream, 0);
}

int NAME(sprintf)(char *buffer, text format, ...) {
  FORWARD(BUFFER, buffer, 0);
}

int NAME(snprintf)(char *buffer, u16 size, text format, ...) {
  FORWARD(BOUNDED_BUFFER, buffer, size);
}
