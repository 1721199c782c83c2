/* 18F452 18F8722 18F46J50 */
#include <EEP.h>
#include <flash.h>
#include "check.h"

#ifdef __18F8722
#define BASE 0x14000UL
#else
#define BASE 0x4000UL
#endif

#define EDGE (BASE + 4UL * FLASH_ERASE_BLOCK)

unsigned char written[2 * FLASH_WRITE_BLOCK], found[2 * FLASH_WRITE_BLOCK];

int main(void) {
  unsigned char index, byte;
  for (index = 0; index < sizeof written; index++) written[index] = index + 1;

#ifndef FLASH_V2_1
  INTCONbits.GIE = 1;
  Write_b_eep(0x0F0, 0x5A);
  Busy_eep();
  CHECK(Read_b_eep(0x0F0) == 0x5A && Read_b_eep(0x0F1) == 0xFF);
  CHECK(INTCONbits.GIE && !EECON1bits.WREN);
  INTCONbits.GIE = 0;
#endif
#if _HAS_EEADRH
  Write_b_eep(0x3F0, 0xA5);
  CHECK(Read_b_eep(0x3F0) == 0xA5 && Read_b_eep(0x0F0) == 0x5A);
#endif

  WriteBlockFlash(BASE + 3, 2, written);
  ReadFlash(BASE, sizeof found, found);
  for (index = 0; index < sizeof found; index++) CHECK(found[index] == index + 1);

  /* Across a block's end, leaving the neighbours alone. */
  WriteBytesFlash(EDGE - 2, 4, written);
  ReadFlash(EDGE - 3, 6, found);
  CHECK(found[0] == 0xFF && found[1] == 1 && found[4] == 4 && found[5] == 0xFF);

  EraseFlash(BASE + 1, EDGE);
  ReadFlash(EDGE - 1, 2, found);
  CHECK(found[0] == 0xFF && found[1] == 3 && !INTCONbits.GIE && !EECON1bits.WREN);

  LoadFlashAddr(EDGE);
  TableRead(byte);
  TableRead(byte);
  CHECK(byte == 4);

#ifdef FLASH_V2_1
  WriteWordFlash(BASE + 6, 0x1234);
  ReadFlash(BASE + 5, 4, found);
  CHECK(found[0] == 0xFF && found[1] == 0x34 && found[2] == 0x12 && found[3] == 0xFF);
#endif
  return 0;
}
