/* What SPI, I2C and Microwire share: the registers of synchronous serial port `N`. */
#ifndef __SYNCHRONOUS_PORT_H
#define __SYNCHRONOUS_PORT_H

#include <units.h>

#define NAME(verb, bus) JOIN(verb, bus, SUFFIX)

#define BUFFER UNIT(_SSP, BUF)
#define STATE UNIT(_SSP, STATbits)
#define CONTROL UNIT(_SSP, CON1bits)

/* Turns the port off, and gives it a mode and the top two bits of its status register. */
#define CONFIGURE(mode, timing) \
  (UNIT(_SSP, CON1) = (mode), UNIT(_SSP, STAT) = UNIT(_SSP, STAT) & 0x3F | (timing))

/* Reading the buffer clears BF, which is then set when the next byte has been exchanged. */
#define START_EXCHANGE(byte) ((void)BUFFER, CONTROL.WCOL = 0, BUFFER = (byte))
#define AWAIT_EXCHANGE() do {} while (!STATE.BF)

#endif
