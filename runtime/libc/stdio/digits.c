/* The digits of an integer, last first. Each comes from a division whose remainder grows in W. */
#include "format.h"
#include "multibyte.h"

#define TEST2 MOVF value, W, ACCESS IORWF value + 1, W, ACCESS
#define TEST4 TEST2 IORWF value + 2, W, ACCESS IORWF value + 3, W, ACCESS

#define DIGITS(bytes)         \
  u8 count, negative = -base; \
  _asm                        \
    MOVFF end, FSR0L          \
    MOVFF end + 1, FSR0H      \
  next_digit:                 \
    SET(count, 8 * bytes)     \
    MOVLW 0                   \
  next_bit:                   \
    LEFT##bytes(value)        \
    RLCF WREG, W, ACCESS      \
    CPFSGT base, ACCESS       \
    ADDWF negative, W, ACCESS \
    REPEAT(count, next_bit)   \
    LEFT##bytes(value)        \
    ADDLW 256 - 10            \
    BTFSC CARRY               \
    ADDWF letters, W, ACCESS  \
    ADDLW '0' + 10            \
    MOVF POSTDEC0, F, ACCESS  \
    MOVWF INDF0, ACCESS       \
    TEST##bytes               \
    BNZ next_digit            \
    MOVFF FSR0L, end          \
    MOVFF FSR0H, end + 1      \
  _endasm                     \
  return end

char *__pic18_digits16(u16 value, u8 base, u8 letters, char *end) {
  DIGITS(2);
}

char *__pic18_digits32(u32 value, u8 base, u8 letters, char *end) {
  DIGITS(4);
}
