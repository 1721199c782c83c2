/*
 * Delays of whole cycles, counted from the instruction that loads the argument to the one after the
 * call. That load, the call, the store of the argument, and the return take 6 cycles.
 */
#include "multibyte.h"

#define WAIT_2(label) BRA label label:

/* 3 `turns` cycles. */
#define SPIN(turns, label) MOVLW turns label: DECFSZ WREG, F, ACCESS BRA label

/* The first turn skips the padding that stands for the call in later ones. */
#define DELAY(body)            \
  _asm                         \
    BRA first                  \
  again:                       \
    SPIN(2, padding)           \
    NOP                        \
  first:                       \
    body                       \
    REPEAT(count, again)       \
  _endasm

/* Spins `turns` times 3 `inner` + 3 cycles, and one more. */
#define NESTED(turns, inner) SET(PRODL, turns) outer: SPIN(inner, spin) REPEAT(PRODL, outer)

void Delay10TCYx(u8 count) {
  DELAY();
}

void Delay100TCYx(u8 count) {
  DELAY(SPIN(30, spin));
}

void Delay1KTCYx(u8 count) {
  DELAY(NESTED(47, 6) WAIT_2(last));
}

void Delay10KTCYx(u8 count) {
  DELAY(NESTED(16, 207) SPIN(1, rest) WAIT_2(last));
}
