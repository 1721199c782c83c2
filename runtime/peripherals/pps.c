/* pps.h, on the parts whose lock needs the unlock sequence. */

#include <pps.h>
#include <unlock.h>

#if defined(PPS_V1) || defined(PPS_V1_1) || defined(PPS_V2) || defined(PPS_V2_1) || \
    defined(PPS_V3) || defined(PPS_V3_1)

void PPSUnLock(void) {
  UNLOCKED(PPSCONbits.IOLOCK, 0, );
}

void PPSLock(void) {
  UNLOCKED(PPSCONbits.IOLOCK, 1, );
}

#endif
