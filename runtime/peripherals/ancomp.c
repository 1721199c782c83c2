/* ancomp.h. Input pins are left as the program has set them. */
// @defines Open_ancomp1 Open_ancomp2 Open_ancomp3 Close_ancomp1 Close_ancomp2 Close_ancomp3

#define USE_OR_MASKS
#include <ancomp.h>
#include <units.h>

/* A change of mode can raise the flag, which clears only once the output has been read. */
#define SET_INTERRUPT(control, flag, enable) \
  ((void)control, flag = 0, COPY_OPTION(enable, config & COMP_INT_EN))

#ifdef _COMPARATORS_PAIRED

#define BOTH_OFF 0x07

void Open_ancomp(u8 config) {
  u8 mode = config & 0x07;
  CMCON = config & 0x3F;
  if (mode == COMP_1_2_INDP_OP || mode == COMP_1_2_COMN_REF_OP) {
    _SET_C1OUT(OUTPUT);
    _SET_C2OUT(OUTPUT);
  } else if (mode == COMP_1_INDP_OP) {
    _SET_C1OUT(OUTPUT);
  }
  SET_INTERRUPT(CMCON, _CMIF, _CMIE);
}

void Close_ancomp(void) {
  _CMIE = 0;
  CMCON = BOTH_OFF;
}

#elif defined(_CM1IE) && defined(_CM2IE) && !defined(PCPWM_V3)

#define ENABLED 0x80

#ifdef _COMPARATORS_SELECT_REFERENCE
#define CONTROL(n) CM##n##CON0
#define CONFIGURE(n) \
  (COPY_OPTION(CM2CON1bits.C##n##RSEL, config & COMP_REF_FVR), CONTROL(n) = ENABLED | config & 0x3F)
#else
#define CONTROL(n) CM##n##CON
#define CONFIGURE(n) (CONTROL(n) = ENABLED | config)
#endif

#define COMPARATOR(n) \
  void Open_ancomp##n(u8 config) { \
    CONFIGURE(n); \
    if (config & COMP_OP_EN) _SET_C##n##OUT(OUTPUT); \
    SET_INTERRUPT(CONTROL(n), _CM##n##IF, _CM##n##IE); \
  } \
  void Close_ancomp##n(void) { \
    _CM##n##IE = 0; \
    CONTROL(n) = 0; \
  }

COMPARATOR(1)
COMPARATOR(2)
#ifdef _CM3IE
COMPARATOR(3)
#endif

#endif
