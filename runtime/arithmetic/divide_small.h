/*
 * Unsigned division in the least flash: one quotient bit a turn. The dividend's bits move from `a`
 * into `rest`, which cannot overflow, and the quotient's take their place.
 *
 * Remainders have loops of their own, which are shorter than the moves that sharing one would need.
 */

/* `bytes` is the operands' length and `lower` one less. */
#define DIVIDE(bytes, lower, on_shift, on_subtract) \
  u8 count = 8 * bytes;                             \
  _asm                                              \
  next:                                             \
    LEFT##bytes(a)                                  \
    LEFT##bytes(rest)                               \
    on_shift                                        \
    SUBTRACT##bytes(rest, b, W)                     \
    BNC too_small                                   \
    MOVWF rest + lower, ACCESS                      \
    SUBTRACT##lower(rest, b, F)                     \
    on_subtract                                     \
  too_small:                                        \
    REPEAT(count, next)                             \
  _endasm

#define CLEAR_BIT BCF a, 0, ACCESS
#define SET_BIT BSF a, 0, ACCESS
#define NOTHING

#define QUOTIENT(type, bytes, lower) \
  type rest = 0;                     \
  DIVIDE(bytes, lower, CLEAR_BIT, SET_BIT) return a

#define REMAINDER(type, bytes, lower) \
  type rest = 0;                      \
  DIVIDE(bytes, lower, NOTHING, NOTHING) return rest

u16 __pic18_udiv16(u16 a, u16 b) { QUOTIENT(u16, 2, 1); }
u16 __pic18_urem16(u16 a, u16 b) { REMAINDER(u16, 2, 1); }
u24 __pic18_udiv24(u24 a, u24 b) { QUOTIENT(u24, 3, 2); }
u24 __pic18_urem24(u24 a, u24 b) { REMAINDER(u24, 3, 2); }
u32 __pic18_udiv32(u32 a, u32 b) { QUOTIENT(u32, 4, 3); }
u32 __pic18_urem32(u32 a, u32 b) { REMAINDER(u32, 4, 3); }
