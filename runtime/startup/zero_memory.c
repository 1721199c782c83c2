/* Clears the general-purpose RAM, downward. It has no variables and uses no software stack. */
#include "core.h"

#pragma verbatim

void __zero_memory(void) {
  _asm
    LFSR 0, __PIC18_RAM_SIZE__ - 1
  next:
    CLRF POSTDEC0, ACCESS
    MOVF FSR0L, W, ACCESS
    IORWF FSR0H, W, ACCESS
    BNZ next
    CLRF INDF0, ACCESS
  _endasm
}
