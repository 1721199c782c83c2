/* C18's conversions between integers and decimal text. Overflow wraps. */
#include "format.h"
#include "scan.h"

#define FROM_DECIMAL(type)                                         \
  type value = 0;                                                  \
  u8 digit, negative;                                              \
  text = skip_space(text);                                         \
  negative = *text == '-';                                         \
  if (negative || *text == '+') text++;                            \
  while ((digit = *text++ - '0') <= 9) value = value * 10 + digit; \
  return negative ? -value : value

static int decimal16(const char *text) {
  FROM_DECIMAL(u16);
}

static u32 decimal32(const char *text) {
  FROM_DECIMAL(u32);
}

s8 atob(const char *text) {
  return decimal16(text);
}

int atoi(const char *text) {
  return decimal16(text);
}

long atol(const char *text) {
  return decimal32(text);
}

u32 atoul(const char *text) {
  return decimal32(text);
}

/* The digits come last first, so they are built aside; a buffer may be only just long enough. */
#define TO_DECIMAL(bits, most_digits)                              \
  char digits[most_digits + 1];                                    \
  const char *next;                                                \
  digits[most_digits] = '\0';                                      \
  next = __pic18_digits##bits(value, 10, 0, digits + most_digits); \
  while ((*text++ = *next++) != '\0') {}

static char *write16(s16 value, char *buffer) {
  char *text = buffer;
  if (value < 0) {
    *text++ = '-';
    value = -value;
  }
  TO_DECIMAL(16, 5)
  return buffer;
}

static void write32(u32 value, char *text) {
  TO_DECIMAL(32, 10)
}

char *btoa(s8 value, char *buffer) {
  return write16(value, buffer);
}

char *itoa(int value, char *buffer) {
  return write16(value, buffer);
}

char *ltoa(long value, char *buffer) {
  char *text = buffer;
  if (value < 0) {
    *text++ = '-';
    value = -value;
  }
  write32(value, text);
  return buffer;
}

char *ultoa(u32 value, char *buffer) {
  write32(value, buffer);
  return buffer;
}
