/* Delays of whole instruction cycles, the call included. A count of 0 means 256. */
#ifndef __DELAYS_H
#define __DELAYS_H

#include <p18cxxx.h>

#ifndef PARAM_SCLASS
#define PARAM_SCLASS auto
#endif

#define Delay1TCY() Nop()
#define Delay10TCY() Delay10TCYx(1)

void (Delay10TCYx)(auto unsigned char __count);
void (Delay100TCYx)(auto unsigned char __count);
void (Delay1KTCYx)(auto unsigned char __count);
void (Delay10KTCYx)(auto unsigned char __count);

#endif
