/* The CCP units as pulse-width modulators. */
#ifndef __PWM_H
#define __PWM_H

#include <pconfig.h>

#include <pic18_ccp_timers.h>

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

void OpenPWM1(auto char period);
void SetDCPWM1(auto unsigned int duty_cycle);
void ClosePWM1(void);

#if _HAS_CCPTMRS || _HAS_CCPTMRS0
#if _HAS_CCPTMRS
void OpenPWM2(auto unsigned char period, auto unsigned char timer_source);
void OpenPWM3(auto unsigned char period, auto unsigned char timer_source);
#endif
void OpenPWM4(auto unsigned char period, auto unsigned char timer_source);
void OpenPWM5(auto unsigned char period, auto unsigned char timer_source);
void OpenPWM6(auto unsigned char period, auto unsigned char timer_source);
void OpenPWM7(auto unsigned char period, auto unsigned char timer_source);
void OpenPWM8(auto unsigned char period, auto unsigned char timer_source);
void OpenPWM9(auto unsigned char period, auto unsigned char timer_source);
void OpenPWM10(auto unsigned char period, auto unsigned char timer_source);
void OpenEPWM1(auto unsigned char period, auto unsigned char timer_source);
void OpenEPWM2(auto unsigned char period, auto unsigned char timer_source);
void OpenEPWM3(auto unsigned char period, auto unsigned char timer_source);
#else
void OpenPWM2(auto char period);
void OpenPWM3(auto char period);
void OpenPWM4(auto char period);
void OpenPWM5(auto char period);
void SetOutputPWM1(auto unsigned char output_config, auto unsigned char pwm_mode);
void SetOutputPWM2(auto unsigned char output_config, auto unsigned char pwm_mode);
void SetOutputPWM3(auto unsigned char output_config, auto unsigned char pwm_mode);
#if _HAS_ECCPR1L
void OpenEPWM1(auto char period);
#endif
#endif

#if !_HAS_CCPTMRS0
void SetDCPWM2(auto unsigned int duty_cycle);
void ClosePWM2(void);
void SetDCPWM3(auto unsigned int duty_cycle);
void ClosePWM3(void);
#endif
void SetDCPWM4(auto unsigned int duty_cycle);
void ClosePWM4(void);
void SetDCPWM5(auto unsigned int duty_cycle);
void ClosePWM5(void);
void SetDCPWM6(auto unsigned int duty_cycle);
void ClosePWM6(void);
void SetDCPWM7(auto unsigned int duty_cycle);
void ClosePWM7(void);
void SetDCPWM8(auto unsigned int duty_cycle);
void ClosePWM8(void);
void SetDCPWM9(auto unsigned int duty_cycle);
void ClosePWM9(void);
void SetDCPWM10(auto unsigned int duty_cycle);
void ClosePWM10(void);

void SetDCEPWM1(auto unsigned int duty_cycle);
void CloseEPWM1(void);
void SetOutputEPWM1(auto unsigned char output_config, auto unsigned char pwm_mode);
void SetDCEPWM2(auto unsigned int duty_cycle);
void CloseEPWM2(void);
void SetOutputEPWM2(auto unsigned char output_config, auto unsigned char pwm_mode);
void SetDCEPWM3(auto unsigned int duty_cycle);
void CloseEPWM3(void);
void SetOutputEPWM3(auto unsigned char output_config, auto unsigned char pwm_mode);

#endif
