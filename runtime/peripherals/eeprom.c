/* EEP.h */

#include <EEP.h>
#include <unlock.h>

#if defined(EEP_V1) || defined(EEP_V2) || defined(EEP_V3)

static void point_at(u16 address) {
#if _HAS_EEADRH
  EEADRH = HIGH_BYTE(address);
#endif
  EEADR = address;
  EECON1bits.EEPGD = 0;
  EECON1bits.CFGS = 0;
}

/* The K80 parts need an idle cycle before the byte can be used. */
u8 Read_b_eep(u16 address) {
  point_at(address);
  EECON1bits.RD = 1;
  Nop();
  return EEDATA;
}

void Busy_eep(void) {
  while (EECON1bits.WR) {}
}

void Write_b_eep(u16 address, u8 data) {
  point_at(address);
  EEDATA = data;
  EECON1bits.WREN = 1;
  UNLOCKED(EECON1bits.WR, 1, while (EECON1bits.WR) {});
  EECON1bits.WREN = 0;
}

#endif
