/* 18F8722 18F14K50 */
#include <portb.h>
#include "check.h"

#define CHECK_EXTERNAL(n, priority) \
  OpenRB##n##INT(PORTB_CHANGE_INT_ON & FALLING_EDGE_INT & PORTB_PULLUPS_ON & PORTB_INT_PRIO_LOW); \
  CHECK(_INT##n##IE && !INTCON2bits.INTEDG##n && !_RBPU && !priority); \
  OpenRB##n##INT(RISING_EDGE_INT & PORTB_PULLUPS_OFF); \
  CHECK(INTCON2bits.INTEDG##n && _RBPU && priority); \
  CloseRB##n##INT(); \
  CHECK(!_INT##n##IE)

int main(void) {
  OpenPORTB(PORTB_CHANGE_INT_ON & PORTB_PULLUPS_ON);
  CHECK(INTCON & 0x08 && !(INTCON2 & 0x80));
  ClosePORTB();
  CHECK(!(INTCON & 0x08) && INTCON2 & 0x80);
  TRISB = TRISC = 0;
  CHECK_EXTERNAL(0, _RBIP);
  CHECK_EXTERNAL(1, INTCON3bits.INT1IP);
  CHECK_EXTERNAL(2, INTCON3bits.INT2IP);
#ifdef __18F8722
  CHECK_EXTERNAL(3, INTCON2bits.INT3IP);
  CHECK(TRISB == 0x0F);
#else
  CHECK(TRISC == 0x07);
#endif
  return 0;
}
