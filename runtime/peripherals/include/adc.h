/*
 * The analogue-to-digital converter. Combine options with &, or with | after defining
 * USE_OR_MASKS.
 */
#ifndef __ADC_H
#define __ADC_H

#include <pconfig.h>

#ifdef USE_OR_MASKS
#define _ADC(and_mask, or_bits) or_bits
#else
#define _ADC(and_mask, or_bits) and_mask
#endif

#if defined(ADC_V7) || defined(ADC_V7_1)
#define _ADC_GROUPED
#elif defined(ADC_V13) || defined(ADC_V13_1) || defined(ADC_V13_2) || defined(ADC_V13_3)
#define _ADC_DIFFERENTIAL
#define _ADC_32_CHANNELS
#elif defined(ADC_V14) || defined(ADC_V14_1) || defined(ADC_V14_2) || defined(ADC_V14_3)
#define _ADC_32_CHANNELS
#elif defined(ADC_V15) || defined(ADC_V15_1)
#define _ADC_SCANNING
#endif

union ADCResult {
  int lr;
  char br[2];
};

#define ADC_RIGHT_JUST _ADC(0xFF, 0x80)
#define ADC_LEFT_JUST _ADC(0x7F, 0x00)
#ifdef USE_OR_MASKS
#define ADC_RESULT_MASK 0x7F
#endif
#define ADC_INT_ENABLE() (PIR1bits.ADIF = 0, INTCONbits.PEIE = 1, PIE1bits.ADIE = 1)
#define ADC_INT_DISABLE() (PIE1bits.ADIE = 0)

void ConvertADC(void);
char BusyADC(void);
void CloseADC(void);

#if defined(_ADC_SCANNING)
#include <pic18_adc_scanning.h>
#elif defined(_ADC_GROUPED)
#include <pic18_adc_grouped.h>
#else

#define ADC_FOSC_2 _ADC(0x8F, 0x00)
#define ADC_FOSC_4 _ADC(0xCF, 0x40)
#define ADC_FOSC_8 _ADC(0x9F, 0x10)
#define ADC_FOSC_16 _ADC(0xDF, 0x50)
#define ADC_FOSC_32 _ADC(0xAF, 0x20)
#define ADC_FOSC_64 _ADC(0xEF, 0x60)
#define ADC_FOSC_RC _ADC(0xFF, 0x70)
#define ADC_0_TAD _ADC(0xF1, 0x00)
#define ADC_2_TAD _ADC(0xF3, 0x02)
#define ADC_4_TAD _ADC(0xF5, 0x04)
#define ADC_6_TAD _ADC(0xF7, 0x06)
#define ADC_8_TAD _ADC(0xF9, 0x08)
#define ADC_12_TAD _ADC(0xFB, 0x0A)
#define ADC_16_TAD _ADC(0xFD, 0x0C)
#define ADC_20_TAD _ADC(0xFF, 0x0E)
#define ADC_INT_ON _ADC(0xFF, 0x80)
#define ADC_INT_OFF _ADC(0x7F, 0x00)
#ifdef USE_OR_MASKS
#define ADC_FOSC_MASK 0x8F
#define ADC_TAD_MASK 0xF1
#define ADC_INT_MASK 0x7F
#endif

int ReadADC(void);
void SetChanADC(auto unsigned char channel);
void SelChanConvADC(auto unsigned char channel);

#if defined(ADC_V1) || defined(ADC_V2)
void OpenADC(auto unsigned char config, auto unsigned char config2);
#elif defined(ADC_V8) || defined(ADC_V9) || defined(ADC_V9_1) || defined(ADC_V11)
void OpenADC(auto unsigned char config, auto unsigned char config2, auto unsigned int portconfig);
#elif defined(ADC_V10) || defined(ADC_V11_1)
void OpenADC(auto unsigned char config, auto unsigned char config2, auto unsigned char config3,
    auto unsigned int portconfig);
#else
void OpenADC(auto unsigned char config, auto unsigned char config2, auto unsigned char portconfig);
#endif

#ifdef _ADC_32_CHANNELS
#include <pic18_adc_32_channels.h>
#else

#define ADC_CH0 _ADC(0x87, 0x00)
#define ADC_CH1 _ADC(0x8F, 0x08)
#define ADC_CH2 _ADC(0x97, 0x10)
#define ADC_CH3 _ADC(0x9F, 0x18)
#define ADC_CH4 _ADC(0xA7, 0x20)
#define ADC_CH5 _ADC(0xAF, 0x28)
#define ADC_CH6 _ADC(0xB7, 0x30)
#define ADC_CH7 _ADC(0xBF, 0x38)
#define ADC_CH8 _ADC(0xC7, 0x40)
#define ADC_CH9 _ADC(0xCF, 0x48)
#define ADC_CH10 _ADC(0xD7, 0x50)
#define ADC_CH11 _ADC(0xDF, 0x58)
#define ADC_CH12 _ADC(0xE7, 0x60)
#define ADC_CH13 _ADC(0xEF, 0x68)
#define ADC_CH14 _ADC(0xF7, 0x70)
#define ADC_CH15 _ADC(0xFF, 0x78)
#ifdef USE_OR_MASKS
#define ADC_CH_MASK 0x87
#endif

/* References */
#if defined(ADC_V10)
#define ADC_REF_VDD_VSS _ADC(0xFC, 0x00)
#define ADC_REF_VDD_VDD _ADC(0xF3, 0x00)
#define ADC_REF_VDD_VREFPLUS _ADC(0xF7, 0x04)
#define DAC1 _ADC(0xF7, 0x70)
#define FVR1 _ADC(0xFF, 0x78)
#define ADC_REF_VDD_FVREF _ADC(0xFB, 0x08)
#define ADC_REF_VDD_VREFMINUS _ADC(0xFD, 0x01)
#define ADC_VREFPLUS_VDD _ADC(0xF3, 0x00)
#define ADC_VREFPLUS_EXT _ADC(0xF7, 0x04)
#define ADC_VREFMINUS_VSS _ADC(0xFC, 0x00)
#define ADC_VREFMINUS_EXT _ADC(0xFD, 0x01)
#elif !defined(ADC_V1)
#define ADC_REF_VDD_VSS _ADC(0xFC, 0x00)
#define ADC_REF_VDD_VREFMINUS _ADC(0xFE, 0x02)
#define ADC_REF_VREFPLUS_VREFMINUS _ADC(0xFF, 0x03)
#define ADC_REF_VREFPLUS_VSS _ADC(0xFD, 0x01)
#define ADC_VREFPLUS_VDD _ADC(0xFE, 0x02)
#define ADC_VREFPLUS_EXT _ADC(0xFF, 0x03)
#define ADC_VREFMINUS_VSS _ADC(0xFD, 0x01)
#define ADC_VREFMINUS_EXT _ADC(0xFF, 0x03)
#ifdef USE_OR_MASKS
#define ADC_REF_MASK 0xFC
#endif
#endif

/* Which pins are analogue */
#if defined(ADC_V1)
#define ADC_8ANA_0REF _ADC(0xF0, 0x00)
#define ADC_7ANA_1REF _ADC(0xF1, 0x01)
#define ADC_5ANA_0REF _ADC(0xF2, 0x02)
#define ADC_4ANA_1REF _ADC(0xF3, 0x03)
#define ADC_3ANA_0REF _ADC(0xF4, 0x04)
#define ADC_2ANA_1REF _ADC(0xF5, 0x05)
#define ADC_0ANA_0REF _ADC(0xF7, 0x07)
#define ADC_6ANA_2REF _ADC(0xF8, 0x08)
#define ADC_6ANA_0REF _ADC(0xF9, 0x09)
#define ADC_5ANA_1REF _ADC(0xFA, 0x0A)
#define ADC_4ANA_2REF _ADC(0xFB, 0x0B)
#define ADC_3ANA_2REF _ADC(0xFC, 0x0C)
#define ADC_2ANA_2REF _ADC(0xFD, 0x0D)
#define ADC_1ANA_0REF _ADC(0xFE, 0x0E)
#define ADC_1ANA_2REF _ADC(0xFF, 0x0F)
#ifdef USE_OR_MASKS
#define ADC_CONFIG_MASK 0xF0
#endif
#elif defined(ADC_V3)
#define ADC_0ANA 0xFF
#define ADC_1ANA 0xFE
#define ADC_2ANA 0xFC
#define ADC_3ANA 0xF8
#define ADC_4ANA 0xF0
#define ADC_5ANA 0xE0
#define ADC_6ANA 0xC0
#define ADC_7ANA 0x80
#elif defined(ADC_V4)
#define ADC_0ANA _ADC(0xFF, 0x0F)
#define ADC_1ANA _ADC(0xFE, 0x0E)
#define ADC_2ANA _ADC(0xFC, 0x0C)
#define ADC_3ANA _ADC(0xF8, 0x08)
#define ADC_4ANA _ADC(0xF0, 0x00)
#ifdef USE_OR_MASKS
#define ADC_CONFIG_MASK 0xF0
#endif
#define ADC_SEVT_ENABLE() (ADCON0bits.SEVTEN = 1)
#define ADC_SEVT_DISABLE() (ADCON0bits.SEVTEN = 0)
#elif defined(ADC_V8) || defined(ADC_V10)
#define ADC_0ANA 0x00
#define ADC_1ANA 0x01
#define ADC_2ANA 0x03
#define ADC_3ANA 0x07
#define ADC_4ANA 0x0F
#define ADC_5ANA 0x1F
#define ADC_6ANA 0x3F
#define ADC_7ANA 0x7F
#define ADC_8ANA 0xFF
#define ADC_9ANA 0x1FF
#define ADC_10ANA 0x3FF
#define ADC_11ANA 0x7FF
#define ADC_12ANA 0xFFF
#define ADC_13ANA 0x1FFF
#define ADC_CHAN0 0xFFFE
#define ADC_CHAN1 0xFFFD
#define ADC_CHAN2 0xFFFB
#define ADC_CHAN3 0xFFF7
#define ADC_CHAN4 0xFFEF
#define ADC_CHAN5 0xFFDF
#define ADC_CHAN6 0xFFBF
#define ADC_CHAN7 0xFF7F
#define ADC_CHAN8 0xFEFF
#define ADC_CHAN9 0xFDFF
#define ADC_CHAN10 0xFBFF
#define ADC_CHAN11 0xF7FF
#define ADC_CHAN12 0xEFFF
#define ADC_CHAN13 0xDFFF
#define ADC_CHAN14 0xBFFF
#define ADC_CHAN15 0x7FFF
#elif defined(ADC_V9) || defined(ADC_V9_1)
#define ADC_0ANA 0xFFFF
#define ADC_1ANA 0xFFFE
#define ADC_2ANA 0xFFFC
#define ADC_3ANA 0xFFF8
#define ADC_4ANA 0xFFF0
#define ADC_5ANA 0xFFE0
#define ADC_7ANA 0xFF80
#define ADC_8ANA 0xFF00
#define ADC_9ANA 0xFE00
#define ADC_10ANA 0xFC00
#define ADC_11ANA 0xF800
#define ADC_12ANA 0xF000
#define ADC_13ANA 0xE000
#define ADC_14ANA 0xC000
#define ADC_15ANA 0x8000
#define ADC_16ANA 0x00
#elif defined(ADC_V11) || defined(ADC_V11_1)
#define ADC_0ANA 0x1FFF
#define ADC_1ANA 0x1FFE
#define ADC_2ANA 0x1FFC
#define ADC_3ANA 0x1FF8
#define ADC_4ANA 0x1FF0
#define ADC_5ANA 0x1FE0
#define ADC_6ANA 0x1FC0
#define ADC_7ANA 0x1F80
#define ADC_8ANA 0x1F00
#define ADC_9ANA 0x1E00
#define ADC_10ANA 0x1C00
#define ADC_11ANA 0x1800
#define ADC_12ANA 0x1000
#define ADC_13ANA 0x00
#define ADC_VBG_ON 0x8000
#define ADC_VBG_OFF 0x00
#define ADC_CH_CTMU _ADC(0xEF, 0x68)
#define ADC_CH_VDDCORE _ADC(0xF7, 0x70)
#define ADC_CH_VBG _ADC(0xFF, 0x78)
#else
#define ADC_0ANA _ADC(0xFF, 0x0F)
#define ADC_1ANA _ADC(0xFE, 0x0E)
#define ADC_2ANA _ADC(0xFD, 0x0D)
#define ADC_3ANA _ADC(0xFC, 0x0C)
#define ADC_4ANA _ADC(0xFB, 0x0B)
#define ADC_5ANA _ADC(0xFA, 0x0A)
#define ADC_6ANA _ADC(0xF9, 0x09)
#define ADC_7ANA _ADC(0xF8, 0x08)
#define ADC_8ANA _ADC(0xF7, 0x07)
#define ADC_9ANA _ADC(0xF6, 0x06)
#define ADC_10ANA _ADC(0xF5, 0x05)
#define ADC_11ANA _ADC(0xF4, 0x04)
#define ADC_12ANA _ADC(0xF3, 0x03)
#define ADC_13ANA _ADC(0xF2, 0x02)
#define ADC_14ANA _ADC(0xF1, 0x01)
#define ADC_15ANA _ADC(0xF0, 0x00)
#define ADC_16ANA _ADC(0xF0, 0x00)
#ifdef USE_OR_MASKS
#define ADC_CONFIG_MASK 0xF0
#endif
#endif

/* Triggers */
#if defined(ADC_V11_1)
#define ADC_TRIG_RTCC _ADC(0xFF, 0xC0)
#define ADC_TRIG_TIMER1 _ADC(0xBF, 0x80)
#define ADC_TRIG_CTMU _ADC(0x7F, 0x40)
#define ADC_TRIG_CCP2 _ADC(0x3F, 0x00)
#ifdef USE_OR_MASKS
#define ADC_TRIG_MASK 0x3F
#endif
#elif defined(ADC_V12)
#define ADC_TRIG_CTMU _ADC(0xFF, 0x80)
#define ADC_TRIG_CCP2 _ADC(0x7F, 0x00)
#ifdef USE_OR_MASKS
#define ADC_TRIG_MASK 0x7F
#endif
#endif

#if defined(ADC_V6) || defined(ADC_V12)
#define ADC_CALIB() (ADCON0bits.ADCAL = 1)
#define ADC_NO_CALIB() (ADCON0bits.ADCAL = 0)
#elif defined(ADC_V9) || defined(ADC_V9_1) || defined(ADC_V11) || defined(ADC_V11_1)
#define ADC_CALIB() (ADCON1bits.ADCAL = 1)
#define ADC_NO_CALIB() (ADCON1bits.ADCAL = 0)
#endif

#endif
#endif

#endif
