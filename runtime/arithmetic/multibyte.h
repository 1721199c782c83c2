/* Inline assembly for numbers of several bytes. The suffix is their length. */
#ifndef __MULTIBYTE_H
#define __MULTIBYTE_H

#include "core.h"

/* Shifts through the carry. */
#define LEFT1(x) RLCF x, F, ACCESS
#define LEFT2(x) LEFT1(x) LEFT1(x + 1)
#define LEFT3(x) LEFT2(x) LEFT1(x + 2)
#define LEFT4(x) LEFT3(x) LEFT1(x + 3)
#define RIGHT3(x) RRCF x + 2, F, ACCESS RRCF x + 1, F, ACCESS RRCF x, F, ACCESS

/* x - y sets the carry if x >= y. `to` is F to store it, or W to keep only its top byte. */
#define SUBTRACT1(x, y, to) MOVF y, W, ACCESS SUBWF x, to, ACCESS
#define BORROW(x, y, to) MOVF y, W, ACCESS SUBWFB x, to, ACCESS
#define SUBTRACT2(x, y, to) SUBTRACT1(x, y, to) BORROW(x + 1, y + 1, to)
#define SUBTRACT3(x, y, to) SUBTRACT2(x, y, to) BORROW(x + 2, y + 2, to)
#define SUBTRACT4(x, y, to) SUBTRACT3(x, y, to) BORROW(x + 3, y + 3, to)

#define ADD1(x, y) MOVF y, W, ACCESS ADDWF x, F, ACCESS
#define ADD_CARRY(x, y) MOVF y, W, ACCESS ADDWFC x, F, ACCESS
#define ADD2(x, y) ADD1(x, y) ADD_CARRY(x + 1, y + 1)
#define ADD3(x, y) ADD2(x, y) ADD_CARRY(x + 2, y + 2)

#define SET(x, value) MOVLW value MOVWF x, ACCESS
#define REPEAT(count, label) DECFSZ count, F, ACCESS BRA label

#endif
