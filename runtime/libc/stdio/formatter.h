/*
 * The `printf` family, for a unit that first defines `NAME(name)`, `AS_C18`, the type `text` of a
 * format and the type `field_size` of widths and precisions.
 *
 * The formatter is one loop that puts out one character a turn, and each of its parts has one
 * caller. Once those are inlined all its state is in local variables: it is re-entrant, and the
 * compiler can drop whatever a program does not use.
 */
#include "field.h"

typedef unsigned char FILE;
extern FILE *stdout;

enum sink { STREAM, BUFFER, BOUNDED_BUFFER };

static int write_formatted(enum sink sink, char *target, u16 room, text format, va_list arguments) {
  /* The smallest buffer that suits every conversion is used, and the compiler drops the rest. */
  char for_decimal[DECIMAL_TEXT_SIZE], for_binary[BINARY_TEXT_SIZE], for_float[FLOAT_TEXT_SIZE];
  char *buffer = HAS(FLOAT) ? for_float : HAS(OTHER_BASE) ? for_binary : for_decimal;
  input in;
  field out;
  u16 count = 0;

  in.format = format;
  in.arguments = arguments;
  out.spaces = out.zeros = out.trailing_spaces = out.length = 0;
  out.sign = out.base_letter = 0;
  for (;;) {
    char c;
    if (HAS(WIDTH) && out.spaces) {
      out.spaces--;
      c = ' ';
    } else if (out.sign) {
      c = out.sign;
      out.sign = out.base_letter;
      out.base_letter = 0;
    } else if (HAS(WIDTH | PRECISION) && out.zeros) {
      out.zeros--;
      c = '0';
    } else if (HAS(STRING | ROM_STRING) ? out.length != 0 : (u8)out.length != 0) {
      out.length--;
      c = HAS(ROM_STRING) && out.in_rom ? *out.rom_body++ : *out.body++;
    } else if (HAS(LEFT) && out.trailing_spaces) {
      out.trailing_spaces--;
      c = ' ';
    } else if ((c = *in.format++) == '\0') {
      break;
    } else if (c == '%' && HAS(0xFFFF)) {
      read_field(&in, &out, buffer, count);
      continue;
    }

    count++;
    if (sink == STREAM) NAME(putc)(c, (FILE *)target);
    else if (sink == BUFFER || count < room) *target++ = c;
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
