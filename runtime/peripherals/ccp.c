/* pwm.h, capture.h and compare.h */
// @defines OpenPWM1 SetDCPWM1 ClosePWM1 OpenCapture1 ReadCapture1 CloseCapture1 OpenCompare1
// @defines CloseCompare1 OpenPWM2 SetDCPWM2 ClosePWM2 OpenCapture2 ReadCapture2 CloseCapture2
// @defines OpenCompare2 CloseCompare2 OpenPWM3 SetDCPWM3 ClosePWM3 OpenCapture3 ReadCapture3
// @defines CloseCapture3 OpenCompare3 CloseCompare3 OpenPWM4 SetDCPWM4 ClosePWM4 OpenCapture4
// @defines ReadCapture4 CloseCapture4 OpenCompare4 CloseCompare4 OpenPWM5 SetDCPWM5 ClosePWM5
// @defines OpenCapture5 ReadCapture5 CloseCapture5 OpenCompare5 CloseCompare5 OpenPWM6 SetDCPWM6
// @defines ClosePWM6 OpenCapture6 ReadCapture6 CloseCapture6 OpenCompare6 CloseCompare6 OpenPWM7
// @defines SetDCPWM7 ClosePWM7 OpenCapture7 ReadCapture7 CloseCapture7 OpenCompare7 CloseCompare7
// @defines OpenPWM8 SetDCPWM8 ClosePWM8 OpenCapture8 ReadCapture8 CloseCapture8 OpenCompare8
// @defines CloseCompare8 OpenPWM9 SetDCPWM9 ClosePWM9 OpenCapture9 ReadCapture9 CloseCapture9
// @defines OpenCompare9 CloseCompare9 OpenPWM10 SetDCPWM10 ClosePWM10 OpenCapture10 ReadCapture10
// @defines CloseCapture10 OpenCompare10 CloseCompare10 OpenEPWM1 SetDCEPWM1 CloseEPWM1
// @defines OpenECapture1 ReadECapture1 CloseECapture1 OpenECompare1 CloseECompare1 SetOutputPWM1
// @defines SetOutputEPWM1 OpenEPWM2 SetDCEPWM2 CloseEPWM2 OpenECapture2 ReadECapture2
// @defines CloseECapture2 OpenECompare2 CloseECompare2 SetOutputPWM2 SetOutputEPWM2 OpenEPWM3
// @defines SetDCEPWM3 CloseEPWM3 OpenECapture3 ReadECapture3 CloseECapture3 OpenECompare3
// @defines CloseECompare3 SetOutputPWM3 SetOutputEPWM3

#include <pwm.h>
#include <capture.h>
#include <compare.h>
#include <units.h>

#define MODE_BITS 0x0F
#define LOW_DUTY_BITS 0x30
#define LAST_PIN_MODE 0x09
#define PWM_MODE 0x0C

#define START_TIMER(n, period) \
  (T##n##CONbits.TMR##n##ON = 0, PR##n = (period), T##n##CONbits.TMR##n##ON = 1)

union capstatus CapStatus;

#define MODULE CCP

#if _CCP_SELECTS_TIMERS

/* Pair n of timers has Timer 2n + 2 for PWM, where the part has that timer. */
static void start_period_timer(u8 pair, u8 period) {
  switch (pair) {
#if _HAS_T4CON
    case 1:
      START_TIMER(4, period);
      break;
#endif
#if _HAS_T6CON
    case 2:
      START_TIMER(6, period);
      break;
#endif
#if _HAS_T8CON
    case 3:
      START_TIMER(8, period);
      break;
#endif
#if _HAS_T10CON
    case 4:
      START_TIMER(10, period);
      break;
#endif
#if _HAS_T12CON
    case 5:
      START_TIMER(12, period);
      break;
#endif
    default:
      START_TIMER(2, period);
  }
}

#define KIND E
#define HAS_BRIDGE 1
#define N 1
#include <ccp_unit.h>
#if _ENHANCED_CCP2 && _ENHANCED_CCP3
#define N 2
#include <ccp_unit.h>
#define N 3
#include <ccp_unit.h>
#endif
#undef KIND
#undef HAS_BRIDGE

/* The plain names for the first unit, which runs from Timer2. */
void OpenPWM1(char period) {
  OpenEPWM1(period, 0);
}

void SetDCPWM1(u16 duty_cycle) {
  SetDCEPWM1(duty_cycle);
}

void ClosePWM1(void) {
  CloseEPWM1();
}

#endif

#define KIND
#define HAS_BRIDGE (N <= _PLAIN_BRIDGES)

#if _PLAIN_CCP1
#define N 1
#include <ccp_unit.h>
#endif

#if _PLAIN_CCP2
#define N 2
#include <ccp_unit.h>
#endif

#if _PLAIN_CCP3
#define N 3
#include <ccp_unit.h>
#endif

#if _HAS_CCP4CON
#define N 4
#include <ccp_unit.h>
#endif

#if _HAS_CCP5CON
#define N 5
#include <ccp_unit.h>
#endif

#if _HAS_CCP6CON
#define N 6
#include <ccp_unit.h>
#endif

#if _HAS_CCP7CON
#define N 7
#include <ccp_unit.h>
#endif

#if _HAS_CCP8CON
#define N 8
#include <ccp_unit.h>
#endif

#if _HAS_CCP9CON
#define N 9
#include <ccp_unit.h>
#endif

#if _HAS_CCP10CON
#define N 10
#include <ccp_unit.h>
#endif

/* The CAN parts have an enhanced unit 1 beside the plain one. The K20 parts' is both. */
#ifdef ECC_V5
#undef KIND
#undef HAS_BRIDGE
#define KIND E
#define HAS_BRIDGE 1
#if _HAS_ECCPR1L
#undef MODULE
#define MODULE ECCP

void SetOutputPWM1(u8 output_config, u8 pwm_mode) {
  SetOutputEPWM1(output_config, pwm_mode);
}
#endif
#define N 1
#include <ccp_unit.h>
#endif
