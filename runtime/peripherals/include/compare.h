/*
 * The CCP units as output compares. Combine options with &, or with | after defining
 * USE_OR_MASKS.
 */
#ifndef __COMPARE_H
#define __COMPARE_H

#include <pconfig.h>

#include <pic18_ccp_timers.h>

#ifdef USE_OR_MASKS
#define _COMPARE(and_mask, or_bits) or_bits
#else
#define _COMPARE(and_mask, or_bits) and_mask
#endif

#define COM_INT_ON _COMPARE(0xFF, 0x80)
#define COM_INT_OFF _COMPARE(0x7F, 0x00)
#define COM_TOGG_MATCH _COMPARE(0xF2, 0x02)
#define COM_HI_MATCH _COMPARE(0xF8, 0x08)
#define COM_LO_MATCH _COMPARE(0xF9, 0x09)
#define COM_UNCHG_MATCH _COMPARE(0xFA, 0x0A)
#define COM_TRIG_SEVNT _COMPARE(0xFB, 0x0B)
#define ECOM_TOGG_MATCH _COMPARE(0xF2, 0x02)
#define ECOM_HI_MATCH _COMPARE(0xF8, 0x08)
#define ECOM_LO_MATCH _COMPARE(0xF9, 0x09)
#define ECOM_UNCHG_MATCH _COMPARE(0xFA, 0x0A)
#define ECOM_TRIG_SEVNT _COMPARE(0xFB, 0x0B)
#ifdef USE_OR_MASKS
#define COM_INT_MASK 0x7F
#define COM_MODE_MASK 0xF0
#define ECOM_MODE_MASK 0xF0
#endif

void OpenCompare1(auto unsigned char config, auto unsigned int period);
void CloseCompare1(void);
void OpenCompare2(auto unsigned char config, auto unsigned int period);
void CloseCompare2(void);
void OpenCompare3(auto unsigned char config, auto unsigned int period);
void CloseCompare3(void);
void OpenCompare4(auto unsigned char config, auto unsigned int period);
void CloseCompare4(void);
void OpenCompare5(auto unsigned char config, auto unsigned int period);
void CloseCompare5(void);
void OpenCompare6(auto unsigned char config, auto unsigned int period);
void CloseCompare6(void);
void OpenCompare7(auto unsigned char config, auto unsigned int period);
void CloseCompare7(void);
void OpenCompare8(auto unsigned char config, auto unsigned int period);
void CloseCompare8(void);
void OpenCompare9(auto unsigned char config, auto unsigned int period);
void CloseCompare9(void);
void OpenCompare10(auto unsigned char config, auto unsigned int period);
void CloseCompare10(void);

void OpenECompare1(auto unsigned char config, auto unsigned int period);
void CloseECompare1(void);
void OpenECompare2(auto unsigned char config, auto unsigned int period);
void CloseECompare2(void);
void OpenECompare3(auto unsigned char config, auto unsigned int period);
void CloseECompare3(void);

#endif
