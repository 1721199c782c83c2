/* Integer quotients and remainders, with ISO's signs. Dividing by zero gives some value. */
// @defines __pic18_udiv16 __pic18_udiv24 __pic18_udiv32
// @defines __pic18_urem16 __pic18_urem24 __pic18_urem32
// @defines __pic18_sdiv8 __pic18_sdiv16 __pic18_sdiv24 __pic18_sdiv32
// @defines __pic18_srem8 __pic18_srem16 __pic18_srem24 __pic18_srem32
#include "multibyte.h"

#ifdef __OPTIMIZE_SPEED__
#include "divide_fast.h"
#else
#include "divide_small.h"
#endif

/* The remainder grows in W. Adding the divisor's negative subtracts it and sets the carry. */
#define DIVIDE_BYTES          \
    SET(count, 8)             \
    MOVF b, W, ACCESS         \
    SUBLW 0                   \
    MOVWF negative, ACCESS    \
    MOVLW 0                   \
  next:                       \
    LEFT1(a)                  \
    RLCF WREG, W, ACCESS      \
    CPFSGT b, ACCESS          \
    ADDWF negative, W, ACCESS \
    REPEAT(count, next)

u8 __pic18_udiv8(u8 a, u8 b) {
  u8 count, negative;
  _asm DIVIDE_BYTES LEFT1(a) _endasm
  return a;
}

u8 __pic18_urem8(u8 a, u8 b) {
  u8 count, negative;
  _asm DIVIDE_BYTES MOVWF a, ACCESS _endasm
  return a;
}

#define SIGNED(bits)                                     \
  u##bits __pic18_sdiv##bits(u##bits a, u##bits b) {     \
    u8 sign = (u8)(a >> bits - 8) ^ (u8)(b >> bits - 8); \
    if ((s##bits)a < 0) a = -a;                          \
    if ((s##bits)b < 0) b = -b;                          \
    a = __pic18_udiv##bits(a, b);                        \
    if (sign & 0x80) a = -a;                             \
    return a;                                            \
  }                                                      \
  u##bits __pic18_srem##bits(u##bits a, u##bits b) {     \
    u8 sign = a >> bits - 8;                             \
    if (sign & 0x80) a = -a;                             \
    if ((s##bits)b < 0) b = -b;                          \
    a = __pic18_urem##bits(a, b);                        \
    if (sign & 0x80) a = -a;                             \
    return a;                                            \
  }

SIGNED(8)
SIGNED(16)
SIGNED(24)
SIGNED(32)
