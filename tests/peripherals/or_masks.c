/* 18F4620 */
#include <usart.h>
#define USE_OR_MASKS
#include <timers.h>
#include <adc.h>
#include "check.h"

int main(void) {
  OpenTimer0(TIMER_INT_ON | T0_16BIT | T0_SOURCE_EXT | T0_PS_1_64);
  CHECK(T0CON == 0xA5 && INTCONbits.TMR0IE);
  CHECK((T0CON & T0_PS_MASK) == 0xA0);
  OpenADC(ADC_FOSC_16 | ADC_RIGHT_JUST | ADC_4_TAD, ADC_CH3 | ADC_REF_VREFPLUS_VSS, ADC_5ANA);
  CHECK(ADCON0 == 0x0D && ADCON1 == 0x1A && ADCON2 == 0x95 && !PIE1bits.ADIE);
  /* A header keeps the style that held when it was included. */
  CHECK(USART_TX_INT_OFF == 0x7F);
  return 0;
}
