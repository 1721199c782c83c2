/* The CCP units as pulse-width modulators. */
#ifndef __PWM_H
#define __PWM_H

#include <pconfig.h>

#include <pic18_ccp.h>

/* The direction of each unit's pin, where an unprogrammed configuration puts it. */
#define PWM1_TRIS _CCP1_TRIS
#define PWM2_TRIS _CCP2_TRIS
#define PWM3_TRIS _CCP3_TRIS
#define PWM4_TRIS _CCP4_TRIS
#define PWM5_TRIS _CCP5_TRIS
#define PWM6_TRIS _CCP6_TRIS
#define PWM7_TRIS _CCP7_TRIS
#define PWM8_TRIS _CCP8_TRIS
#define PWM9_TRIS _CCP9_TRIS
#define PWM10_TRIS _CCP10_TRIS

#ifdef USE_OR_MASKS
#define _PWM(and_mask, or_bits) or_bits
#else
#define _PWM(and_mask, or_bits) and_mask
#endif

#define SINGLE_OUT _PWM(0x3F, 0x00)
#define FULL_OUT_FWD _PWM(0x7F, 0x40)
#define HALF_OUT _PWM(0xBF, 0x80)
#define FULL_OUT_REV _PWM(0xFF, 0xC0)
#define PWM_MODE_1 _PWM(0xFC, 0x0C)
#define PWM_MODE_2 _PWM(0xFD, 0x0D)
#define PWM_MODE_3 _PWM(0xFE, 0x0E)
#define PWM_MODE_4 _PWM(0xFF, 0x0F)
#ifdef USE_OR_MASKS
#define PWM_OP_MODE_MASK 0x3F
#define PWM_MODE_MASK 0xF0
#endif
#define IS_DUAL_PWM(config) (((config) & 0xC0) == 0x80)
#define IS_QUAD_PWM(config) (((config) & 0x40) != 0)

union PWMDC {
  unsigned int lpwm;
  char bpwm[2];
};

#if _CCP_SELECTS_TIMERS
#define _PWM_TIMING auto unsigned char period, auto unsigned char timer_source
#else
#define _PWM_TIMING auto char period
#endif

void OpenPWM1(auto char period);
void SetDCPWM1(auto unsigned int duty_cycle);
void ClosePWM1(void);

#if _PLAIN_BRIDGES >= 1 || _HAS_ECCPR1L
void SetOutputPWM1(auto unsigned char output_config, auto unsigned char pwm_mode);
#endif
#if _PLAIN_BRIDGES >= 3
void SetOutputPWM2(auto unsigned char output_config, auto unsigned char pwm_mode);
void SetOutputPWM3(auto unsigned char output_config, auto unsigned char pwm_mode);
#endif

#if _PLAIN_CCP2
void OpenPWM2(_PWM_TIMING);
void SetDCPWM2(auto unsigned int duty_cycle);
void ClosePWM2(void);
#endif

#if _PLAIN_CCP3
void OpenPWM3(_PWM_TIMING);
void SetDCPWM3(auto unsigned int duty_cycle);
void ClosePWM3(void);
#endif

#if _HAS_CCP4CON
void OpenPWM4(_PWM_TIMING);
void SetDCPWM4(auto unsigned int duty_cycle);
void ClosePWM4(void);
#endif

#if _HAS_CCP5CON
void OpenPWM5(_PWM_TIMING);
void SetDCPWM5(auto unsigned int duty_cycle);
void ClosePWM5(void);
#endif

#if _HAS_CCP6CON
void OpenPWM6(_PWM_TIMING);
void SetDCPWM6(auto unsigned int duty_cycle);
void ClosePWM6(void);
#endif

#if _HAS_CCP7CON
void OpenPWM7(_PWM_TIMING);
void SetDCPWM7(auto unsigned int duty_cycle);
void ClosePWM7(void);
#endif

#if _HAS_CCP8CON
void OpenPWM8(_PWM_TIMING);
void SetDCPWM8(auto unsigned int duty_cycle);
void ClosePWM8(void);
#endif

#if _HAS_CCP9CON
void OpenPWM9(_PWM_TIMING);
void SetDCPWM9(auto unsigned int duty_cycle);
void ClosePWM9(void);
#endif

#if _HAS_CCP10CON
void OpenPWM10(_PWM_TIMING);
void SetDCPWM10(auto unsigned int duty_cycle);
void ClosePWM10(void);
#endif

#if _ENHANCED_CCP1
void OpenEPWM1(_PWM_TIMING);
void SetDCEPWM1(auto unsigned int duty_cycle);
void CloseEPWM1(void);
void SetOutputEPWM1(auto unsigned char output_config, auto unsigned char pwm_mode);
#endif

#if _ENHANCED_CCP2
void OpenEPWM2(_PWM_TIMING);
void SetDCEPWM2(auto unsigned int duty_cycle);
void CloseEPWM2(void);
void SetOutputEPWM2(auto unsigned char output_config, auto unsigned char pwm_mode);
#endif

#if _ENHANCED_CCP3
void OpenEPWM3(_PWM_TIMING);
void SetDCEPWM3(auto unsigned int duty_cycle);
void CloseEPWM3(void);
void SetOutputEPWM3(auto unsigned char output_config, auto unsigned char pwm_mode);
#endif

#endif
