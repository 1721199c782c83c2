/* Blinks all of PORTB from a low-priority Timer0 interrupt, about twice a second at 4 MHz. */
#include <p18cxxx.h>
#include <timers.h>

#pragma config WDT = OFF, PBADEN = OFF, LVP = OFF

void on_overflow(void);

#pragma code low_priority_vector = 0x18
void enter_low_priority(void) {
  _asm GOTO on_overflow _endasm
}
#pragma code

#pragma interruptlow on_overflow
void on_overflow(void) {
  INTCONbits.TMR0IF = 0;
  PORTB = ~LATB;
}

void main(void) {
  LATB = 0;
  TRISB = 0;

  RCONbits.IPEN = 1;
  INTCON2bits.TMR0IP = 0;
  OpenTimer0(TIMER_INT_ON & T0_16BIT & T0_SOURCE_INT & T0_PS_1_4);
  INTCONbits.GIEL = 1;
  INTCONbits.GIEH = 1;

  for (;;) {
  }
}
