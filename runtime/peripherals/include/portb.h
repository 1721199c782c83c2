/*
 * PORTB's interrupts and pull-ups. Combine options with &, or with | after defining
 * USE_OR_MASKS.
 */
#ifndef __PORTB_H
#define __PORTB_H

#include <pconfig.h>

#ifdef USE_OR_MASKS
#define _PORTB(and_mask, or_bits) or_bits
#else
#define _PORTB(and_mask, or_bits) and_mask
#endif

#define PORTB_CHANGE_INT_ON _PORTB(0xFF, 0x80)
#define PORTB_CHANGE_INT_OFF _PORTB(0x7F, 0x00)
#define PORTB_PULLUPS_ON _PORTB(0xFE, 0x00)
#define PORTB_PULLUPS_OFF _PORTB(0xFF, 0x01)
#define RISING_EDGE_INT _PORTB(0xFF, 0x02)
#define FALLING_EDGE_INT _PORTB(0xFD, 0x00)
#define PORTB_INT_PRIO_HIGH _PORTB(0xFF, 0x40)
#define PORTB_INT_PRIO_LOW _PORTB(0xBF, 0x00)
#ifdef USE_OR_MASKS
#define PORTB_CHANGE_INT_MASK 0x7F
#define PORTB_PULLUPS_MASK 0xFE
#define EDGE_INT_MASK 0xFD
#define PORTB_INT_PRIO_MASK 0xBF
#endif

void OpenPORTB(auto unsigned char config);
void OpenRB0INT(auto unsigned char config);
void OpenRB1INT(auto unsigned char config);
void OpenRB2INT(auto unsigned char config);
#ifdef _INT3IE
void OpenRB3INT(auto unsigned char config);
#endif

#define ClosePORTB() (_RBIE = 0, DisablePullups())
#define CloseRB0INT() (_INT0IE = 0)
#define CloseRB1INT() (_INT1IE = 0)
#define CloseRB2INT() (_INT2IE = 0)
#define CloseRB3INT() (_INT3IE = 0)
#define EnablePullups() (_RBPU = 0)
#define DisablePullups() (_RBPU = 1)

#endif
