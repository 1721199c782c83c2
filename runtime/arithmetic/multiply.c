/*
 * Integer products on the 8 x 8 multiplier. The low bits do not depend on signedness.
 *
 * Those that keep their width work in place, from the top byte of `a` down, so that each byte is
 * replaced only after its last use.
 */
#include "core.h"

#define MULTIPLY(x, y) MOVF x, W, ACCESS MULWF y, ACCESS
#define ADD_LOW(sum) MOVF PRODL, W, ACCESS ADDWF sum, F, ACCESS
#define ADD_BOTH(sum) ADD_LOW(sum) MOVF PRODH, W, ACCESS ADDWFC sum + 1, F, ACCESS
/* The low byte replaces `sum` and the high byte is added to the next. */
#define START(sum) MOVFF PRODL, sum MOVF PRODH, W, ACCESS ADDWF sum + 1, F, ACCESS
#define CARRY_INTO(sum) MOVLW 0 ADDWFC sum, F, ACCESS

u16 __pic18_mul16(u16 a, u16 b) {
  _asm
    MULTIPLY(b, a + 1)      MOVFF PRODL, a + 1
    MULTIPLY(a, b + 1)      ADD_LOW(a + 1)
    MULTIPLY(a, b)          START(a)
  _endasm
  return a;
}

u24 __pic18_mul24(u24 a, u24 b) {
  _asm
    MULTIPLY(b, a + 2)      MOVFF PRODL, a + 2
    MULTIPLY(a + 1, b + 1)  ADD_LOW(a + 2)
    MULTIPLY(a, b + 2)      ADD_LOW(a + 2)
    MULTIPLY(b, a + 1)      START(a + 1)
    MULTIPLY(a, b + 1)      ADD_BOTH(a + 1)
    MULTIPLY(a, b)          START(a)         CARRY_INTO(a + 2)
  _endasm
  return a;
}

u32 __pic18_mul32(u32 a, u32 b) {
  _asm
    MULTIPLY(b, a + 3)      MOVFF PRODL, a + 3
    MULTIPLY(a + 2, b + 1)  ADD_LOW(a + 3)
    MULTIPLY(a + 1, b + 2)  ADD_LOW(a + 3)
    MULTIPLY(a, b + 3)      ADD_LOW(a + 3)
    MULTIPLY(b, a + 2)      START(a + 2)
    MULTIPLY(a + 1, b + 1)  ADD_BOTH(a + 2)
    MULTIPLY(a, b + 2)      ADD_BOTH(a + 2)
    MULTIPLY(b, a + 1)      START(a + 1)     CARRY_INTO(a + 3)
    MULTIPLY(a, b + 1)      ADD_BOTH(a + 1)  CARRY_INTO(a + 3)
    MULTIPLY(a, b)          START(a)         CARRY_INTO(a + 2)  ADDWFC a + 3, F, ACCESS
  _endasm
  return a;
}

u32 __pic18_umul16x16(u16 a, u16 b) {
  u32 product;
  _asm
    MULTIPLY(a, b)
    MOVFF PRODL, product
    MOVFF PRODH, product + 1
    MULWF b + 1, ACCESS
    ADD_LOW(product + 1)
    MOVFF PRODH, product + 2
    /* Neither MOVF nor MULWF touches the carry, which goes in with the next product. */
    MULTIPLY(a + 1, b + 1)
    MOVF PRODL, W, ACCESS
    ADDWFC product + 2, F, ACCESS
    MOVLW 0
    ADDWFC PRODH, W, ACCESS
    MOVWF product + 3, ACCESS
    MULTIPLY(a + 1, b)      ADD_BOTH(product + 1)  CARRY_INTO(product + 3)
  _endasm
  return product;
}
