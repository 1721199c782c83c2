/* The digits of an integer, last first. Each comes from a division whose remainder grows in W. */
#include "format.h"
#include "multibyte.h"

#define DIGITS(bytes)                         \
  u8 negative = -base;                        \
  do {                                        \
    u8 digit;                                 \
    _asm                                      \
      SET(digit, 8 * bytes)                   \
      MOVLW 0                                 \
    next:                                     \
      LEFT##bytes(value)                      \
      RLCF WREG, W, ACCESS                    \
      CPFSGT base, ACCESS                     \
      ADDWF negative, W, ACCESS               \
      REPEAT(digit, next)                     \
      LEFT##bytes(value)                      \
      MOVWF digit, ACCESS                     \
    _endasm                                   \
    *--end = digit + (digit > 9 ? ten - 10 : '0'); \
  } while (value != 0);                       \
  return end

char *__pic18_digits16(u16 value, u8 base, char ten, char *end) {
  DIGITS(2);
}

char *__pic18_digits32(u32 value, u8 base, char ten, char *end) {
  DIGITS(4);
}
