/*
 * The CCP units as output compares. Combine options with &, or with | after defining
 * USE_OR_MASKS.
 */
#ifndef __COMPARE_H
#define __COMPARE_H

#include <pconfig.h>

#include <pic18_ccp.h>

/* The direction of each unit's pin, where an unprogrammed configuration puts it. */
#define CM1_TRIS _CCP1_TRIS
#define CM2_TRIS _CCP2_TRIS
#define CM3_TRIS _CCP3_TRIS
#define CM4_TRIS _CCP4_TRIS
#define CM5_TRIS _CCP5_TRIS
#define CM6_TRIS _CCP6_TRIS
#define CM7_TRIS _CCP7_TRIS
#define CM8_TRIS _CCP8_TRIS
#define CM9_TRIS _CCP9_TRIS
#define CM10_TRIS _CCP10_TRIS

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

#if _PLAIN_CCP1
void OpenCompare1(auto unsigned char config, auto unsigned int period);
void CloseCompare1(void);
#endif

#if _PLAIN_CCP2
void OpenCompare2(auto unsigned char config, auto unsigned int period);
void CloseCompare2(void);
#endif

#if _PLAIN_CCP3
void OpenCompare3(auto unsigned char config, auto unsigned int period);
void CloseCompare3(void);
#endif

#if _HAS_CCP4CON
void OpenCompare4(auto unsigned char config, auto unsigned int period);
void CloseCompare4(void);
#endif

#if _HAS_CCP5CON
void OpenCompare5(auto unsigned char config, auto unsigned int period);
void CloseCompare5(void);
#endif

#if _HAS_CCP6CON
void OpenCompare6(auto unsigned char config, auto unsigned int period);
void CloseCompare6(void);
#endif

#if _HAS_CCP7CON
void OpenCompare7(auto unsigned char config, auto unsigned int period);
void CloseCompare7(void);
#endif

#if _HAS_CCP8CON
void OpenCompare8(auto unsigned char config, auto unsigned int period);
void CloseCompare8(void);
#endif

#if _HAS_CCP9CON
void OpenCompare9(auto unsigned char config, auto unsigned int period);
void CloseCompare9(void);
#endif

#if _HAS_CCP10CON
void OpenCompare10(auto unsigned char config, auto unsigned int period);
void CloseCompare10(void);
#endif

#if _ENHANCED_CCP1
void OpenECompare1(auto unsigned char config, auto unsigned int period);
void CloseECompare1(void);
#endif

#if _ENHANCED_CCP2
void OpenECompare2(auto unsigned char config, auto unsigned int period);
void CloseECompare2(void);
#endif

#if _ENHANCED_CCP3
void OpenECompare3(auto unsigned char config, auto unsigned int period);
void CloseECompare3(void);
#endif

#endif
