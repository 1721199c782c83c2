/* The formatter behind the `printf` family, and its parts. */
#ifndef __FORMAT_H
#define __FORMAT_H

#include "core.h"

/*
 * The compiler sets this constant from the program's formats, and the code behind each clear bit
 * folds away. `compiler/library_names.ts` has the same names.
 */
extern const far rom u16 __pic18_format_features;

/* Units that are compiled apart cannot see it, and are told only whether floats are needed. */
#if defined(__PIC18_WHOLE_PROGRAM__)
#define HAS(features) (__pic18_format_features & (features))
#elif defined(__PIC18_FLOAT_FORMATS__)
#define HAS(features) 1
#else
#define HAS(features) ((features) != FLOAT)
#endif

enum {
  WIDTH = 0x0001,
  PRECISION = 0x0002,
  STAR = 0x0004,
  LEFT = 0x0008,
  PREFIX = 0x0010,
  SIZE = 0x0020,
  SIGNED = 0x0040,
  UNSIGNED = 0x0080,
  HEX = 0x0100,
  OTHER_BASE = 0x0200,
  CHARACTER = 0x0400,
  STRING = 0x0800,
  ROM_STRING = 0x1000,
  NO_FIELD = 0x2000,
  RARE_SIZE = 0x4000,
  FLOAT = 0x8000
};

#define LOWER_CASE 0x20

/* How far the letters lie past the digits. */
#define CAPITALS ('A' - '9' - 1)

/* Each writes digits backward from `end` and returns the first. `letters` may add `LOWER_CASE`. */
char *__pic18_digits16(u16 value, u8 base, u8 letters, char *end);
char *__pic18_digits32(u32 value, u8 base, u8 letters, char *end);

#define DECIMAL_TEXT_SIZE 10
#define BINARY_TEXT_SIZE 32
#define MAX_FLOAT_PRECISION 30
#define FLOAT_TEXT_SIZE (39 + 1 + MAX_FLOAT_PRECISION)

/* Writes a float's magnitude as `conversion` asks, with no NUL, and returns the length. */
u8 __pic18_float_text(char *text, u32 bits, char conversion, u8 precision, u8 alternate);

#endif
