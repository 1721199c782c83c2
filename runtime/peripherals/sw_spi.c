/* sw_spi.h, in SPI mode 0. */

#include <sw_spi.h>
#include <units.h>

void OpenSWSPI(void) {
  SW_CS_PIN = 1;
  TRIS_SW_CS_PIN = OUTPUT;
  TRIS_SW_DIN_PIN = INPUT;
  SW_DOUT_PIN = 0;
  TRIS_SW_DOUT_PIN = OUTPUT;
  SW_SCK_PIN = 0;
  TRIS_SW_SCK_PIN = OUTPUT;
}

/* The clock stays high for 13 cycles, as C18's does, which slow devices depend on. */
char WriteSWSPI(char output) {
  u8 byte = output, count = 8;
  do {
    COPY_OPTION(SW_DOUT_PIN, byte & 0x80);
    byte <<= 1;
    if (SW_DIN_PIN) byte |= 1;
    SW_SCK_PIN = 1;
    /* Not a delay function, whose argument might be loaded before the clock rises. */
    _asm NOP NOP NOP NOP NOP NOP NOP NOP NOP NOP NOP NOP _endasm
    SW_SCK_PIN = 0;
  } while (--count != 0);
  return byte;
}

void SetCSSWSPI(void) {
  SW_CS_PIN = 1;
}

void ClearCSSWSPI(void) {
  SW_CS_PIN = 0;
}
