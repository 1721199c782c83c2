/*
 * sw_i2c.h. A line is pulled low by making it an output, and rises when made an input. Every step
 * leaves the clock high.
 */

#include <sw_i2c.h>
#include <delays.h>
#include <units.h>

#define FAILED (-1)
#define PAUSE() Delay10TCYx(2)

/* Gives a slave that holds the clock low some time to let go. */
s8 Clock_test(void) {
  u8 patience = 0;
  while (!SCLK_PIN) {
    if (--patience == 0) return FAILED;
    PAUSE();
  }
  return 0;
}

static void pull_data_low(void) {
  DATA_LAT = 0;
  DATA_LOW;
}

/* One clock pulse. A `level` of 1 leaves the data line to the slave. Returns what the line held. */
static s8 clock_bit(u8 level) {
  SCLK_LAT = 0;
  CLOCK_LOW;
  if (level) DATA_HI;
  else pull_data_low();
  PAUSE();
  CLOCK_HI;
  PAUSE();
  if (Clock_test() != 0) return FAILED;
  return DATA_PIN;
}

void SWStartI2C(void) {
  pull_data_low();
  PAUSE();
}

void SWRestartI2C(void) {
  clock_bit(1);
  SWStartI2C();
}

void SWStopI2C(void) {
  clock_bit(0);
  DATA_HI;
  PAUSE();
}

/* Reads the slave's answer. After a read it is our refusal, since nothing pulls the line low. */
s8 SWAckI2C(void) {
  return clock_bit(1) == 0 ? 0 : FAILED;
}

s16 SWReadI2C(void) {
  u8 byte = 0, count = 8;
  do {
    s8 bit = clock_bit(1);
    if (bit == FAILED) return FAILED;
    byte = byte << 1 | bit;
  } while (--count != 0);
  return byte;
}

s8 SWWriteI2C(u8 data_out) {
  u8 count = 8;
  do {
    if (clock_bit(data_out & 0x80) == FAILED) return FAILED;
    data_out <<= 1;
  } while (--count != 0);
  return 0;
}

/* The answer to the last byte is left to the caller. */
s8 SWGetsI2C(u8 *rdptr, u8 length) {
  while (length != 0) {
    s16 byte = SWReadI2C();
    if (byte == FAILED) return FAILED;
    *rdptr++ = byte;
    if (--length != 0) clock_bit(0);
  }
  return 0;
}

s8 SWPutsI2C(u8 *wrptr) {
  while (*wrptr != 0) {
    if (SWWriteI2C(*wrptr++) != 0 || SWAckI2C() != 0) return FAILED;
  }
  return 0;
}
