/*
 * Arithmetic on IEEE single floats: rounded to nearest even, with subnormals flushed to zero and
 * every invalid operation giving one NaN.
 */
#include "unpacked.h"

/* Exponent high bytes that make any result zero or infinite. */
#define FAR_BELOW 0xF0
#define FAR_ABOVE 0x10

#define SWAP(x, y) MOVF x, W, ACCESS MOVFF y, x MOVWF y, ACCESS

u32 __pic18_fadd(u32 a, u32 b) {
  u8 sign, differ, guard, high;
  _asm
    MOVF a + 3, W, ACCESS
    MOVWF sign, ACCESS
    XORWF b + 3, W, ACCESS
    MOVWF differ, ACCESS
    CLRF guard, ACCESS
    CLRF high, ACCESS
    UNPACK(a)
    UNPACK(b)
    SUBTRACT4(a, b, W)
    BC ordered
    SWAP(a, b)
    SWAP(a + 1, b + 1)
    SWAP(a + 2, b + 2)
    SWAP(a + 3, b + 3)
    MOVF differ, W, ACCESS
    XORWF sign, F, ACCESS

    /* Now `a` has the greater magnitude. */
  ordered:
    IF_FINITE(a, finite)
    IF_FRACTION(a, invalid)
    IF_FINITE(b, done)
    BTFSS differ, 7, ACCESS
    BRA done
  invalid:
  _endasm
  return NAN_BITS;
  _asm
  zeros:
    BTFSC differ, 7, ACCESS
    CLRF sign, ACCESS
    SETF high, ACCESS
    BRA done
  finite:
    IF_ZERO(a, zeros)
    IF_ZERO(b, done)
    SUBWF a + 3, W, ACCESS
    MOVWF b + 3, ACCESS
    SUBLW 25
    BNC done

    /* Line `b` up with `a`. Its top byte counts the bits to go. */
  align_byte:
    MOVLW 8
    SUBWF b + 3, W, ACCESS
    BNC align
    MOVWF b + 3, ACCESS
    MOVF b, W, ACCESS
    TSTFSZ guard, ACCESS
    IORLW 1
    MOVWF guard, ACCESS
    MOVFF b + 1, b
    MOVFF b + 2, b + 1
    CLRF b + 2, ACCESS
    BRA align_byte
  align_bit:
    BCF CARRY
    RIGHT3(b)
    RRCF guard, F, ACCESS
    BTFSC CARRY
    BSF guard, 0, ACCESS
  align:
    DECF b + 3, F, ACCESS
    BC align_bit

    BTFSC differ, 7, ACCESS
    BRA subtract
    ADD3(a, b)
    BNC done
    RIGHT3(a)
    RRCF guard, F, ACCESS
    BTFSC CARRY
    BSF guard, 0, ACCESS
    INCF a + 3, F, ACCESS
    BRA done
  subtract:
    NEGF guard, ACCESS
    BORROW(a, b, F)
    BORROW(a + 1, b + 1, F)
    BORROW(a + 2, b + 2, F)
  done:
  _endasm
  return __pic18_fpack(a, guard, high, sign);
}

u32 __pic18_fsub(u32 a, u32 b) {
  return __pic18_fadd(a, b ^ SIGN_BIT);
}

#define START_PRODUCT      \
    MOVF a + 3, W, ACCESS  \
    XORWF b + 3, W, ACCESS \
    MOVWF sign, ACCESS     \
    UNPACK(a)              \
    UNPACK(b)              \
    CLRF x, ACCESS         \
    CLRF x + 1, ACCESS     \
    CLRF x + 2, ACCESS     \
    CLRF guard, ACCESS     \
    CLRF high, ACCESS

/* Skips the arithmetic, leaving a significand that is not zero. */
#define EXTREME(exponent) \
    MOVLW exponent        \
    BRA extreme

#define END_EXTREME    \
  extreme:             \
    MOVWF high, ACCESS \
    SETF x + 2, ACCESS \
    BRA done

u32 __pic18_fmul(u32 a, u32 b) {
  u32 x;
  u8 sign, guard, high;
  _asm
    START_PRODUCT
    MOVFF a + 3, x + 3
    IF_FINITE(a, a_finite)
    IF_FRACTION(a, invalid)
    IF_ZERO(b, invalid)
    MOVLW FAR_ABOVE
    MOVWF high, ACCESS
  a_finite:
    IF_FINITE(b, b_finite)
    IF_FRACTION(b, invalid)
    IF_ZERO(a, invalid)
    EXTREME(FAR_ABOVE)
  invalid:
  _endasm
  return NAN_BITS;
  _asm
  zero:
    MOVLW FAR_BELOW
    END_EXTREME
  b_finite:
    IF_ZERO(a, zero)
    IF_ZERO(b, zero)
    ADDWF x + 3, F, ACCESS
    BTFSC CARRY
    INCF high, F, ACCESS
    MOVLW BIAS - 1
    SUBWF x + 3, F, ACCESS
    BTFSS CARRY
    DECF high, F, ACCESS

    /* Each turn moves the sum down a byte and adds `a` times a byte of `b`. */
    CLRF a + 3, ACCESS
    SET(b + 3, 3)
  next:
    MOVF guard, W, ACCESS
    IORWF a + 3, F, ACCESS
    MOVF b, W, ACCESS
    MULWF a, ACCESS
    MOVF PRODL, W, ACCESS
    ADDWF x, W, ACCESS
    MOVWF guard, ACCESS
    MOVF PRODH, W, ACCESS
    ADDWFC x + 1, W, ACCESS
    MOVWF x, ACCESS
    MOVF b, W, ACCESS
    MULWF a + 2, ACCESS
    MOVF PRODL, W, ACCESS
    ADDWFC x + 2, W, ACCESS
    MOVWF x + 1, ACCESS
    CLRF x + 2, ACCESS
    ADD_CARRY(x + 2, PRODH)
    MOVF b, W, ACCESS
    MULWF a + 1, ACCESS
    ADD1(x, PRODL)
    ADD_CARRY(x + 1, PRODH)
    MOVLW 0
    ADDWFC x + 2, F, ACCESS
    MOVFF b + 1, b
    MOVFF b + 2, b + 1
    REPEAT(b + 3, next)
    TSTFSZ a + 3, ACCESS
    BSF guard, 0, ACCESS
  done:
  _endasm
  return __pic18_fpack(x, guard, high, sign);
}

u32 __pic18_fdiv(u32 a, u32 b) {
  u32 x;
  u8 sign, guard, high;
  _asm
    START_PRODUCT
    MOVFF a + 3, x + 3
    IF_FINITE(a, a_finite)
    IF_FRACTION(a, invalid)
    IF_FINITE(b, infinite)
  invalid:
  _endasm
  return NAN_BITS;
  _asm
  by_zero:
    IF_ZERO(a, invalid)
  infinite:
    EXTREME(FAR_ABOVE)
  a_finite:
    IF_FINITE(b, b_finite)
    IF_FRACTION(b, invalid)
  zero:
    MOVLW FAR_BELOW
    END_EXTREME
  b_finite:
    IF_ZERO(b, by_zero)
    SUBWF x + 3, F, ACCESS
    BTFSS CARRY
    DECF high, F, ACCESS
    IF_ZERO(a, zero)
    MOVLW BIAS
    ADDWF x + 3, F, ACCESS
    BTFSC CARRY
    INCF high, F, ACCESS

    /*
     * The quotient's bits gather in `guard` until a marker bit drops out, then move up into `x`.
     * The fourth byte needs only two bits; a third is set because no quotient is a tie.
     */
    SET(b + 3, 4)
    CLRF a + 3, ACCESS
    MOVLW 0x01
  next_byte:
    MOVFF x + 1, x + 2
    MOVFF x, x + 1
    MOVFF guard, x
    MOVWF guard, ACCESS
  next_bit:
    SUBTRACT3(a, b, W)
    BTFSC a + 3, 0, ACCESS
    BSF CARRY
    BNC too_small
    MOVWF a + 2, ACCESS
    SUBTRACT2(a, b, F)
    BSF CARRY
  too_small:
    LEFT1(guard)
    BC byte_done
    LEFT4(a)
    BRA next_bit
  byte_done:
    BCF CARRY
    LEFT4(a)
    MOVLW 0x01
    DCFSNZ b + 3, F, ACCESS
    BRA last
    BTFSC b + 3, 1, ACCESS
    BRA next_byte
    MOVLW 0x40
    BRA next_byte
  last:
    RRNCF guard, F, ACCESS
    RRNCF guard, F, ACCESS
    BSF guard, 5, ACCESS
  done:
  _endasm
  return __pic18_fpack(x, guard, high, sign);
}

#define LESS 1
#define EQUAL 2

/* Makes every zero +0, and goes to `done` with a NaN. */
#define CLASSIFY(x)        \
    RLCF x + 2, W, ACCESS  \
    RLCF x + 3, W, ACCESS  \
    BNZ x##_not_zero       \
    CLRF x, ACCESS         \
    CLRF x + 1, ACCESS     \
    CLRF x + 2, ACCESS     \
    CLRF x + 3, ACCESS     \
  x##_not_zero:            \
    INCFSZ WREG, W, ACCESS \
    BRA x##_finite         \
    IF_FRACTION(x, done)   \
  x##_finite:

#define GATHER_DIFFERENCE(index) \
    MOVF b + index, W, ACCESS SUBWFB a + index, W, ACCESS IORWF a, F, ACCESS

/* LESS, EQUAL, or 0 for greater and unordered. */
static u8 compare(u32 a, u32 b) {
  u8 order = 0;
  _asm
    CLASSIFY(a)
    CLASSIFY(b)
    SUBTRACT1(a, b, F)
    GATHER_DIFFERENCE(1)
    GATHER_DIFFERENCE(2)
    GATHER_DIFFERENCE(3)
    BNZ unequal
    SET(order, EQUAL)
    BRA done
    /* Read as unsigned, the bits are in reverse order if either number is negative. */
  unequal:
    MOVF a + 3, W, ACCESS
    IORWF b + 3, W, ACCESS
    BTFSS CARRY
    XORLW 0x80
    BTFSC WREG, 7, ACCESS
    INCF order, F, ACCESS
  done:
  _endasm
  return order;
}

u8 __pic18_feq(u32 a, u32 b) {
  return compare(a, b) >> 1;
}

u8 __pic18_flt(u32 a, u32 b) {
  return compare(a, b) & LESS;
}

u8 __pic18_fle(u32 a, u32 b) {
  return compare(a, b) != 0;
}
