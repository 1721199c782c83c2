/* 18F4550 18F8722 18F4431 18F46J50 18F87K22 */
#include <timers.h>
#include "check.h"

/* Each timer counts an external clock that never ticks, or is stopped before it is read. */
#define CHECK_16_BITS(n) \
  CHECK(ReadTimer##n() == 0); \
  WriteTimer##n(0x1234); \
  CHECK(ReadTimer##n() == 0x1234); \
  CloseTimer##n(); \
  CHECK(!T##n##CONbits.TMR##n##ON && !_TMR##n##IE)

#define CHECK_8_BITS(n) \
  _TMR##n##IF = 1; \
  OpenTimer##n(TIMER_INT_ON & T##n##_PS_1_4 & T##n##_POST_1_10); \
  CHECK((T##n##CON & 0x7F) == 0x4D && _TMR##n##IE && !_TMR##n##IF); \
  CloseTimer##n(); \
  CHECK((T##n##CON & 0x7F) == 0x49 && !_TMR##n##IE); \
  WriteTimer##n(77); \
  CHECK(ReadTimer##n() == 77)

#define CHECK_GATED(n) \
  OpenTimer##n(TIMER_INT_ON & T##n##_SOURCE_PINOSC & T##n##_PS_1_2 & T##n##_OSC1EN_OFF & \
      T##n##_SYNC_EXT_OFF & T##n##_16BIT_RW, TIMER_GATE_OFF & TIMER_GATE_TOGGLE_OFF & \
      TIMER_GATE_1SHOT_OFF & TIMER_GATE_SRC_T2 & TIMER_GATE_INT_ON); \
  CHECK(T##n##CON == 0x97 && (T##n##GCON & 0xF3) == 0x42 && _TMR##n##IE); \
  CHECK_16_BITS(n)

int main(void) {
  INTCONbits.TMR0IF = 1;
  OpenTimer0(TIMER_INT_ON & T0_16BIT & T0_SOURCE_EXT & T0_EDGE_RISE & T0_PS_1_64);
  CHECK(T0CON == 0xA5 && INTCONbits.TMR0IE && !INTCONbits.TMR0IF);
  CHECK_16_BITS(0);
  CHECK_8_BITS(2);

#if _HAS_T1GCON
  CHECK_GATED(1);
  CHECK_GATED(3);
  CHECK(_TMR3GIE);
  OpenTimer1(TIMER_INT_OFF, TIMER_GATE_ON & TIMER_GATE_1SHOT_ON & TIMER_GATE_INT_OFF);
  CHECK((T1GCON & 0x98) == 0x98);
#else
  OpenTimer1(TIMER_INT_OFF & T1_16BIT_RW & T1_SOURCE_EXT & T1_PS_1_4 & T1_OSC1EN_OFF);
  CHECK((T1CON & 0xBF) == 0xA7 && !PIE1bits.TMR1IE);
  CHECK_16_BITS(1);
#endif

#if defined(__18F4550) || defined(__18F8722)
  OpenTimer3(TIMER_INT_ON & T3_16BIT_RW & T3_SOURCE_EXT & T3_PS_1_2 & T3_OSC1EN_OFF);
  CHECK(T3CON == 0x97 && PIE2bits.TMR3IE);
  CHECK_16_BITS(3);
  SetTmrCCPSrc(0xBF);
  CHECK(T3CON == 0x9E);
#elif defined(__18F4431)
  OpenTimer5(T5_SP_EVNT_REN & T5_MD_CONT_COUNT & T5_PS_1_2 & T5_CLK_EXTRN, 0x4321);
  CHECK(T5CON == 0x8F && PR5 == 0x4321);
  CHECK_16_BITS(5);
#elif defined(__18F46J50)
  SetTmrCCPSrc(T12_CCP1_T34_CCP2);
  CHECK((TCLKCON & 3) == 1);
#else
  CHECK_GATED(5);
  CHECK_GATED(7);
  CHECK_8_BITS(6);
  CHECK_8_BITS(8);
  CHECK_8_BITS(10);
  CHECK_8_BITS(12);
#endif

#if _HAS_T4CON
  CHECK_8_BITS(4);
#endif
  return 0;
}
