/*
 * Unsigned division in the fewest cycles. A divisor that fits n bytes with a bit to spare needs a
 * remainder of only n bytes, and the dividend's top n - 1 bytes go into it at once, so each length
 * has its own code. That code turns one byte of `a` into quotient bits at a time.
 */

/* For a divisor below 128 the remainder is in W, and the divisor's negative in `rest`. */
#define START_SMALL MOVF b, W, ACCESS SUBLW 0 MOVWF rest, ACCESS MOVLW 0

#define BYTE_BY_SMALL(x, label) \
    BSF count, 3, ACCESS        \
  label:                        \
    LEFT1(x)                    \
    RLCF WREG, W, ACCESS        \
    CPFSGT b, ACCESS            \
    ADDWF rest, W, ACCESS       \
    REPEAT(count, label)        \
    LEFT1(x)

/* Leaves the quotient bit in the carry. */
#define TRY(bytes, label)       \
    SUBTRACT##bytes(rest, b, W) \
    BNC label                   \
    SUBTRACT##bytes(rest, b, F) \
  label:

#define BIT(bytes, x, label) LEFT1(x) LEFT##bytes(rest) TRY(bytes, label)

#define BYTE(bytes, x, label)   \
    BSF count, 2, ACCESS        \
  label:                        \
    BIT(bytes, x, label##_odd)  \
    BIT(bytes, x, label##_even) \
    REPEAT(count, label)        \
    LEFT1(x)

/* The same with less counting, for where there is only one byte to do. */
#define ONLY_BYTE(bytes, x, label) \
    BSF count, 1, ACCESS           \
  label:                           \
    BIT(bytes, x, label##_first)   \
    BIT(bytes, x, label##_second)  \
    BIT(bytes, x, label##_third)   \
    BIT(bytes, x, label##_fourth)  \
    REPEAT(count, label)           \
    LEFT1(x)

#define MOVE(from, to) MOVFF from, to CLRF from, ACCESS

/* The bytes that went into the remainder at once hold the divisor once at most. */
#define TOP_BIT(bytes, x, label) CLRF rest + bytes - 1, ACCESS TRY(bytes, label) LEFT1(x)

/* Goes to `label` unless the divisor's low `bytes` + 1 fit `bytes` with a bit to spare. */
#define IF_LONGER(bytes, label)    \
    TSTFSZ b + bytes, ACCESS       \
    BRA label                      \
    BTFSC b + bytes - 1, 7, ACCESS \
    BRA label

/* With a divisor in the top four bits the quotient is below 16, and most often far below. */
#define SUBTRACT_IF_HUGE(bytes, finish) \
    MOVF b + bytes - 1, W, ACCESS       \
    ANDLW 0xF0                          \
    BZ not_huge                         \
  again:                                \
    INCF count, F, ACCESS               \
    SUBTRACT##bytes(a, b, F)            \
    BC again                            \
    finish##bytes                       \
    BRA done                            \
  not_huge:

#define DIVIDE16(finish)         \
  _asm                           \
    CLRF count, ACCESS           \
    IF_LONGER(1, by_two)         \
    CLRF rest + 1, ACCESS        \
    START_SMALL                  \
    BYTE_BY_SMALL(a + 1, small1) \
    BYTE_BY_SMALL(a, small0)     \
    MOVWF rest, ACCESS           \
    BRA done                     \
  by_two:                        \
    SUBTRACT_IF_HUGE(2, finish)  \
    MOVE(a + 1, rest)            \
    TOP_BIT(2, a + 1, two1)      \
    ONLY_BYTE(2, a, two0)        \
  done:                          \
  _endasm

#define DIVIDE32(finish)         \
  _asm                           \
    CLRF count, ACCESS           \
    IF_LONGER(3, by_four)        \
    CLRF rest + 3, ACCESS        \
    IF_LONGER(2, by_three)       \
    CLRF rest + 2, ACCESS        \
    IF_LONGER(1, by_two)         \
    CLRF rest + 1, ACCESS        \
    START_SMALL                  \
    BYTE_BY_SMALL(a + 3, small3) \
    BYTE_BY_SMALL(a + 2, small2) \
    BYTE_BY_SMALL(a + 1, small1) \
    BYTE_BY_SMALL(a, small0)     \
    MOVWF rest, ACCESS           \
    BRA done                     \
  by_two:                        \
    MOVE(a + 3, rest)            \
    TOP_BIT(2, a + 3, two3)      \
    BYTE(2, a + 2, two2)         \
    BYTE(2, a + 1, two1)         \
    BYTE(2, a, two0)             \
    BRA done                     \
  by_three:                      \
    MOVE(a + 3, rest + 1)        \
    MOVE(a + 2, rest)            \
    TOP_BIT(3, a + 2, three2)    \
    BYTE(3, a + 1, three1)       \
    BYTE(3, a, three0)           \
    BRA done                     \
  by_four:                       \
    SUBTRACT_IF_HUGE(4, finish)  \
    MOVE(a + 3, rest + 2)        \
    MOVE(a + 2, rest + 1)        \
    MOVE(a + 1, rest)            \
    TOP_BIT(4, a + 1, four1)     \
    BYTE(4, a, four0)            \
  done:                          \
  _endasm

/* The two ways to end after one subtraction too many. */
#define QUOTIENT2 DECF count, W, ACCESS MOVWF a, ACCESS CLRF a + 1, ACCESS
#define QUOTIENT4 QUOTIENT2 CLRF a + 2, ACCESS CLRF a + 3, ACCESS
#define RESTORE(add, index) \
    MOVF b + index, W, ACCESS add a + index, W, ACCESS MOVWF rest + index, ACCESS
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
