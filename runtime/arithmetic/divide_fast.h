/*
 * Unsigned division in the fewest cycles. A divisor of n bytes needs a remainder of only n bytes,
 * and the dividend's top n - 1 bytes go into it at once, so each length has its own code. That code
 * turns one byte of `a` into quotient bits at a time.
 */

/* Divides W and the byte `x` by a divisor below 128, whose negative is in `rest`. */
#define BYTE_BY_SMALL(x, label)   \
    BSF count, 3, ACCESS          \
  label:                          \
    LEFT1(x)                      \
    RLCF WREG, W, ACCESS          \
    CPFSGT b, ACCESS              \
    ADDWF rest, W, ACCESS         \
    REPEAT(count, label)          \
    LEFT1(x)

#define FIRST_BIT(bytes, x, label) \
    LEFT1(x)                       \
    LEFT##bytes(rest)              \
    SUBTRACT##bytes(rest, b, W)    \
    BNC label                      \
    SUBTRACT##bytes(rest, b, F)    \
  label:

/* After the first byte the remainder can overflow as it doubles; `OVERFLOW` deals with that. */
#define LATER_BIT(bytes, x, label) \
    LEFT1(x)                       \
    LEFT##bytes(rest)              \
    BC label##_overflow            \
    SUBTRACT##bytes(rest, b, W)    \
    BNC label                      \
    SUBTRACT##bytes(rest, b, F)    \
  label:

#define OVERFLOW(bytes, label)  \
  label##_overflow:             \
    SUBTRACT##bytes(rest, b, F) \
    BSF CARRY                   \
    BRA label

#define FIRST_BYTE(bytes, x, label)  \
    BSF count, 2, ACCESS             \
  label:                             \
    FIRST_BIT(bytes, x, label##_odd) \
    FIRST_BIT(bytes, x, label##_even) \
    REPEAT(count, label)             \
    LEFT1(x)

#define LATER_BYTE(bytes, x, label)   \
    BSF count, 2, ACCESS              \
    BRA label                         \
    OVERFLOW(bytes, label##_odd)      \
    OVERFLOW(bytes, label##_even)     \
  label:                              \
    LATER_BIT(bytes, x, label##_odd)  \
    LATER_BIT(bytes, x, label##_even) \
    REPEAT(count, label)              \
    LEFT1(x)

#define MOVE(from, to) MOVFF from, to CLRF from, ACCESS

/* Goes to `label` unless the divisor's byte `index` is zero. */
#define IF_SET(index, label) TSTFSZ b + index, ACCESS BRA label

#define START_SMALL \
    MOVF b, W, ACCESS SUBLW 0 MOVWF rest, ACCESS MOVLW 0

/* A divisor from 128 to 255 goes into the top byte once at most; the rest is as for two bytes. */
#define TOP_BIT(top, label)       \
    SUBTRACT1(a + top, b, W)      \
    BNC label                     \
    MOVWF rest, ACCESS            \
    SET(a + top, 1)               \
    BRA label##_rest

/* With a divisor in the top four bits the quotient is below 16, and most often far below. */
#define SUBTRACT_REPEATEDLY(bytes, top, finish)  \
    MOVF b + top, W, ACCESS                      \
    ANDLW 0xF0                                   \
    BZ by_longest                                \
  again:                                         \
    INCF count, F, ACCESS                        \
    SUBTRACT##bytes(a, b, F)                     \
    BC again                                     \
    finish##bytes

#define DIVIDE16(finish)                         \
  _asm                                           \
    CLRF count, ACCESS                           \
    CLRF rest + 1, ACCESS                        \
    IF_SET(1, by_two_or_more)                    \
    BTFSC b, 7, ACCESS                           \
    BRA by_large_byte                            \
    START_SMALL                                  \
    BYTE_BY_SMALL(a + 1, small1)                 \
    BYTE_BY_SMALL(a, small0)                     \
    MOVWF rest, ACCESS                           \
    BRA done                                     \
  by_large_byte:                                 \
    TOP_BIT(1, by_longest)                       \
  by_two_or_more:                                \
    SUBTRACT_REPEATEDLY(2, 1, finish)            \
    BRA done                                     \
  by_longest:                                    \
    MOVE(a + 1, rest)                            \
  by_longest_rest:                               \
    FIRST_BYTE(2, a, two0)                       \
  done:                                          \
  _endasm

#define DIVIDE32(finish)                         \
  _asm                                           \
    CLRF count, ACCESS                           \
    IF_SET(3, by_four)                           \
    CLRF rest + 3, ACCESS                        \
    CLRF rest + 2, ACCESS                        \
    IF_SET(2, by_three)                          \
    CLRF rest + 1, ACCESS                        \
    IF_SET(1, by_two)                            \
    BTFSC b, 7, ACCESS                           \
    BRA by_large_byte                            \
    START_SMALL                                  \
    BYTE_BY_SMALL(a + 3, small3)                 \
    BYTE_BY_SMALL(a + 2, small2)                 \
    BYTE_BY_SMALL(a + 1, small1)                 \
    BYTE_BY_SMALL(a, small0)                     \
    MOVWF rest, ACCESS                           \
    BRA done                                     \
  by_large_byte:                                 \
    TOP_BIT(3, by_two)                           \
  by_two:                                        \
    MOVE(a + 3, rest)                            \
  by_two_rest:                                   \
    FIRST_BYTE(2, a + 2, two2)                   \
    LATER_BYTE(2, a + 1, two1)                   \
    LATER_BYTE(2, a, two0)                       \
    BRA done                                     \
  by_three:                                      \
    MOVE(a + 3, rest + 1)                        \
    MOVE(a + 2, rest)                            \
    FIRST_BYTE(3, a + 1, three1)                 \
    LATER_BYTE(3, a, three0)                     \
    BRA done                                     \
  by_four:                                       \
    SUBTRACT_REPEATEDLY(4, 3, finish)            \
    BRA done                                     \
  by_longest:                                    \
    CLRF rest + 3, ACCESS                        \
    MOVE(a + 3, rest + 2)                        \
    MOVE(a + 2, rest + 1)                        \
    MOVE(a + 1, rest)                            \
    FIRST_BYTE(4, a, four0)                      \
  done:                                          \
  _endasm

/* The two ways to end after one subtraction too many. */
#define QUOTIENT2 DECF count, W, ACCESS MOVWF a, ACCESS CLRF a + 1, ACCESS
#define QUOTIENT4 QUOTIENT2 CLRF a + 2, ACCESS CLRF a + 3, ACCESS
#define RESTORE(add, index) MOVF b + index, W, ACCESS add a + index, W, ACCESS MOVWF rest + index, ACCESS
#define REMAINDER2 RESTORE(ADDWF, 0) RESTORE(ADDWFC, 1)
#define REMAINDER4 REMAINDER2 RESTORE(ADDWFC, 2) RESTORE(ADDWFC, 3)

u16 __pic18_udiv16(u16 a, u16 b) {
  u16 rest;
  u8 count;
  DIVIDE16(QUOTIENT)
  return a;
}

u16 __pic18_urem16(u16 a, u16 b) {
  u16 rest;
  u8 count;
  DIVIDE16(REMAINDER)
  return rest;
}

u32 __pic18_udiv32(u32 a, u32 b) {
  u32 rest;
  u8 count;
  DIVIDE32(QUOTIENT)
  return a;
}

u32 __pic18_urem32(u32 a, u32 b) {
  u32 rest;
  u8 count;
  DIVIDE32(REMAINDER)
  return rest;
}

u24 __pic18_udiv24(u24 a, u24 b) {
  return __pic18_udiv32(a, b);
}

u24 __pic18_urem24(u24 a, u24 b) {
  return __pic18_urem32(a, b);
}
