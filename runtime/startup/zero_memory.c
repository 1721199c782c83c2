/* Clears the general-purpose RAM. It has no variables and uses no software stack. */
#include "core.h"

#pragma verbatim

#define RANGE(start, end)        \
    LFSR 0, start                \
  clear_##start:                 \
    CLRF POSTINC0, ACCESS        \
    MOVLW end & 0xFF             \
    CPFSEQ FSR0L, ACCESS         \
    BRA clear_##start            \
    MOVLW end >> 8               \
    CPFSEQ FSR0H, ACCESS         \
    BRA clear_##start

void __zero_memory(void) {
  _asm __PIC18_RAM_RANGES__ _endasm
}
