/* The timers. Combine options with &, or with | after defining USE_OR_MASKS. */
#ifndef __TIMERS_H
#define __TIMERS_H

#include <pconfig.h>

#ifdef USE_OR_MASKS
#define _TIMER(and_mask, or_bits) or_bits
#else
#define _TIMER(and_mask, or_bits) and_mask
#endif

union Timers {
  unsigned int lt;
  char bt[2];
};

#define TIMER_INT_OFF _TIMER(0x7F, 0x00)
#define TIMER_INT_ON _TIMER(0xFF, 0x80)
#define T0_16BIT _TIMER(0xBF, 0x00)
#define T0_8BIT _TIMER(0xFF, 0x40)
#define T0_SOURCE_INT _TIMER(0xDF, 0x00)
#define T0_EDGE_RISE _TIMER(0xEF, 0x00)
#define T0_EDGE_FALL _TIMER(0xFF, 0x10)
#define T0_PS_1_1 _TIMER(0xFF, 0x08)
#define T0_PS_1_2 _TIMER(0xF0, 0x00)
#define T0_PS_1_4 _TIMER(0xF1, 0x01)
#define T0_PS_1_8 _TIMER(0xF2, 0x02)
#define T0_PS_1_16 _TIMER(0xF3, 0x03)
#define T0_PS_1_32 _TIMER(0xF4, 0x04)
#define T0_PS_1_64 _TIMER(0xF5, 0x05)
#define T0_PS_1_128 _TIMER(0xF6, 0x06)
#define T0_PS_1_256 _TIMER(0xF7, 0x07)
#define T0_SOURCE_EXT _TIMER(0xFF, 0x20)
#ifdef USE_OR_MASKS
#define TIMER_INT_MASK 0x7F
#define T0_BIT_MASK 0xBF
#define T0_EDGE_MASK 0xEF
#define NO_T0_PS_MASK 0xF7
#define T0_PS_MASK 0xF8
#define T0_SOURCE_MASK 0xDF
#endif
void OpenTimer0(auto unsigned char config);
void CloseTimer0(void);
unsigned int ReadTimer0(void);
void WriteTimer0(auto unsigned int count);

void CloseTimer1(void);
unsigned int ReadTimer1(void);
void WriteTimer1(auto unsigned int count);

#if _HAS_T2CON
#define T2_POST_1_1 _TIMER(0x87, 0x00)
#define T2_POST_1_2 _TIMER(0x8F, 0x08)
#define T2_POST_1_3 _TIMER(0x97, 0x10)
#define T2_POST_1_4 _TIMER(0x9F, 0x18)
#define T2_POST_1_5 _TIMER(0xA7, 0x20)
#define T2_POST_1_6 _TIMER(0xAF, 0x28)
#define T2_POST_1_7 _TIMER(0xB7, 0x30)
#define T2_POST_1_8 _TIMER(0xBF, 0x38)
#define T2_POST_1_9 _TIMER(0xC7, 0x40)
#define T2_POST_1_10 _TIMER(0xCF, 0x48)
#define T2_POST_1_11 _TIMER(0xD7, 0x50)
#define T2_POST_1_12 _TIMER(0xDF, 0x58)
#define T2_POST_1_13 _TIMER(0xE7, 0x60)
#define T2_POST_1_14 _TIMER(0xEF, 0x68)
#define T2_POST_1_15 _TIMER(0xF7, 0x70)
#define T2_POST_1_16 _TIMER(0xFF, 0x78)
#define T2_PS_1_1 _TIMER(0xFC, 0x00)
#define T2_PS_1_4 _TIMER(0xFD, 0x01)
#define T2_PS_1_16 _TIMER(0xFE, 0x03)
#ifdef USE_OR_MASKS
#define T2_POST_MASK 0x87
#define T2_PS_MASK 0xFC
#endif
void OpenTimer2(auto unsigned char config);
void CloseTimer2(void);
#define ReadTimer2() TMR2
#define WriteTimer2(count) (TMR2 = (count))
#endif

#if _HAS_T3CON
#define T3_8BIT_RW _TIMER(0xFE, 0x00)
#define T3_16BIT_RW _TIMER(0xFF, 0x01)
void CloseTimer3(void);
unsigned int ReadTimer3(void);
void WriteTimer3(auto unsigned int count);
#endif

#if _HAS_T4CON
#define T4_POST_1_1 _TIMER(0x87, 0x00)
#define T4_POST_1_2 _TIMER(0x8F, 0x08)
#define T4_POST_1_3 _TIMER(0x97, 0x10)
#define T4_POST_1_4 _TIMER(0x9F, 0x18)
#define T4_POST_1_5 _TIMER(0xA7, 0x20)
#define T4_POST_1_6 _TIMER(0xAF, 0x28)
#define T4_POST_1_7 _TIMER(0xB7, 0x30)
#define T4_POST_1_8 _TIMER(0xBF, 0x38)
#define T4_POST_1_9 _TIMER(0xC7, 0x40)
#define T4_POST_1_10 _TIMER(0xCF, 0x48)
#define T4_POST_1_11 _TIMER(0xD7, 0x50)
#define T4_POST_1_12 _TIMER(0xDF, 0x58)
#define T4_POST_1_13 _TIMER(0xE7, 0x60)
#define T4_POST_1_14 _TIMER(0xEF, 0x68)
#define T4_POST_1_15 _TIMER(0xF7, 0x70)
#define T4_POST_1_16 _TIMER(0xFF, 0x78)
#define T4_PS_1_1 _TIMER(0xFC, 0x00)
#define T4_PS_1_4 _TIMER(0xFD, 0x01)
#define T4_PS_1_16 _TIMER(0xFF, 0x03)
#ifdef USE_OR_MASKS
#define T4_POST_MASK 0x87
#define T4_PS_MASK 0xFC
#endif
void OpenTimer4(auto unsigned char config);
void CloseTimer4(void);
#define ReadTimer4() TMR4
#define WriteTimer4(count) (TMR4 = (count))
#endif

#if _HAS_T5CON
#define T5_PS_1_1 _TIMER(0xE7, 0x00)
#define T5_PS_1_2 _TIMER(0xEF, 0x08)
#define T5_PS_1_4 _TIMER(0xF7, 0x10)
#define T5_PS_1_8 _TIMER(0xFF, 0x18)
#ifdef USE_OR_MASKS
#define T5_PS_MASK 0xE7
#endif
void CloseTimer5(void);
unsigned int ReadTimer5(void);
void WriteTimer5(auto unsigned int count);
#endif

#if _HAS_T1GCON
#include <pic18_gated_timers.h>
#else

#define T1_8BIT_RW _TIMER(0xBF, 0x00)
#define T1_16BIT_RW _TIMER(0xFF, 0x40)
#define T1_PS_1_1 _TIMER(0xCF, 0x00)
#define T1_PS_1_2 _TIMER(0xDF, 0x10)
#define T1_PS_1_4 _TIMER(0xEF, 0x20)
#define T1_PS_1_8 _TIMER(0xFF, 0x30)
#define T1_OSC1EN_OFF _TIMER(0xF7, 0x00)
#define T1_OSC1EN_ON _TIMER(0xFF, 0x08)
#define T1_SYNC_EXT_ON _TIMER(0xFB, 0x00)
#define T1_SYNC_EXT_OFF _TIMER(0xFF, 0x04)
#define T1_SOURCE_INT _TIMER(0xFD, 0x00)
#define T1_SOURCE_EXT _TIMER(0xFF, 0x02)
#ifdef USE_OR_MASKS
#define T1_BIT_RW_MASK 0xBF
#define T1_PS_MASK 0xCF
#define T1_OSC_MASK 0xF7
#define T1_SYNC_MASK 0xFB
#define T1_SOURCE_MASK 0xFD
#endif
void OpenTimer1(auto unsigned char config);

#if _HAS_T3CON
#define T3_PS_1_1 _TIMER(0xCF, 0x00)
#define T3_PS_1_2 _TIMER(0xDF, 0x10)
#define T3_PS_1_4 _TIMER(0xEF, 0x20)
#define T3_PS_1_8 _TIMER(0xFF, 0x30)
#define T3_SYNC_EXT_ON _TIMER(0xFB, 0x00)
#define T3_SYNC_EXT_OFF _TIMER(0xFF, 0x04)
#define T3_SOURCE_INT _TIMER(0xFD, 0x00)
#define T3_SOURCE_EXT _TIMER(0xFF, 0x02)
#ifdef USE_OR_MASKS
#define T3_BIT_MASK 0xFE
#define T3_PS_MASK 0xCF
#define T3_SYNC_MASK 0xFB
#define T3_SOURCE_MASK 0xFD
#define TMR_SOURCE_CCP_MASK 0xB7
#endif
#define T3_OSC1EN_ON() (T1CONbits.T1OSCEN = 1)
#define T3_OSC1EN_OFF() (T1CONbits.T1OSCEN = 0)
/* In older releases of C18 this is an option of OpenTimer3. It leaves the oscillator alone. */
enum { T3_OSC1EN_OFF = _TIMER(0xFF, 0x00) };
void OpenTimer3(auto unsigned char config);
void SetTmrCCPSrc(auto unsigned char config);
#endif

#if defined(TMR_V2)
#define T3_SOURCE_CCP _TIMER(0xFF, 0x48)
#define T1_CCP1_T3_CCP2 _TIMER(0xBF, 0x08)
#define T1_SOURCE_CCP _TIMER(0xB7, 0x00)
#elif defined(TMR_V4)
#define T34_SOURCE_CCP _TIMER(0xFF, 0x48)
#define T12_CCP12_T34_CCP345 _TIMER(0xF7, 0x40)
#define T12_CCP1_T34_CCP2345 _TIMER(0xBF, 0x08)
#define T12_SOURCE_CCP _TIMER(0xB7, 0x00)
#elif defined(TMR_V5)
#define T5_SLP_EN _TIMER(0xFF, 0x80)
#define T5_SLP_DIS _TIMER(0x7F, 0x00)
#define T5_SP_EVNT_REN _TIMER(0xBF, 0x00)
#define T5_SP_EVNT_RDIS _TIMER(0xFF, 0x40)
#define T5_MD_SNGL_SHOT _TIMER(0xFF, 0x20)
#define T5_MD_CONT_COUNT _TIMER(0xDF, 0x00)
#define T5_EX_CLK_SYNC _TIMER(0xFB, 0x00)
#define T5_EX_CLK_NOSYNC _TIMER(0xFF, 0x04)
#define T5_CLK_EXTRN _TIMER(0xFF, 0x02)
#define T5_CLK_INT _TIMER(0xFD, 0x00)
#ifdef USE_OR_MASKS
#define T5_SLP_MASK 0x7F
#define T5_SP_ENNT_MASK 0xBF
#define T5_MD_MASK 0xDF
#define T5_EX_CLK_SYNC_MASK 0xFB
#define T5_CLK_SOURCE_MASK 0xFD
#endif
void OpenTimer5(auto unsigned char config, auto unsigned int period);
#endif

#endif

#endif
