/* For pwm.h, capture.h and compare.h: which units there are, and the options for their timers. */
#ifndef __PIC18_CCP_H
#define __PIC18_CCP_H

#define _CCP_SELECTS_TIMERS (_HAS_CCPTMRS || _HAS_CCPTMRS0)

/* The functions of units 1 to 3 have plain names, names with an E for "enhanced", or both. */
#define _PLAIN_CCP1 (_HAS_CCP1CON && !_CCP_SELECTS_TIMERS)
#define _PLAIN_CCP2 (_HAS_CCP2CON && !_HAS_CCPTMRS0)
#define _PLAIN_CCP3 (_HAS_CCP3CON && !_HAS_CCPTMRS0)
#if _CCP_SELECTS_TIMERS || defined(ECC_V5)
#define _ENHANCED_CCP1 1
#endif
#define _ENHANCED_CCP2 _HAS_CCPTMRS0
#define _ENHANCED_CCP3 _HAS_CCPTMRS0

/* How many of the units with plain names can drive a bridge. */
#if defined(PWM_V4)
#define _PLAIN_BRIDGES 3
#elif defined(PWM_V5) || defined(PWM_V6) || defined(PWM_V8) || defined(PWM_V10) || \
    defined(PWM_V12) || defined(PWM_V13)
#define _PLAIN_BRIDGES 1
#endif

#ifdef USE_OR_MASKS
#define _CCP(and_mask, or_bits) or_bits
#else
#define _CCP(and_mask, or_bits) and_mask
#endif

#if _HAS_CCPTMRS
#define ECCP_1_SEL_TMR12 _CCP(0xEF, 0x00)
#define CCP_2_SEL_TMR12 _CCP(0xEF, 0x00)
#define ECCP_1_SEL_TMR34 _CCP(0xFF, 0x10)
#define CCP_2_SEL_TMR34 _CCP(0xFF, 0x10)
#define CCP_3_SEL_TMR12 _CCP(0xEF, 0x00)
#define CCP_3_SEL_TMR34 _CCP(0xFF, 0x10)
#define CCP_4_SEL_TMR12 _CCP(0xEF, 0x00)
#define CCP_4_SEL_TMR34 _CCP(0xFF, 0x10)
#define CCP_5_SEL_TMR12 _CCP(0xEF, 0x00)
#define CCP_5_SEL_TMR34 _CCP(0xFF, 0x10)
#define ECCP_1_SEL_TMR32 _CCP(0xFF, 0x10)
#define CCP_2_SEL_TMR32 _CCP(0xFF, 0x10)
#ifdef USE_OR_MASKS
#define ECCP_1_SEL_TMR_MASK 0xEF
#define CCP_2_SEL_TMR_MASK 0xEF
#define CCP_3_SEL_TMR_MASK 0xEF
#define CCP_4_SEL_TMR_MASK 0xEF
#define CCP_5_SEL_TMR_MASK 0xEF
#endif
#elif defined(CC_V9) || defined(CC_V9_1)
#define ECCP_3_SEL_TMR12 _CCP(0xCF, 0x00)
#define ECCP_3_SEL_TMR34 _CCP(0xDF, 0x10)
#define CCP_4_SEL_TMR12 _CCP(0xCF, 0x00)
#define CCP_4_SEL_TMR34 _CCP(0xDF, 0x10)
#define CCP_5_SEL_TMR12 _CCP(0xCF, 0x00)
#define ECCP_1_SEL_TMR12 _CCP(0xCF, 0x00)
#define ECCP_1_SEL_TMR34 _CCP(0xDF, 0x10)
#define ECCP_1_SEL_TMR56 _CCP(0xEF, 0x20)
#define ECCP_2_SEL_TMR12 _CCP(0xCF, 0x00)
#define ECCP_2_SEL_TMR34 _CCP(0xDF, 0x10)
#define ECCP_2_SEL_TMR56 _CCP(0xEF, 0x20)
#define ECCP_3_SEL_TMR56 _CCP(0xEF, 0x20)
#define CCP_4_SEL_TMR56 _CCP(0xEF, 0x20)
#define CCP_5_SEL_TMR34 _CCP(0xDF, 0x10)
#define CCP_5_SEL_TMR56 _CCP(0xEF, 0x20)
#ifdef USE_OR_MASKS
#define ECCP_3_SEL_TMR_MASK 0xCF
#define CCP_4_SEL_TMR_MASK 0xCF
#define ECCP_1_SEL_TMR_MASK 0xCF
#define ECCP_2_SEL_TMR_MASK 0xCF
#define CCP_5_SEL_TMR_MASK 0xCF
#endif
#elif _HAS_CCPTMRS0
#define CCP_4_SEL_TMR12 _CCP(0xCF, 0x00)
#define CCP_4_SEL_TMR34 _CCP(0xDF, 0x10)
#define CCP_4_SEL_TMR36 _CCP(0xEF, 0x20)
#define CCP_5_SEL_TMR12 _CCP(0xCF, 0x00)
#define CCP_5_SEL_TMR54 _CCP(0xDF, 0x10)
#define CCP_6_SEL_TMR12 _CCP(0xCF, 0x00)
#define CCP_6_SEL_TMR52 _CCP(0xDF, 0x10)
#define CCP_7_SEL_TMR12 _CCP(0xCF, 0x00)
#define CCP_7_SEL_TMR54 _CCP(0xDF, 0x10)
#define CCP_7_SEL_TMR56 _CCP(0xEF, 0x20)
#define CCP_7_SEL_TMR58 _CCP(0xFF, 0x30)
#define CCP_8_SEL_TMR12 _CCP(0xCF, 0x00)
#define CCP_8_SEL_TMR14 _CCP(0xDF, 0x10)
#define CCP_8_SEL_TMR16 _CCP(0xEF, 0x20)
#define CCP_8_SEL_TMR54 _CCP(0xDF, 0x10)
#define CCP_8_SEL_TMR56 _CCP(0xEF, 0x20)
#define CCP_8_SEL_TMR74 _CCP(0xDF, 0x10)
#define CCP_8_SEL_TMR76 _CCP(0xEF, 0x20)
#define CCP_9_SEL_TMR12 _CCP(0xCF, 0x00)
#define CCP_9_SEL_TMR54 _CCP(0xDF, 0x10)
#define CCP_9_SEL_TMR74 _CCP(0xDF, 0x10)
#define CCP_10_SEL_TMR12 _CCP(0xCF, 0x00)
#define CCP_10_SEL_TMR52 _CCP(0xDF, 0x10)
#define CCP_10_SEL_TMR72 _CCP(0xDF, 0x10)
#define ECCP_1_SEL_TMR12 _CCP(0x8F, 0x00)
#define ECCP_1_SEL_TMR34 _CCP(0x9F, 0x10)
#define ECCP_1_SEL_TMR36 _CCP(0xAF, 0x20)
#define ECCP_1_SEL_TMR38 _CCP(0xBF, 0x30)
#define ECCP_1_SEL_TMR310 _CCP(0xCF, 0x40)
#define ECCP_1_SEL_TMR312 _CCP(0xDF, 0x50)
#define ECCP_2_SEL_TMR12 _CCP(0x8F, 0x00)
#define ECCP_2_SEL_TMR34 _CCP(0x9F, 0x10)
#define ECCP_2_SEL_TMR36 _CCP(0xAF, 0x20)
#define ECCP_2_SEL_TMR38 _CCP(0xBF, 0x30)
#define ECCP_2_SEL_TMR310 _CCP(0xCF, 0x40)
#define ECCP_3_SEL_TMR12 _CCP(0xCF, 0x00)
#define ECCP_3_SEL_TMR34 _CCP(0xDF, 0x10)
#define ECCP_3_SEL_TMR36 _CCP(0xEF, 0x20)
#define ECCP_3_SEL_TMR38 _CCP(0xFF, 0x30)
#ifdef USE_OR_MASKS
#define ECCP_3_SEL_TMR_MASK 0xCF
#define CCP_4_SEL_TMR_MASK 0xCF
#define CCP_5_SEL_TMR_MASK 0xEF
#define CCP_6_SEL_TMR_MASK 0xEF
#define CCP_7_SEL_TMR_MASK 0xCF
#define CCP_8_SEL_TMR_MASK 0xCF
#define ECCP_1_SEL_TMR_MASK 0x8F
#define ECCP_2_SEL_TMR_MASK 0x8F
#define CCP_9_SEL_TMR_MASK 0xEF
#define CCP_10_SEL_TMR_MASK 0xEF
#endif
#endif

#endif
