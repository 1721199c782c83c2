/* The power-control PWM. Combine options with &, or with | after defining USE_OR_MASKS. */
#ifndef __PCPWM_H
#define __PCPWM_H

#include <pconfig.h>

#ifdef USE_OR_MASKS
#define _PCPWM(and_mask, or_bits) or_bits
#else
#define _PCPWM(and_mask, or_bits) and_mask
#endif

#define DT_CLK_SRC_FOSC_16 _PCPWM(0xFF, 0xC0)
#define DT_CLK_SRC_FOSC_8 _PCPWM(0xBF, 0x80)
#define DT_CLK_SRC_FOSC_4 _PCPWM(0x7F, 0x40)
#define DT_CLK_SRC_FOSC_2 _PCPWM(0x3F, 0x00)
#define PT_POS_1_1 _PCPWM(0x0F, 0x00)
#define PT_POS_1_2 _PCPWM(0x1F, 0x10)
#define PT_POS_1_3 _PCPWM(0x2F, 0x20)
#define PT_POS_1_4 _PCPWM(0x3F, 0x30)
#define PT_POS_1_5 _PCPWM(0x4F, 0x40)
#define PT_POS_1_6 _PCPWM(0x5F, 0x50)
#define PT_POS_1_7 _PCPWM(0x6F, 0x60)
#define PT_POS_1_8 _PCPWM(0x7F, 0x70)
#define PT_POS_1_9 _PCPWM(0x8F, 0x80)
#define PT_POS_1_10 _PCPWM(0x9F, 0x90)
#define PT_POS_1_11 _PCPWM(0xAF, 0xA0)
#define PT_POS_1_12 _PCPWM(0xBF, 0xB0)
#define PT_POS_1_13 _PCPWM(0xCF, 0xC0)
#define PT_POS_1_14 _PCPWM(0xDF, 0xD0)
#define PT_POS_1_15 _PCPWM(0xEF, 0xE0)
#define PT_POS_1_16 _PCPWM(0xFF, 0xF0)
#define PT_PRS_1_1 _PCPWM(0xF3, 0x00)
#define PT_PRS_1_4 _PCPWM(0xF7, 0x04)
#define PT_PRS_1_16 _PCPWM(0xFB, 0x08)
#define PT_PRS_1_64 _PCPWM(0xFF, 0x0C)
#define PT_MOD_CNT_UPDN_INT _PCPWM(0xFF, 0x03)
#define PT_MOD_CNT_UPDN _PCPWM(0xFE, 0x02)
#define PT_MOD_SNGL_SHOT _PCPWM(0xFD, 0x01)
#define PT_MOD_FREE_RUN _PCPWM(0xFC, 0x00)
#define PT_ENABLE _PCPWM(0xFF, 0x80)
#define PT_DISABLE _PCPWM(0x7F, 0x00)
#define PT_CNT_UP _PCPWM(0xBF, 0x00)
#define PT_CNT_DWN _PCPWM(0xFF, 0x40)
#define PWM_IO_ALL_ODD _PCPWM(0x7F, 0x70)
#define PWM_IO_1AND3 _PCPWM(0x6F, 0x60)
#define PWM_IO_ALL _PCPWM(0x5F, 0x50)
#define PWM_IO_0TO5 _PCPWM(0x4F, 0x40)
#define PWM_IO_0TO3 _PCPWM(0x3F, 0x30)
#define PWM_IO_0AND1 _PCPWM(0x2F, 0x20)
#define PWM_IO_1 _PCPWM(0x1F, 0x10)
#define PWM_DISABLE _PCPWM(0x0F, 0x00)
#define PWM_0AND1_INDPEN _PCPWM(0xFF, 0x01)
#define PWM_0AND1_COMPLI _PCPWM(0xFE, 0x00)
#define PWM_2AND3_INDPEN _PCPWM(0xFF, 0x02)
#define PWM_2AND3_COMPLI _PCPWM(0xFD, 0x00)
#define PWM_4AND5_INDPEN _PCPWM(0xFF, 0x04)
#define PWM_4AND5_COMPLI _PCPWM(0xFB, 0x00)
#define PW_SEVT_POS_1_1 _PCPWM(0x0F, 0x00)
#define PW_SEVT_POS_1_2 _PCPWM(0x1F, 0x10)
#define PW_SEVT_POS_1_3 _PCPWM(0x2F, 0x20)
#define PW_SEVT_POS_1_4 _PCPWM(0x3F, 0x30)
#define PW_SEVT_POS_1_5 _PCPWM(0x4F, 0x40)
#define PW_SEVT_POS_1_6 _PCPWM(0x5F, 0x50)
#define PW_SEVT_POS_1_7 _PCPWM(0x6F, 0x60)
#define PW_SEVT_POS_1_8 _PCPWM(0x7F, 0x70)
#define PW_SEVT_POS_1_9 _PCPWM(0x8F, 0x80)
#define PW_SEVT_POS_1_10 _PCPWM(0x9F, 0x90)
#define PW_SEVT_POS_1_11 _PCPWM(0xAF, 0xA0)
#define PW_SEVT_POS_1_12 _PCPWM(0xBF, 0xB0)
#define PW_SEVT_POS_1_13 _PCPWM(0xCF, 0xC0)
#define PW_SEVT_POS_1_14 _PCPWM(0xDF, 0xD0)
#define PW_SEVT_POS_1_15 _PCPWM(0xEF, 0xE0)
#define PW_SEVT_POS_1_16 _PCPWM(0xFF, 0xF0)
#define PW_SEVT_DIR_UP _PCPWM(0xF7, 0x00)
#define PW_SEVT_DIR_DWN _PCPWM(0xFF, 0x08)
#define PW_OP_SYNC _PCPWM(0xFF, 0x01)
#define PW_OP_ASYNC _PCPWM(0xFE, 0x00)
#define PWM_6AND7_INDPEN _PCPWM(0xFF, 0x08)
#define PWM_6AND7_COMPLI _PCPWM(0xF7, 0x00)
#ifdef USE_OR_MASKS
#define DT_CLK_SRC_MASK 0x3F
#define PT_POS_MASK 0x0F
#define PT_PRS_MASK 0xF3
#define PT_MOD_MASK 0xFC
#define PT_MASK 0x7F
#define PT_CNT_MASK 0xBF
#define PWM_IO_MASK 0x8F
#define PWM_0AND1_MASK 0xFE
#define PWM_2AND3_MASK 0xFD
#define PWM_4AND5_MASK 0xFB
#define PW_SEVT_POS_MASK 0x0F
#define PW_SEVT_DIR_MASK 0xF7
#define PW_OP_SYNC_MASK 0xFE
#define PWM_6AND7_MASK 0xF7
#endif

#define BRK_FLT_EN (FLTCONFIGbits.BRFEN = 1)
#define BRK_FLT_DIS (FLTCONFIGbits.BRFEN = 0)
#define FLT_A_CY_CY (FLTCONFIGbits.FLTAMOD = 1)
#define FLT_A_CATAS (FLTCONFIGbits.FLTAMOD = 0)
#define FLT_A_EN (FLTCONFIGbits.FLTAEN = 1)
#define FLT_A_DIS (FLTCONFIGbits.FLTAEN = 0)
#define FLT_B_CY_CY (FLTCONFIGbits.FLTBMOD = 1)
#define FLT_B_CATAS (FLTCONFIGbits.FLTBMOD = 0)
#define FLT_B_EN (FLTCONFIGbits.FLTBEN = 1)
#define FLT_B_DIS (FLTCONFIGbits.FLTBEN = 0)
#define FLT_AB_DEACT_ALL (FLTCONFIGbits.FLTCON = 1)
#define FLT_AB_DEACT_0TO5 (FLTCONFIGbits.FLTCON = 0)
#define PCPWM_TMR_INT_EN (PIR3bits.PTIF = 0, PIE3bits.PTIE = 1)
#define PCPWM_TMR_INT_DIS (PIE3bits.PTIE = 0)

/* The options are of the outputs, the special event trigger, the time base and its start. */
void Openpcpwm(auto unsigned char outputs, auto unsigned char trigger,
    auto unsigned char time_base, auto unsigned char start, auto unsigned int period,
    auto unsigned int event_time);
void Closepcpwm(void);
void Setdc0pcpwm(auto unsigned int duty_cycle);
void Setdc1pcpwm(auto unsigned int duty_cycle);
void Setdc2pcpwm(auto unsigned int duty_cycle);
#ifdef PCPWM_V2
void Setdc3pcpwm(auto unsigned int duty_cycle);
#endif
void pcpwm_dt_clk_source(auto unsigned char config);
void pcpwm_dt_assignment(auto unsigned char dead_time);
void pcpwm_OVD_CTRL(auto unsigned char modulated);
void pcpwm_OVD_IO_STA(auto unsigned char active);

#endif
