/* adc.h. The options are laid out alike for most versions, and the registers are not. */

#include <adc.h>
#include <units.h>

#ifdef _ADC_SCANNING

void OpenADC(u8 config1, u8 config2, u8 config3, u8 config4, u8 config5, u8 config6, u8 config7,
    u8 config8) {
  ADCON1H = config1 & 0x03;
  COPY_OPTION(ADCON1Hbits.MODE12, config1 & (u8)~ADC_10BIT_MODE);
  ADCON1L = config2 & 0xF6;
  ADCON2H = config3;
  ADCON2L = config4;
  ADCON3H = config5;
  ADCON3L = config6;
  ADCON5H = config7;
  ADCON5L = config8;
  ADCON1Hbits.ADON = 1;
}

void SetChanADC(u8 sample_b, u8 sample_a) {
  ADCHS0H = sample_b;
  ADCHS0L = sample_a;
}

void SelChanConvADC(u8 sample_b, u8 sample_a) {
  SetChanADC(sample_b, sample_a);
  ConvertADC();
}

/* The end of sampling starts the conversion. */
void ConvertADC(void) {
  ADCON1Lbits.SAMP = 0;
}

char BusyADC(void) {
  return !ADCON1Lbits.DONE;
}

/* Buffer 0 lies apart from the others. */
u16 ReadADC(u8 buffer) {
  return buffer == 0 ? ADCBUF0 : (&ADCBUF1)[buffer - 1];
}

void CloseADC(void) {
  ADCON1Hbits.ADON = 0;
  ADC_INT_DISABLE();
}

#else

#ifdef _ADC_GROUPED

void OpenADC(u8 config, u8 config2, u8 config3) {
  ADCON0 = config << 2 & 0x3C;
  ADCON1 = config & 0xC0 | config >> 1 & 0x10;
  ADCON2 = config2;
  ADCON3 = config3 & 0xDF;
  if (config3 & 0x20) ADC_INT_ENABLE();
  ADCON0bits.ADON = 1;
}

/* Input n is number n / 4 of group n % 4. */
void SelChanConvADC(u8 channel) {
  u8 group = channel & 3, member = channel >> 2;
  if (group == 0) ADCHSbits.GASEL = member;
  else if (group == 1) ADCHSbits.GBSEL = member;
  else if (group == 2) ADCHSbits.GCSEL = member;
  else ADCHSbits.GDSEL = member;
  if (!ADCON0bits.ACSCH) ADCON0bits.ACMOD = group;
  ConvertADC();
}

#else

/* Where ADCON0 keeps the channel, and an ADC_CHn option moved there. */
#if defined(ADC_V1)
#define CHANNEL_FIELD 0x38
#elif defined(ADC_V3)
#define CHANNEL_FIELD 0x1C
#elif defined(ADC_V4)
#define CHANNEL_FIELD 0x0C
#elif defined(_ADC_32_CHANNELS)
#define CHANNEL_FIELD 0x7C
#else
#define CHANNEL_FIELD 0x3C
#endif
#if defined(ADC_V1) || defined(_ADC_32_CHANNELS)
#define CHANNEL(option) ((option) & CHANNEL_FIELD)
#else
#define CHANNEL(option) ((option) >> 1 & CHANNEL_FIELD)
#endif

/* Justification, acquisition time and clock, as every version but the first keeps them. */
#define TIMING(config) (config & 0x80 | config << 2 & 0x38 | config >> 4 & 0x07)

#define REFERENCES(config2) (config2 & 0x03)

#if defined(ADC_V1)
void OpenADC(u8 config, u8 config2) {
  ADCON0 = config << 2 & 0xC0 | CHANNEL(config2);
  ADCON1 = config;
#elif defined(ADC_V2)
void OpenADC(u8 config, u8 config2) {
  ADCON0 = CHANNEL(config2);
  ADCON1 = REFERENCES(config2) << 4 | config & 0x0F;
  ADCON2 = TIMING(config) & 0x87;
#elif defined(ADC_V3)
void OpenADC(u8 config, u8 config2, u8 portconfig) {
  ADCON0 = REFERENCES(config2) << 6 | CHANNEL(config2);
  ADCON1 = portconfig;
  ADCON2 = TIMING(config);
#elif defined(ADC_V8)
void OpenADC(u8 config, u8 config2, u16 portconfig) {
  ADCON0 = CHANNEL(config2);
  ADCON1 = REFERENCES(config2) << 4;
  ADCON2 = TIMING(config);
  ANSEL = portconfig;
  ANSELH = HIGH_BYTE(portconfig);
#elif defined(ADC_V9) || defined(ADC_V9_1)
void OpenADC(u8 config, u8 config2, u16 portconfig) {
  /* ANCON0 and ANCON1 hide behind the control registers. */
  WDTCONbits.ADSHR = 1;
  ANCON0 = portconfig;
  ANCON1 = HIGH_BYTE(portconfig);
  WDTCONbits.ADSHR = 0;
  ADCON0 = REFERENCES(config2) << 6 | CHANNEL(config2);
  ADCON1 = TIMING(config);
#elif defined(ADC_V10)
void OpenADC(u8 config, u8 config2, u8 config3, u16 portconfig) {
  ADCON0 = CHANNEL(config2);
  ADCON1 = config3 & 0x0F;
  ADCON2 = TIMING(config);
  ANSEL = portconfig;
  ANSELH = HIGH_BYTE(portconfig);
#elif defined(ADC_V11) || defined(ADC_V11_1)
#ifdef ADC_V11
void OpenADC(u8 config, u8 config2, u16 portconfig) {
#else
void OpenADC(u8 config, u8 config2, u8 config3, u16 portconfig) {
  ADCTRIG = config3 >> 6;
#endif
  ADCON0 = REFERENCES(config2) << 6 | CHANNEL(config2);
  ADCON1 = TIMING(config);
  ANCON0 = portconfig;
  ANCON1 = HIGH_BYTE(portconfig);
#else
void OpenADC(u8 config, u8 config2, u8 portconfig) {
  ADCON0 = CHANNEL(config2);
#if defined(_ADC_32_CHANNELS)
  ADCON1 = portconfig;
#elif defined(ADC_V12)
  ADCON1 = REFERENCES(config2) << 4 | portconfig & 0x8F;
#else
  ADCON1 = REFERENCES(config2) << 4 | portconfig & 0x0F;
#endif
  ADCON2 = TIMING(config);
#endif
  if (config2 & INTERRUPT_OPTION) ADC_INT_ENABLE();
  ADCON0bits.ADON = 1;
}

void SetChanADC(u8 channel) {
  ADCON0 = ADCON0 & ~CHANNEL_FIELD | CHANNEL(channel);
}

void SelChanConvADC(u8 channel) {
  SetChanADC(channel);
  ConvertADC();
}

#endif

void ConvertADC(void) {
  ADCON0bits.GO = 1;
}

char BusyADC(void) {
  return ADCON0bits.GO;
}

/* The high byte goes first, since reading the low one advances the result queue of some parts. */
int ReadADC(void) {
  u8 high = ADRESH;
  return WORD_OF(high, ADRESL);
}

void CloseADC(void) {
  ADCON0bits.ADON = 0;
  ADC_INT_DISABLE();
}

#endif
