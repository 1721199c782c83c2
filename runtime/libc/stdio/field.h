/* Turning one argument into a field, which is what remains to be put out for it. */
#include "specification.h"

#define NOT_DECIMAL (HEX | OTHER_BASE | CHARACTER | STRING | ROM_STRING | NO_FIELD | FLOAT)

/* The parts, in the order in which they go out. All are empty between fields. */
typedef struct {
  field_size spaces;
  /* A sign, or the two characters of a prefix such as `0x`. */
  char sign, base_letter;
  field_size zeros;
  u16 length;
  field_size trailing_spaces;
  /* Where the `length` characters are. */
  u8 in_rom;
  const char *body;
  const far rom char *rom_body;
} field;

static u8 is_signed(char c) {
  if (!HAS(UNSIGNED | NOT_DECIMAL)) return 1;
  return HAS(SIGNED) && (c == 'd' || c == 'i');
}

static u8 is_float(char c) {
  return (u8)((c | LOWER_CASE) - 'e') <= 'g' - 'e';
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

/* The digits go just before `end`. */
static void integer_field(input *in, specification *spec, field *out, u8 base, char *end) {
  char c = spec->conversion;
  u8 size = spec->size, negative = 0, length;
  u8 alternate = HAS(PREFIX) && spec->flags & ALTERNATE;
  u8 *argument = in->arguments = (u8 *)in->arguments - (HAS(RARE_SIZE) && size == 1 ? 2 : size);
  const char *digits;
  if (is_signed(c)) {
    negative = argument[size - 1] & 0x80;
    out->sign = sign_of(negative, spec->flags);
  }
  digits = magnitude(argument, size, negative, base, c, end);
  length = end - digits;
  if (alternate && (AS_C18 || *digits != '0') && base != 10 && base != 8) {
    out->sign = '0';
    out->base_letter = base == 2 ? c : 'X' | c & LOWER_CASE;
  }
  if (HAS(PRECISION) && spec->flags & PRECISE) {
    u8 counted;
    spec->flags &= ~ZERO_PADDED;
    if (*digits == '0') length = 0;
    /* C18 counts the sign among the digits. */
    counted = length;
    if (AS_C18 && out->sign && base == 10) counted++;
    if (spec->precision > counted) out->zeros = spec->precision - counted;
  }
  if (alternate && base == 8 && !out->zeros && (*digits != '0' || !length)) out->zeros = 1;
  out->body = digits;
  out->length = length;
}

static void string_field(input *in, const specification *spec, field *out) {
  u16 limit = HAS(PRECISION) && spec->flags & PRECISE ? spec->precision : 0xFFFF;
  u16 length = 0;
  if (HAS(ROM_STRING) && spec->conversion == 'S') {
    out->in_rom = 1;
    out->rom_body = spec->size == 3 ? va_arg(in->arguments, const far rom char *)
                                    : va_arg(in->arguments, const near rom char *);
    while ((!HAS(PRECISION) || length != limit) && out->rom_body[length]) length++;
  } else if (HAS(STRING)) {
    out->body = va_arg(in->arguments, const char *);
    while ((!HAS(PRECISION) || length != limit) && out->body[length]) length++;
  }
  out->length = length;
}

static void float_field(input *in, specification *spec, field *out, char *buffer) {
  u32 bits = va_arg(in->arguments, u32);
  u8 alternate = HAS(PREFIX) && spec->flags & ALTERNATE;
  field_size precision = spec->flags & PRECISE ? spec->precision : 6;
  if (precision > MAX_FLOAT_PRECISION) precision = MAX_FLOAT_PRECISION;
  out->sign = sign_of((u8)(bits >> 24) & 0x80, spec->flags);
  out->body = buffer;
  out->length = __pic18_float_text(buffer, bits, spec->conversion, precision, alternate);
  /* `inf` and `nan` are padded with spaces. */
  if (*buffer > '9') spec->flags &= ~ZERO_PADDED;
}

static void store_count(input *in, u8 size, u16 count) {
  u8 *result = va_arg(in->arguments, u8 *);
  for (; size != 0; size--, count >>= 8) *result++ = count;
}

static void pad(const specification *spec, field *out) {
  field_size padding;
  u16 used = out->length + out->zeros;
  if (out->sign) used++;
  if (out->base_letter) used++;
  if (spec->width <= used) return;
  padding = spec->width - used;
  if (HAS(LEFT) && spec->flags & LEFT_ALIGNED) out->trailing_spaces = padding;
  else if (spec->flags & ZERO_PADDED) out->zeros += padding;
  else out->spaces = padding;
}

/* Starts after the `%`. `count` characters have gone out so far. */
static void read_field(input *in, field *out, char *buffer, u16 count) {
  char *end = buffer + (HAS(OTHER_BASE) ? BINARY_TEXT_SIZE : DECIMAL_TEXT_SIZE);
  specification spec;
  char c;
  u8 base;
  read_specification(in, &spec);
  c = spec.conversion;
  out->in_rom = 0;
  if ((base = base_of(c)) != 0) {
    integer_field(in, &spec, out, base, end);
  } else if (HAS(CHARACTER) && (c == 'c' || c == '%')) {
    *buffer = c == 'c' ? (char)va_arg(in->arguments, int) : c;
    out->body = buffer;
    out->length = 1;
    if (HAS(WIDTH)) spec.flags &= ~ZERO_PADDED;
  } else if (HAS(STRING | ROM_STRING) && (c | LOWER_CASE) == 's') {
    string_field(in, &spec, out);
    if (HAS(WIDTH)) spec.flags &= ~ZERO_PADDED;
  } else if (HAS(FLOAT) && is_float(c)) {
    float_field(in, &spec, out, buffer);
  } else {
    if (HAS(NO_FIELD) && c == 'n') store_count(in, spec.size, count);
    if (HAS(NO_FIELD) && c == '\0') in->format--;
    return;
  }
  if (HAS(WIDTH)) pad(&spec, out);
}
