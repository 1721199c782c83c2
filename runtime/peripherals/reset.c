/* reset.h. An event clears its flag in RCON. */

#include <reset.h>
#include <units.h>

#define NO_POWER_ON 0x02
#define NO_SLEEP 0x04
#define NO_TIME_OUT 0x08
#define NO_RESET_INSTRUCTION 0x10
#ifdef BOR_V1
#define NO_BROWN_OUT 0x01
#else
#define NO_BROWN_OUT 0
#endif

#define POWERED (NO_POWER_ON | NO_BROWN_OUT)
#define EVENTS() (RCON & (POWERED | NO_SLEEP | NO_TIME_OUT))
#define STACK_FAULTS 0xC0

char isPOR(void) {
  return EVENTS() == (NO_SLEEP | NO_TIME_OUT);
}

#ifdef BOR_V1
char isBOR(void) {
  return (RCON & POWERED) == NO_POWER_ON;
}
#endif

char isMCLR(void) {
  return EVENTS() == (POWERED | NO_SLEEP | NO_TIME_OUT) && RCON & NO_RESET_INSTRUCTION &&
      !(STKPTR & STACK_FAULTS);
}

char isWDTTO(void) {
  return EVENTS() == (POWERED | NO_SLEEP);
}

char isWDTWU(void) {
  return EVENTS() == POWERED;
}

char isWU(void) {
  return EVENTS() == (POWERED | NO_TIME_OUT);
}

#ifdef _LVDIF
char isLVD(void) {
  return _LVDIF;
}
#endif

void StatusReset(void) {
  RCON |= POWERED;
}
