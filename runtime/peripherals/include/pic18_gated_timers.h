/* The part of timers.h for parts whose odd timers have gates. */
#ifndef __PIC18_GATED_TIMERS_H
#define __PIC18_GATED_TIMERS_H

#define T1_SOURCE_PINOSC _TIMER(0xDF, 0x40)
#define T1_SOURCE_FOSC_4 _TIMER(0x9F, 0x00)
#define T1_SOURCE_FOSC _TIMER(0xBF, 0x20)
#define T1_PS_1_1 _TIMER(0xE7, 0x00)
#define T1_PS_1_2 _TIMER(0xEF, 0x08)
#define T1_PS_1_4 _TIMER(0xF7, 0x10)
#define T1_PS_1_8 _TIMER(0xFF, 0x18)
#define T1_OSC1EN_OFF _TIMER(0xFB, 0x00)
#define T1_OSC1EN_ON _TIMER(0xFF, 0x04)
#define T1_SYNC_EXT_ON _TIMER(0xFD, 0x00)
#define T1_SYNC_EXT_OFF _TIMER(0xFF, 0x02)
#define T1_8BIT_RW _TIMER(0xFE, 0x00)
#define T1_16BIT_RW _TIMER(0xFF, 0x01)
#define T3_SOURCE_PINOSC _TIMER(0xDF, 0x40)
#define T3_SOURCE_FOSC_4 _TIMER(0x9F, 0x00)
#define T3_SOURCE_FOSC _TIMER(0xBF, 0x20)
#define T3_PS_1_1 _TIMER(0xE7, 0x00)
#define T3_PS_1_2 _TIMER(0xEF, 0x08)
#define T3_PS_1_4 _TIMER(0xF7, 0x10)
#define T3_PS_1_8 _TIMER(0xFF, 0x18)
#define T3_OSC1EN_OFF _TIMER(0xFB, 0x00)
#define T3_OSC1EN_ON _TIMER(0xFF, 0x04)
#define T3_SYNC_EXT_ON _TIMER(0xFD, 0x00)
#define T3_SYNC_EXT_OFF _TIMER(0xFF, 0x02)
#define TIMER_GATE_ON _TIMER(0xFF, 0x80)
#define TIMER_GATE_OFF _TIMER(0x7F, 0x00)
#define TIMER_GATE_POL_HI _TIMER(0xFF, 0x40)
#define TIMER_GATE_POL_LO _TIMER(0xBF, 0x00)
#define TIMER_GATE_TOGGLE_ON _TIMER(0xFF, 0x20)
#define TIMER_GATE_TOGGLE_OFF _TIMER(0xDF, 0x00)
#define TIMER_GATE_1SHOT_ON _TIMER(0xFF, 0x10)
#define TIMER_GATE_1SHOT_OFF _TIMER(0xEF, 0x00)
#define TIMER_GATE_SRC_T1GPIN _TIMER(0xFC, 0x00)
#define TIMER_GATE_INT_OFF _TIMER(0xFB, 0x00)
#define TIMER_GATE_INT_ON _TIMER(0xFF, 0x04)
#ifdef USE_OR_MASKS
#define T1_SOURCE_MASK 0xDF
#define T1_PS_MASK 0xE7
#define T1_OSC_MASK 0xFB
#define T1_SYNC_MASK 0xFD
#define T1_BIT_RW_MASK 0xFE
#define T3_SOURCE_MASK 0xDF
#define T3_PS_MASK 0xE7
#define T3_OSC_MASK 0xFB
#define T3_SYNC_MASK 0xFD
#define T3_BIT_RW_MASK 0xFE
#define TIMER_GATE_MASK 0x7F
#define TIMER_GATE_POL_MASK 0xBF
#define TIMER_GATE_TOGGLE_MASK 0xDF
#define TIMER_GATE_INT_MASK 0xFB
#define TIMER_GATE_1SHOT_MASK 0xEF
#endif
void OpenTimer1(auto unsigned char config, auto unsigned char gate);
void OpenTimer3(auto unsigned char config, auto unsigned char gate);

#if defined(TMR_V7_4) || defined(TMR_V7_5)
#define TIMER_GATE_SRC_Tx _TIMER(0xFD, 0x01)
#define TIMER_GATE_SRC_CMP1 _TIMER(0xFE, 0x02)
#define TIMER_GATE_SRC_CMP2 _TIMER(0xFF, 0x03)
#ifdef USE_OR_MASKS
#define TIMER_GATE_SRC_MASK 0xFC
#endif
#else
#define TIMER_GATE_SRC_T0 _TIMER(0xFD, 0x01)
#define TIMER_GATE_SRC_T2 _TIMER(0xFE, 0x02)
#ifdef USE_OR_MASKS
#define TIMER_GATE_SRC_MASK 0xFD
#endif
#endif

#ifdef TMR_V7_4
#define T0_SOURCE_INTOSC _TIMER(0xCF, 0x00)
#define T1_SOURCE_INTOSC _TIMER(0xFF, 0x00)
#define T3_SOURCE_INTOSC _TIMER(0xFF, 0x00)
#define T5_SOURCE_INTOSC _TIMER(0xFF, 0x00)
#endif

#ifdef TMR_V6
#define T34_SOURCE_CCP12 _TIMER(0xFF, 0x03)
#define T12_CCP1_T34_CCP2 _TIMER(0xFD, 0x01)
#define T12_SOURCE_CCP _TIMER(0xFC, 0x00)
#ifdef USE_OR_MASKS
#define TMR_SOURCE_CCP_MASK 0xFC
#endif
void SetTmrCCPSrc(auto unsigned char config);
#endif

#if _HAS_T5CON
#define T5_SOURCE_PINOSC _TIMER(0xDF, 0x40)
#define T5_SOURCE_FOSC_4 _TIMER(0x9F, 0x00)
#define T5_SOURCE_FOSC _TIMER(0xBF, 0x20)
#define T5_OSC1EN_OFF _TIMER(0xFB, 0x00)
#define T5_OSC1EN_ON _TIMER(0xFF, 0x04)
#define T5_SYNC_EXT_ON _TIMER(0xFD, 0x00)
#define T5_SYNC_EXT_OFF _TIMER(0xFF, 0x02)
#define T5_8BIT_RW _TIMER(0xFE, 0x00)
#define T5_16BIT_RW _TIMER(0xFF, 0x01)
#ifdef USE_OR_MASKS
#define T5_SOURCE_MASK 0xDF
#define T5_OSC_MASK 0xFB
#define T5_SYNC_MASK 0xFD
#define T5_BIT_RW_MASK 0xFE
#endif
void OpenTimer5(auto unsigned char config, auto unsigned char gate);
#endif

#if _HAS_T6CON
#define T6_POST_1_1 _TIMER(0x87, 0x00)
#define T6_POST_1_2 _TIMER(0x8F, 0x08)
#define T6_POST_1_3 _TIMER(0x97, 0x10)
#define T6_POST_1_4 _TIMER(0x9F, 0x18)
#define T6_POST_1_5 _TIMER(0xA7, 0x20)
#define T6_POST_1_6 _TIMER(0xAF, 0x28)
#define T6_POST_1_7 _TIMER(0xB7, 0x30)
#define T6_POST_1_8 _TIMER(0xBF, 0x38)
#define T6_POST_1_9 _TIMER(0xC7, 0x40)
#define T6_POST_1_10 _TIMER(0xCF, 0x48)
#define T6_POST_1_11 _TIMER(0xD7, 0x50)
#define T6_POST_1_12 _TIMER(0xDF, 0x58)
#define T6_POST_1_13 _TIMER(0xE7, 0x60)
#define T6_POST_1_14 _TIMER(0xEF, 0x68)
#define T6_POST_1_15 _TIMER(0xF7, 0x70)
#define T6_POST_1_16 _TIMER(0xFF, 0x78)
#define T6_PS_1_1 _TIMER(0xFC, 0x00)
#define T6_PS_1_4 _TIMER(0xFD, 0x01)
#define T6_PS_1_16 _TIMER(0xFF, 0x03)
#ifdef USE_OR_MASKS
#define T6_POST_MASK 0x87
#define T6_PS_MASK 0xFC
#endif
void OpenTimer6(auto unsigned char config);
void CloseTimer6(void);
#define ReadTimer6() TMR6
#define WriteTimer6(count) (TMR6 = (count))
#endif

#if _HAS_T7CON
#define T7_SOURCE_PINOSC _TIMER(0xDF, 0x40)
#define T7_SOURCE_FOSC_4 _TIMER(0x9F, 0x00)
#define T7_SOURCE_FOSC _TIMER(0xBF, 0x20)
#define T7_PS_1_1 _TIMER(0xE7, 0x00)
#define T7_PS_1_2 _TIMER(0xEF, 0x08)
#define T7_PS_1_4 _TIMER(0xF7, 0x10)
#define T7_PS_1_8 _TIMER(0xFF, 0x18)
#define T7_OSC1EN_OFF _TIMER(0xFB, 0x00)
#define T7_OSC1EN_ON _TIMER(0xFF, 0x04)
#define T7_SYNC_EXT_ON _TIMER(0xFD, 0x00)
#define T7_SYNC_EXT_OFF _TIMER(0xFF, 0x02)
#define T7_8BIT_RW _TIMER(0xFE, 0x00)
#define T7_16BIT_RW _TIMER(0xFF, 0x01)
#ifdef USE_OR_MASKS
#define T7_SOURCE_MASK 0xDF
#define T7_PS_MASK 0xE7
#define T7_OSC_MASK 0xFB
#define T7_SYNC_MASK 0xFD
#define T7_BIT_RW_MASK 0xFE
#endif
void OpenTimer7(auto unsigned char config, auto unsigned char gate);
void CloseTimer7(void);
unsigned int ReadTimer7(void);
void WriteTimer7(auto unsigned int count);
#endif

#if _HAS_T8CON
#define T8_POST_1_1 _TIMER(0x87, 0x00)
#define T8_POST_1_2 _TIMER(0x8F, 0x08)
#define T8_POST_1_3 _TIMER(0x97, 0x10)
#define T8_POST_1_4 _TIMER(0x9F, 0x18)
#define T8_POST_1_5 _TIMER(0xA7, 0x20)
#define T8_POST_1_6 _TIMER(0xAF, 0x28)
#define T8_POST_1_7 _TIMER(0xB7, 0x30)
#define T8_POST_1_8 _TIMER(0xBF, 0x38)
#define T8_POST_1_9 _TIMER(0xC7, 0x40)
#define T8_POST_1_10 _TIMER(0xCF, 0x48)
#define T8_POST_1_11 _TIMER(0xD7, 0x50)
#define T8_POST_1_12 _TIMER(0xDF, 0x58)
#define T8_POST_1_13 _TIMER(0xE7, 0x60)
#define T8_POST_1_14 _TIMER(0xEF, 0x68)
#define T8_POST_1_15 _TIMER(0xF7, 0x70)
#define T8_POST_1_16 _TIMER(0xFF, 0x78)
#define T8_PS_1_1 _TIMER(0xFC, 0x00)
#define T8_PS_1_4 _TIMER(0xFD, 0x01)
#define T8_PS_1_16 _TIMER(0xFF, 0x03)
#ifdef USE_OR_MASKS
#define T8_POST_MASK 0x87
#define T8_PS_MASK 0xFC
#endif
void OpenTimer8(auto unsigned char config);
void CloseTimer8(void);
#define ReadTimer8() TMR8
#define WriteTimer8(count) (TMR8 = (count))
#endif

#if _HAS_T10CON
#define T10_POST_1_1 _TIMER(0x87, 0x00)
#define T10_POST_1_2 _TIMER(0x8F, 0x08)
#define T10_POST_1_3 _TIMER(0x97, 0x10)
#define T10_POST_1_4 _TIMER(0x9F, 0x18)
#define T10_POST_1_5 _TIMER(0xA7, 0x20)
#define T10_POST_1_6 _TIMER(0xAF, 0x28)
#define T10_POST_1_7 _TIMER(0xB7, 0x30)
#define T10_POST_1_8 _TIMER(0xBF, 0x38)
#define T10_POST_1_9 _TIMER(0xC7, 0x40)
#define T10_POST_1_10 _TIMER(0xCF, 0x48)
#define T10_POST_1_11 _TIMER(0xD7, 0x50)
#define T10_POST_1_12 _TIMER(0xDF, 0x58)
#define T10_POST_1_13 _TIMER(0xE7, 0x60)
#define T10_POST_1_14 _TIMER(0xEF, 0x68)
#define T10_POST_1_15 _TIMER(0xF7, 0x70)
#define T10_POST_1_16 _TIMER(0xFF, 0x78)
#define T10_PS_1_1 _TIMER(0xFC, 0x00)
#define T10_PS_1_4 _TIMER(0xFD, 0x01)
#define T10_PS_1_16 _TIMER(0xFF, 0x03)
#ifdef USE_OR_MASKS
#define T10_POST_MASK 0x87
#define T10_PS_MASK 0xFC
#endif
void OpenTimer10(auto unsigned char config);
void CloseTimer10(void);
#define ReadTimer10() TMR10
#define WriteTimer10(count) (TMR10 = (count))
#endif

#if _HAS_T12CON
#define T12_POST_1_1 _TIMER(0x87, 0x00)
#define T12_POST_1_2 _TIMER(0x8F, 0x08)
#define T12_POST_1_3 _TIMER(0x97, 0x10)
#define T12_POST_1_4 _TIMER(0x9F, 0x18)
#define T12_POST_1_5 _TIMER(0xA7, 0x20)
#define T12_POST_1_6 _TIMER(0xAF, 0x28)
#define T12_POST_1_7 _TIMER(0xB7, 0x30)
#define T12_POST_1_8 _TIMER(0xBF, 0x38)
#define T12_POST_1_9 _TIMER(0xC7, 0x40)
#define T12_POST_1_10 _TIMER(0xCF, 0x48)
#define T12_POST_1_11 _TIMER(0xD7, 0x50)
#define T12_POST_1_12 _TIMER(0xDF, 0x58)
#define T12_POST_1_13 _TIMER(0xE7, 0x60)
#define T12_POST_1_14 _TIMER(0xEF, 0x68)
#define T12_POST_1_15 _TIMER(0xF7, 0x70)
#define T12_POST_1_16 _TIMER(0xFF, 0x78)
#define T12_PS_1_1 _TIMER(0xFC, 0x00)
#define T12_PS_1_4 _TIMER(0xFD, 0x01)
#define T12_PS_1_16 _TIMER(0xFF, 0x03)
#ifdef USE_OR_MASKS
#define T12_POST_MASK 0x87
#define T12_PS_MASK 0xFC
#endif
void OpenTimer12(auto unsigned char config);
void CloseTimer12(void);
#define ReadTimer12() TMR12
#define WriteTimer12(count) (TMR12 = (count))
#endif

#endif
