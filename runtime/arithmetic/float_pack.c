/* The last step of every operation on floats, and conversions to and from integers. */
#include "unpacked.h"

u32 __pic18_fpack(u32 x, u8 guard, s8 high, u8 sign) {
  _asm
  test:
    BTFSC x + 2, 7, ACCESS
    BRA round
    MOVF x + 2, W, ACCESS
    BNZ shift_bit
    MOVFF x + 1, x + 2
    MOVFF x, x + 1
    MOVFF guard, x
    CLRF guard, ACCESS
    MOVLW 8
    SUBWF x + 3, F, ACCESS
    BTFSS CARRY
    DECF high, F, ACCESS
    MOVF x, W, ACCESS
    IORWF x + 1, W, ACCESS
    IORWF x + 2, W, ACCESS
    BNZ test
    CLRF sign, ACCESS
    BRA underflow
  shift_bit:
    BCF CARRY
    LEFT1(guard)
    LEFT3(x)
    DECF x + 3, F, ACCESS
    BTFSS CARRY
    DECF high, F, ACCESS
    BTFSS x + 2, 7, ACCESS
    BRA shift_bit

  round:
    /* Just below the least normal number IEEE keeps one bit fewer, so all ones round up to it. */
    MOVF x + 3, W, ACCESS
    BTFSC ZERO
    SETF guard, ACCESS
    /* The lowest bit decides a tie. */
    RRCF x, W, ACCESS
    MOVLW 0x7F
    ADDWFC guard, F, ACCESS
    MOVLW 0
    ADDWFC x, F, ACCESS
    ADDWFC x + 1, F, ACCESS
    ADDWFC x + 2, F, ACCESS
    ADDWFC x + 3, F, ACCESS
    ADDWFC high, F, ACCESS
    BN underflow
    BNZ overflow
    IF_ZERO(x, underflow)
    IF_FINITE(x, pack)
  overflow:
    SETF x + 3, ACCESS
    BRA clear
  underflow:
    CLRF x + 3, ACCESS
  clear:
    CLRF x + 2, ACCESS
    CLRF x + 1, ACCESS
    CLRF x, ACCESS
  pack:
    LEFT1(x + 2)
    LEFT1(sign)
    RRCF x + 3, F, ACCESS
    RRCF x + 2, F, ACCESS
  _endasm
  return x;
}

#define FROM_INTEGER(value, sign) __pic18_fpack(value >> 8 | (BIAS + 31UL) << 24, value, 0, sign)

u32 __pic18_utof(u32 value) {
  return FROM_INTEGER(value, 0);
}

u32 __pic18_itof(u32 value) {
  u8 sign = value >> 24;
  if (sign & 0x80) value = -value;
  return FROM_INTEGER(value, sign);
}

/* Right from -2^31 to below 2^32. Past that, and for NaN, the nearer signed limit, as in C18. */
u32 __pic18_ftoi(u32 x) {
  u8 sign, count;
  _asm
    MOVFF x + 3, sign
    UNPACK(x)
    MOVF x + 3, W, ACCESS
    CLRF x + 3, ACCESS
    SUBLW BIAS + 23
    BNC left
    /* Zero is common, and need not go all the way. */
    BTFSC WREG, 7, ACCESS
    MOVLW 24
    MOVWF count, ACCESS
    /* Whole bytes first. */
  right_byte:
    MOVLW 8
    SUBWF count, W, ACCESS
    BNC right
    MOVWF count, ACCESS
    MOVFF x + 1, x
    MOVFF x + 2, x + 1
    CLRF x + 2, ACCESS
    BRA right_byte
  right_bit:
    BCF CARRY
    RIGHT3(x)
  right:
    DECF count, F, ACCESS
    BC right_bit
    BRA done
  left:
    LEFT4(x)
    BC too_large
    INCFSZ WREG, W, ACCESS
    BRA left
    BRA done
  too_large:
    SETF x, ACCESS
    SETF x + 1, ACCESS
    SETF x + 2, ACCESS
    SET(x + 3, 0x7F)
    BTFSC sign, 7, ACCESS
    BRA complement
  done:
    BTFSS sign, 7, ACCESS
    BRA end
    MOVLW 0
    DECF x, F, ACCESS
    SUBWFB x + 1, F, ACCESS
    SUBWFB x + 2, F, ACCESS
    SUBWFB x + 3, F, ACCESS
  complement:
    COMF x, F, ACCESS
    COMF x + 1, F, ACCESS
    COMF x + 2, F, ACCESS
    COMF x + 3, F, ACCESS
  end:
  _endasm
  return x;
}
