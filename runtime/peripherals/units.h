/*
 * A family of functions is written once, in a file that is included once for each unit of the
 * peripheral with `N` defined as the unit's number. pconfig.h supplies the names that start with an
 * underscore.
 */
#ifndef __UNITS_H
#define __UNITS_H

#include <pconfig.h>
#include <core.h>

#define PASTE(a, b, c) a##b##c
#define JOIN(a, b, c) PASTE(a, b, c)

/* `UNIT(TMR, L)` is TMR3L in unit 3. */
#define UNIT(before, after) JOIN(before, N, after)

/* What a serial port adds to its functions' names: its number, unless its header gives it none. */
#if defined(_USART_UNNUMBERED) || defined(_SPI_UNNUMBERED) || defined(_I2C_UNNUMBERED) || \
    defined(_MWIRE_UNNUMBERED)
#define SUFFIX_1
#else
#define SUFFIX_1 1
#endif
#define SUFFIX_2 2
#define SUFFIX_3 3
#define SUFFIX_4 4
#define SUFFIX UNIT(SUFFIX_, )

#define OUTPUT 0
#define INPUT 1

#define INTERRUPT_OPTION 0x80

#define HIGH_BYTE(word) ((u8)((word) >> 8))
#define WORD_OF(high, low) ((u16)(high) << 8 | (low))
#define SET_PAIR(name, value) (name##H = HIGH_BYTE(value), name##L = (value))

/* Copies an option's bit to a register's bit. */
#define COPY_OPTION(bit, option) ((bit) = (option) != 0)

#endif
