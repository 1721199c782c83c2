/*
 * Delays of whole cycles, counted from the instruction that loads the argument to the one after the
 * call. Each function is a loop of 10-cycle turns with a longer wait inside, and its first turn is
 * short by what the call takes.
 */
#include "multibyte.h"

#define WAIT_2(label) BRA label label:

/* 3 `turns` cycles. */
#define SPIN(turns, label) MOVLW turns label: DECFSZ WREG, F, ACCESS BRA label

/* `turns` times 3 `inner` + 3 cycles, and one more. */
#define NESTED(turns, inner) SET(PRODL, turns) outer: SPIN(inner, spin) REPEAT(PRODL, outer)

#ifdef __PIC18_WHOLE_PROGRAM__

/* The count comes in W. To load and store it, call and return takes 6 cycles. */
#define DELAY(name, wait)  \
  void name(u8 count) {    \
    _asm                   \
      BRA first            \
    again:                 \
      SPIN(2, padding)     \
      NOP                  \
    first:                 \
      wait                 \
      REPEAT(count, again) \
    _endasm                \
  }

#else

/* The count stays on the stack. To push and pop it, call and return takes 7 cycles. */
#pragma verbatim
#define DELAY(name, wait)      \
  void name(void) {            \
    _asm                       \
    again:                     \
      wait                     \
      MOVLW 0xFF               \
      DECFSZ PLUSW1, F, ACCESS \
      BRA more                 \
      RETURN 0                 \
    more:                      \
      NOP                      \
      SPIN(1, padding)         \
      BRA again                \
    _endasm                    \
  }

#endif

// @defines Delay10TCYx Delay100TCYx Delay1KTCYx Delay10KTCYx
DELAY(Delay10TCYx, )
DELAY(Delay100TCYx, SPIN(30, spin))
DELAY(Delay1KTCYx, NESTED(47, 6) WAIT_2(last))
DELAY(Delay10KTCYx, NESTED(16, 207) SPIN(1, rest) WAIT_2(last))

/* Projects' copies of C18's own delay routines count in these. */
u8 DelayCounter1;
u8 DelayCounter2;
