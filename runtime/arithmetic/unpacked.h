/*
 * Floats in the middle of an operation, handled as their 32 bits.
 *
 * An unpacked float has the significand in its low three bytes, leading one included, and the biased
 * exponent in the top byte. Three more bytes go with it: a guard byte below the significand, whose
 * lowest bit is set if anything was lost below that; the exponent's signed high byte; and a byte
 * whose top bit is the sign.
 */
#ifndef __UNPACKED_H
#define __UNPACKED_H

#include "multibyte.h"

#define SIGN_BIT 0x80000000
#define INFINITE_BITS 0x7F800000
#define NAN_BITS 0x7FFFFFFF
#define BIAS 127

/* Normalises and rounds. A significand of zero gives +0. */
u32 __pic18_fpack(u32 x, u8 guard, s8 high, u8 sign);

#define UNPACK(x) RLCF x + 2, W, ACCESS RLCF x + 3, F, ACCESS BSF x + 2, 7, ACCESS

/* Goes to `label` unless the exponent is that of infinity and NaN. */
#define IF_FINITE(x, label) INCFSZ x + 3, W, ACCESS BRA label

#define IF_FRACTION(x, label) \
    MOVLW 0x7F                \
    ANDWF x + 2, W, ACCESS    \
    IORWF x + 1, W, ACCESS    \
    IORWF x, W, ACCESS        \
    BNZ label

#define IF_ZERO(x, label) MOVF x + 3, W, ACCESS BZ label

#endif
