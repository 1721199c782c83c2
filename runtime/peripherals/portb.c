/* portb.h */
// @defines OpenRB0INT OpenRB1INT OpenRB2INT OpenRB3INT

#define USE_OR_MASKS
#include <portb.h>
#include <units.h>

void OpenPORTB(u8 config) {
  _RBIF = 0;
  COPY_OPTION(_RBPU, config & PORTB_PULLUPS_OFF);
  COPY_OPTION(_RBIE, config & PORTB_CHANGE_INT_ON);
}

#define OPEN_EXTERNAL_INTERRUPT(n, priority) \
  void OpenRB##n##INT(u8 config) { \
    _INT##n##IF = 0; \
    COPY_OPTION(_RBPU, config & PORTB_PULLUPS_OFF); \
    COPY_OPTION(INTCON2bits.INTEDG##n, config & RISING_EDGE_INT); \
    COPY_OPTION(priority, config & PORTB_INT_PRIO_HIGH); \
    _SET_INT##n(INPUT); \
    COPY_OPTION(_INT##n##IE, config & PORTB_CHANGE_INT_ON); \
  }

/* INT0 has no priority bit. C18 gives its option to the change interrupt. */
OPEN_EXTERNAL_INTERRUPT(0, _RBIP)
OPEN_EXTERNAL_INTERRUPT(1, _INT1IP)
#ifdef _INT2IE
OPEN_EXTERNAL_INTERRUPT(2, _INT2IP)
#endif
#ifdef _INT3IE
OPEN_EXTERNAL_INTERRUPT(3, _INT3IP)
#endif
