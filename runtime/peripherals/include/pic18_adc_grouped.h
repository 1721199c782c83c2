/* The part of adc.h for the motor-control parts, whose channels form four groups. */
#ifndef __PIC18_ADC_GROUPED_H
#define __PIC18_ADC_GROUPED_H

#define ADC_CONV_CONTINUOUS _ADC(0xFF, 0x08)
#define ADC_CONV_SINGLE_SHOT _ADC(0xF7, 0x00)
#define ADC_MODE_MULTI_CH _ADC(0xFF, 0x04)
#define ADC_MODE_SINGLE_CH _ADC(0xFB, 0x00)
#define ADC_CONV_SEQ_SEQM1 _ADC(0xFC, 0x00)
#define ADC_CONV_SEQ_SEQM2 _ADC(0xFD, 0x01)
#define ADC_CONV_SEQ_STNM1 _ADC(0xFE, 0x02)
#define ADC_CONV_SEQ_STNM2 _ADC(0xFF, 0x03)
#define ADC_CONV_SEQ_SCM1 _ADC(0xFC, 0x00)
#define ADC_CONV_SEQ_SCM2 _ADC(0xFD, 0x01)
#define ADC_CONV_SEQ_SCM3 _ADC(0xFE, 0x02)
#define ADC_CONV_SEQ_SCM4 _ADC(0xFF, 0x03)
#define ADC_REF_VDD_VREFMINUS _ADC(0xBF, 0x80)
#define ADC_REF_VREFPLUS_VSS _ADC(0x7F, 0x40)
#define ADC_REF_VREFPLUS_VREFMINUS _ADC(0xFF, 0xC0)
#define ADC_REF_VDD_VSS _ADC(0x3F, 0x00)
#define ADC_FIFO_EN _ADC(0xFF, 0x20)
#define ADC_FIFO_DIS _ADC(0xDF, 0x00)
#define INT_EACH_WR_BUF _ADC(0x3F, 0x00)
#define INT_2_4_WR_BUF _ADC(0x7F, 0x40)
#define INT_4_WR_BUF _ADC(0xBF, 0x80)
#define ADC_TRIG_EXT_INT0 _ADC(0xE1, 0x01)
#define ADC_TRIG_TMR_5 _ADC(0xE2, 0x02)
#define ADC_TRIG_INP_CAP _ADC(0xE4, 0x04)
#define ADC_TRIG_CCP2_COM _ADC(0xE8, 0x08)
#define ADC_TRIG_PCPWM _ADC(0xF0, 0x10)
#define ADC_0_TAD _ADC(0x87, 0x00)
#define ADC_2_TAD _ADC(0x8F, 0x08)
#define ADC_4_TAD _ADC(0x97, 0x10)
#define ADC_6_TAD _ADC(0x9F, 0x18)
#define ADC_8_TAD _ADC(0xA7, 0x20)
#define ADC_10_TAD _ADC(0xAF, 0x28)
#define ADC_12_TAD _ADC(0xB7, 0x30)
#define ADC_16_TAD _ADC(0xBF, 0x38)
#define ADC_20_TAD _ADC(0xC7, 0x40)
#define ADC_24_TAD _ADC(0xCF, 0x48)
#define ADC_28_TAD _ADC(0xD7, 0x50)
#define ADC_32_TAD _ADC(0xDF, 0x58)
#define ADC_36_TAD _ADC(0xE7, 0x60)
#define ADC_40_TAD _ADC(0xEF, 0x68)
#define ADC_48_TAD _ADC(0xF7, 0x70)
#define ADC_64_TAD _ADC(0xFF, 0x78)
#define ADC_INT_ON _ADC(0xFF, 0x20)
#define ADC_INT_OFF _ADC(0xDF, 0x00)
#define ADC_FOSC_2 _ADC(0xF8, 0x00)
#define ADC_FOSC_4 _ADC(0xFC, 0x04)
#define ADC_FRC_4 _ADC(0xFB, 0x03)
#define ADC_FOSC_8 _ADC(0xF9, 0x01)
#define ADC_FOSC_16 _ADC(0xFD, 0x05)
#define ADC_FOSC_32 _ADC(0xFA, 0x02)
#define ADC_FOSC_64 _ADC(0xFE, 0x06)
#define ADC_FOSC_RC _ADC(0xFF, 0x07)
#define ADC_CH_GRA_SEL_AN0 0x00
#define ADC_CH_GRA_SEL_AN4 0x04
#define ADC_CH_GRB_SEL_AN1 0x01
#define ADC_CH_GRC_SEL_AN2 0x02
#define ADC_CH_GRD_SEL_AN3 0x03
#define ADC_VREFPLUS_VDD _ADC(0xBF, 0x80)
#define ADC_VREFPLUS_EXT _ADC(0xFF, 0xC0)
#define ADC_VREFMINUS_VSS _ADC(0x7F, 0x40)
#define ADC_VREFMINUS_EXT _ADC(0xFF, 0xC0)
#define ADC_CH_GRB_SEL_AN5 0x05
#define ADC_CH_GRC_SEL_AN6 0x06
#define ADC_CH_GRD_SEL_AN7 0x07
#define ADC_CH_GRA_SEL_AN8 0x08
#ifdef USE_OR_MASKS
#define ADC_CONV_TYPE_MASK 0xF7
#define ADC_MODE_MASK 0xFB
#define ADC_CONV_SEQ_MASK 0xFC
#define ADC_REF_MASK 0x3F
#define ADC_FIFO_MASK 0xDF
#define INT_MASK 0x3F
#define ADC_TRIG_MASK 0xE0
#define ADC_TAD_MASK 0x87
#define ADC_INT_MASK 0xDF
#define ADC_FOSC_MASK 0xF8
#endif

#define ADC_CH_GRA_AN0() (ADCHSbits.GASEL = 0, ANSEL0bits.ANS0 = 1)
#define ADC_CH_GRB_AN1() (ADCHSbits.GBSEL = 0, ANSEL0bits.ANS1 = 1)
#define ADC_CH_GRC_AN2() (ADCHSbits.GCSEL = 0, ANSEL0bits.ANS2 = 1)
#define ADC_CH_GRD_AN3() (ADCHSbits.GDSEL = 0, ANSEL0bits.ANS3 = 1)
#define ADC_CH_GRA_AN4() (ADCHSbits.GASEL = 1, ANSEL0bits.ANS4 = 1)
#define ADC_CH_GRB_AN5() (ADCHSbits.GBSEL = 1, ANSEL0bits.ANS5 = 1)
#define ADC_CH_GRC_AN6() (ADCHSbits.GCSEL = 1, ANSEL0bits.ANS6 = 1)
#define ADC_CH_GRD_AN7() (ADCHSbits.GDSEL = 1, ANSEL0bits.ANS7 = 1)
#define ADC_CH_GRA_AN8() (ADCHSbits.GASEL = 2, ANSEL1bits.ANS8 = 1)
#ifdef ADC_V7
#define ALL_CH_DIGITAL() (ANSEL0 = 0, ANSEL1 = 0)
#endif

void OpenADC(auto unsigned char config, auto unsigned char config2, auto unsigned char config3);
int ReadADC(void);
void SelChanConvADC(auto unsigned char channel);

#endif
