/* The sequence that guards memory writes and a few control bits against accidents. */
#ifndef __UNLOCK_H
#define __UNLOCK_H

#include <units.h>

/* Sets or clears `bit` in the instruction after the keys, and runs `then`, with interrupts off. */
#define UNLOCKED(bit, value, then) \
  do { \
    u8 interrupts = INTCON; \
    INTCONbits.GIE = 0; \
    EECON2 = 0x55; \
    EECON2 = 0xAA; \
    bit = value; \
    then; \
    if (interrupts & 0x80) INTCONbits.GIE = 1; \
  } while (0)

#endif
