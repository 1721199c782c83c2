/* 18F4550 18F4580 18F8722 18F46K22 18F25K80 18F87K22 18F14K50 */
#include <capture.h>
#include <compare.h>
#include <pwm.h>
#include "check.h"

#ifdef __18F4550
#pragma config CCP2MX = OFF
#endif

#if _CCP_SELECTS_TIMERS
#define PERIOD 99, 0
#else
#define PERIOD 99
#endif

/* `module` starts the names of the unit's registers, and `tris` is its pin's direction. */
#define CHECK_UNIT(kind, module, n, tris) \
  PR2 = 0; \
  Open##kind##PWM##n(PERIOD); \
  SetDC##kind##PWM##n(0x2A6); \
  CHECK(module##n##CON == 0x2C && module##R##n##L == 0xA9 && PR2 == 99 && !tris); \
  CHECK(T2CONbits.TMR2ON); \
  Close##kind##PWM##n(); \
  CHECK(module##n##CON == 0); \
  Open##kind##Capture##n(CAPTURE_INT_ON & CAP_EVERY_4_RISE_EDGE); \
  CHECK(module##n##CON == 6 && tris && _##module##n##IE); \
  module##R##n = 0x4321; \
  _##module##n##IF = 1; \
  CHECK(Read##kind##Capture##n() == 0x4321 && CapStatus.kind##Cap##n##OVF); \
  Close##kind##Capture##n(); \
  CHECK(module##n##CON == 0 && !_##module##n##IE); \
  Open##kind##Compare##n(COM_INT_ON & COM_TOGG_MATCH & 0x8F, 0x5678); \
  CHECK(module##n##CON == 2 && module##R##n == 0x5678 && !tris && !_##module##n##IF); \
  Close##kind##Compare##n(); \
  CHECK(module##n##CON == 0 && !_##module##n##IE)

int main(void) {
#if defined(__18F4550)
  CHECK_UNIT(, CCP, 1, TRISCbits.TRISC2);
  CHECK_UNIT(, CCP, 2, TRISBbits.TRISB3);
  CHECK(TRISCbits.TRISC1);
  SetOutputPWM1(HALF_OUT, PWM_MODE_2);
  CHECK(CCP1CON == 0x8D && TRISD == 0xDF);
  SetOutputPWM1(FULL_OUT_FWD, PWM_MODE_1);
  CHECK(CCP1CON == 0x4C && TRISD == 0x1F);
#elif defined(__18F14K50)
  OpenPWM1(99);
  CHECK(CCP1CON == 0x0C && PR2 == 99 && TRISCbits.TRISC5);
#elif defined(__18F4580)
  CHECK_UNIT(E, ECCP, 1, TRISDbits.TRISD4);
  SetOutputPWM1(HALF_OUT, PWM_MODE_4);
  CHECK(ECCP1CON == 0x8F && CCP1CON == 0);
#elif defined(__18F8722)
  CHECK_UNIT(, CCP, 2, TRISCbits.TRISC1);
  CHECK_UNIT(, CCP, 3, TRISGbits.TRISG0);
  CHECK_UNIT(, CCP, 4, TRISGbits.TRISG3);
  CHECK_UNIT(, CCP, 5, TRISGbits.TRISG4);
  SetOutputPWM2(HALF_OUT, PWM_MODE_1);
  SetOutputPWM3(HALF_OUT, PWM_MODE_3);
  CHECK(CCP2CON == 0x8C && CCP3CON == 0x8E && !TRISEbits.TRISE2);
#elif defined(__18F46K22)
  CHECK_UNIT(E, CCP, 1, TRISCbits.TRISC2);
  CHECK_UNIT(E, CCP, 2, TRISCbits.TRISC1);
  CHECK_UNIT(E, CCP, 3, TRISBbits.TRISB5);
  OpenPWM5(55, CCP_5_SEL_TMR56);
  CHECK(CCPTMRS1 == 0x08 && PR6 == 55 && T6CONbits.TMR6ON && !TRISEbits.TRISE2);
  SetOutputEPWM2(FULL_OUT_REV, PWM_MODE_1);
  CHECK(CCP2CON == 0xCC && (TRISD & 0x1C) == 0);
#elif defined(__18F25K80)
  CHECK_UNIT(E, CCP, 1, TRISBbits.TRISB4);
  OpenPWM3(55, CCP_3_SEL_TMR34);
  CHECK(CCPTMRS == 0x04 && PR4 == 55 && !TRISCbits.TRISC6);
#else
  CHECK_UNIT(, CCP, 6, TRISEbits.TRISE6);
  CHECK_UNIT(, CCP, 7, TRISEbits.TRISE5);
  CHECK_UNIT(, CCP, 8, TRISEbits.TRISE4);
  CHECK_UNIT(, CCP, 9, TRISEbits.TRISE3);
  CHECK_UNIT(, CCP, 10, TRISEbits.TRISE2);
  OpenEPWM1(55, ECCP_1_SEL_TMR312);
  OpenPWM6(44, CCP_6_SEL_TMR52);
  CHECK(CCPTMRS0 == 5 && PR12 == 55 && CCPTMRS1 == 0x10 && PR2 == 44);
#endif
  return 0;
}
