/* timers.h */
// @defines OpenTimer0 CloseTimer0 OpenTimer1 CloseTimer1 OpenTimer2 CloseTimer2 OpenTimer3
// @defines CloseTimer3 OpenTimer4 CloseTimer4 OpenTimer5 CloseTimer5 OpenTimer6 CloseTimer6
// @defines OpenTimer7 CloseTimer7 OpenTimer8 CloseTimer8 OpenTimer10 CloseTimer10 OpenTimer12
// @defines CloseTimer12 ReadTimer0 WriteTimer0 ReadTimer1 WriteTimer1 ReadTimer3 WriteTimer3
// @defines ReadTimer5 WriteTimer5 ReadTimer7 WriteTimer7

#include <timers.h>
#include <units.h>

/* Bits of a gate's control register. */
#define GATE_ENABLED 0x80
#define AWAIT_PULSE 0x08

#define N 0
#include <timer_unit.h>

#define N 1
#include <timer_unit.h>

#if _HAS_T2CON
#define N 2
#include <timer_unit.h>
#endif

#if _HAS_T3CON
#define N 3
#include <timer_unit.h>
#endif

#if _HAS_T4CON
#define N 4
#include <timer_unit.h>
#endif

#if _HAS_T5CON
#define N 5
#include <timer_unit.h>
#endif

#if _HAS_T6CON
#define N 6
#include <timer_unit.h>
#endif

#if _HAS_T7CON
#define N 7
#include <timer_unit.h>
#endif

#if _HAS_T8CON
#define N 8
#include <timer_unit.h>
#endif

#if _HAS_T10CON
#define N 10
#include <timer_unit.h>
#endif

#if _HAS_T12CON
#define N 12
#include <timer_unit.h>
#endif

#if defined(TMR_V6)
void SetTmrCCPSrc(u8 config) {
  TCLKCON = TCLKCON & 0xFC | config & 0x03;
}
#elif _HAS_T3CON && !_HAS_T1GCON
void SetTmrCCPSrc(u8 config) {
  T3CON = T3CON & 0xB7 | config & 0x48;
}
#endif
