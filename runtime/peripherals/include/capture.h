/*
 * The CCP units as input captures. Combine options with &, or with | after defining
 * USE_OR_MASKS.
 */
#ifndef __CAPTURE_H
#define __CAPTURE_H

#include <pconfig.h>

#include <pic18_ccp.h>

/* The direction of each unit's pin, where an unprogrammed configuration puts it. */
#define CP1_TRIS _CCP1_TRIS
#define CP2_TRIS _CCP2_TRIS
#define CP3_TRIS _CCP3_TRIS
#define CP4_TRIS _CCP4_TRIS
#define CP5_TRIS _CCP5_TRIS
#define CP6_TRIS _CCP6_TRIS
#define CP7_TRIS _CCP7_TRIS
#define CP8_TRIS _CCP8_TRIS
#define CP9_TRIS _CCP9_TRIS
#define CP10_TRIS _CCP10_TRIS

#ifdef USE_OR_MASKS
#define _CAPTURE(and_mask, or_bits) or_bits
#else
#define _CAPTURE(and_mask, or_bits) and_mask
#endif

#define CAPTURE_INT_ON _CAPTURE(0xFF, 0x80)
#define CAPTURE_INT_OFF _CAPTURE(0x7F, 0x00)
#define CAP_EVERY_FALL_EDGE _CAPTURE(0x84, 0x04)
#define CAP_EVERY_RISE_EDGE _CAPTURE(0x85, 0x05)
#define CAP_EVERY_4_RISE_EDGE _CAPTURE(0x86, 0x06)
#define CAP_EVERY_16_RISE_EDGE _CAPTURE(0x87, 0x07)
#define C1_EVERY_FALL_EDGE _CAPTURE(0x84, 0x04)
#define C1_EVERY_RISE_EDGE _CAPTURE(0x85, 0x05)
#define C1_EVERY_4_RISE_EDGE _CAPTURE(0x86, 0x06)
#define C1_EVERY_16_RISE_EDGE _CAPTURE(0x87, 0x07)
#define C2_EVERY_FALL_EDGE _CAPTURE(0x84, 0x04)
#define C2_EVERY_RISE_EDGE _CAPTURE(0x85, 0x05)
#define C2_EVERY_4_RISE_EDGE _CAPTURE(0x86, 0x06)
#define C2_EVERY_16_RISE_EDGE _CAPTURE(0x87, 0x07)
#define C3_EVERY_FALL_EDGE _CAPTURE(0x84, 0x04)
#define C3_EVERY_RISE_EDGE _CAPTURE(0x85, 0x05)
#define C3_EVERY_4_RISE_EDGE _CAPTURE(0x86, 0x06)
#define C3_EVERY_16_RISE_EDGE _CAPTURE(0x87, 0x07)
#define C4_EVERY_FALL_EDGE _CAPTURE(0x84, 0x04)
#define C4_EVERY_RISE_EDGE _CAPTURE(0x85, 0x05)
#define C4_EVERY_4_RISE_EDGE _CAPTURE(0x86, 0x06)
#define C4_EVERY_16_RISE_EDGE _CAPTURE(0x87, 0x07)
#define C5_EVERY_FALL_EDGE _CAPTURE(0x84, 0x04)
#define C5_EVERY_RISE_EDGE _CAPTURE(0x85, 0x05)
#define C5_EVERY_4_RISE_EDGE _CAPTURE(0x86, 0x06)
#define C5_EVERY_16_RISE_EDGE _CAPTURE(0x87, 0x07)
#define ECAP_EVERY_FALL_EDGE _CAPTURE(0x84, 0x04)
#define ECAP_EVERY_RISE_EDGE _CAPTURE(0x85, 0x05)
#define ECAP_EVERY_4_RISE_EDGE _CAPTURE(0x86, 0x06)
#define ECAP_EVERY_16_RISE_EDGE _CAPTURE(0x87, 0x07)
#define EC1_EVERY_FALL_EDGE _CAPTURE(0x84, 0x04)
#define EC1_EVERY_RISE_EDGE _CAPTURE(0x85, 0x05)
#define EC1_EVERY_4_RISE_EDGE _CAPTURE(0x86, 0x06)
#define EC1_EVERY_16_RISE_EDGE _CAPTURE(0x87, 0x07)
#ifdef USE_OR_MASKS
#define CAPTURE_INT_MASK 0x7F
#define CAP_MODE_MASK 0xF0
#define ECAP_MODE_MASK 0xF0
#endif

union CapResult {
  unsigned int lc;
  char bc[2];
};

/* Each unit's interrupt flag, as its Read function last saw it. */
extern union capstatus {
  struct {
    unsigned Cap1OVF : 1, Cap2OVF : 1, Cap3OVF : 1, Cap4OVF : 1, Cap5OVF : 1;
    unsigned ECap1OVF : 1, ECap2OVF : 1, ECap3OVF : 1;
#if _HAS_CCP6CON
    unsigned Cap6OVF : 1, Cap7OVF : 1, Cap8OVF : 1, Cap9OVF : 1, Cap10OVF : 1;
#endif
  };
} CapStatus;

#if _PLAIN_CCP1
void OpenCapture1(auto unsigned char config);
unsigned int ReadCapture1(void);
void CloseCapture1(void);
#endif

#if _PLAIN_CCP2
void OpenCapture2(auto unsigned char config);
unsigned int ReadCapture2(void);
void CloseCapture2(void);
#endif

#if _PLAIN_CCP3
void OpenCapture3(auto unsigned char config);
unsigned int ReadCapture3(void);
void CloseCapture3(void);
#endif

#if _HAS_CCP4CON
void OpenCapture4(auto unsigned char config);
unsigned int ReadCapture4(void);
void CloseCapture4(void);
#endif

#if _HAS_CCP5CON
void OpenCapture5(auto unsigned char config);
unsigned int ReadCapture5(void);
void CloseCapture5(void);
#endif

#if _HAS_CCP6CON
void OpenCapture6(auto unsigned char config);
unsigned int ReadCapture6(void);
void CloseCapture6(void);
#endif

#if _HAS_CCP7CON
void OpenCapture7(auto unsigned char config);
unsigned int ReadCapture7(void);
void CloseCapture7(void);
#endif

#if _HAS_CCP8CON
void OpenCapture8(auto unsigned char config);
unsigned int ReadCapture8(void);
void CloseCapture8(void);
#endif

#if _HAS_CCP9CON
void OpenCapture9(auto unsigned char config);
unsigned int ReadCapture9(void);
void CloseCapture9(void);
#endif

#if _HAS_CCP10CON
void OpenCapture10(auto unsigned char config);
unsigned int ReadCapture10(void);
void CloseCapture10(void);
#endif

#if _ENHANCED_CCP1
void OpenECapture1(auto unsigned char config);
unsigned int ReadECapture1(void);
void CloseECapture1(void);
#endif

#if _ENHANCED_CCP2
void OpenECapture2(auto unsigned char config);
unsigned int ReadECapture2(void);
void CloseECapture2(void);
#endif

#if _ENHANCED_CCP3
void OpenECapture3(auto unsigned char config);
unsigned int ReadECapture3(void);
void CloseECapture3(void);
#endif

#endif
