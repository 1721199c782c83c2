/*
 * The PWM, capture and compare functions of CCP unit `N`. `KIND` is `E` if their names call the
 * unit enhanced, and `MODULE` is what the names of its registers start with.
 */

#define FUNCTION(verb, mode) JOIN(verb, KIND, UNIT(mode, ))
#define CONTROL UNIT(MODULE, CON)
#define VALUE(byte) UNIT(JOIN(MODULE, R, ), byte)
#define INTERRUPT(bit) UNIT(JOIN(_, MODULE, ), bit)
#define SET_PIN UNIT(JOIN(_SET_, MODULE, ), )

#if _CCP_SELECTS_TIMERS
#define TIMER_PAIR(config) (config >> 4 & UNIT(_C, TSEL_MASK))
#define SELECT_TIMERS(config) (UNIT(_C, TSEL) = TIMER_PAIR(config))
#else
#define SELECT_TIMERS(config)
#endif

#if _CCP_SELECTS_TIMERS
void FUNCTION(Open, PWM)(u8 period, u8 timer_source) {
  SELECT_TIMERS(timer_source);
  CONTROL |= PWM_MODE;
  SET_PIN(OUTPUT);
  /* Units 6 and 10 choose only their capture timer. */
  start_period_timer(N == 6 || N == 10 ? 0 : TIMER_PAIR(timer_source), period);
}
#else
void FUNCTION(Open, PWM)(char period) {
  CONTROL |= PWM_MODE;
  /* On the 20-pin parts, C18 leaves the pin to the program. */
#ifndef PWM_V12
  SET_PIN(OUTPUT);
#endif
  START_TIMER(2, period);
}
#endif

void FUNCTION(SetDC, PWM)(u16 duty_cycle) {
  VALUE(L) = duty_cycle >> 2;
  CONTROL = CONTROL & ~LOW_DUTY_BITS | (u8)duty_cycle << 4 & LOW_DUTY_BITS;
}

void FUNCTION(Close, PWM)(void) {
  CONTROL = 0;
}

#if HAS_BRIDGE
void FUNCTION(SetOutput, PWM)(u8 output_config, u8 pwm_mode) {
  CONTROL = CONTROL & LOW_DUTY_BITS | output_config & 0xC0 | pwm_mode & MODE_BITS;
  if (IS_DUAL_PWM(output_config) || IS_QUAD_PWM(output_config)) UNIT(_SET_P, B)(OUTPUT);
  if (IS_QUAD_PWM(output_config)) {
    UNIT(_SET_P, C)(OUTPUT);
    UNIT(_SET_P, D)(OUTPUT);
  }
}
#endif

#define ENABLE_INTERRUPT(config) \
  if (config & INTERRUPT_OPTION) INTERRUPT(IF) = 0, INTERRUPT(IE) = 1

void FUNCTION(Open, Capture)(u8 config) {
  SELECT_TIMERS(config);
  CONTROL = config & MODE_BITS;
  SET_PIN(INPUT);
  ENABLE_INTERRUPT(config);
}

u16 FUNCTION(Read, Capture)(void) {
  u8 low;
  CapStatus.JOIN(KIND, Cap, UNIT(, OVF)) = INTERRUPT(IF);
  low = VALUE(L);
  return WORD_OF(VALUE(H), low);
}

void FUNCTION(Close, Capture)(void) {
  INTERRUPT(IE) = 0;
  CONTROL = 0;
}

void FUNCTION(Open, Compare)(u8 config, u16 period) {
  SELECT_TIMERS(config);
  VALUE(L) = period;
  VALUE(H) = HIGH_BYTE(period);
  CONTROL = config & MODE_BITS;
  /* The other modes do not drive the pin. */
  if ((config & MODE_BITS) <= LAST_PIN_MODE) SET_PIN(OUTPUT);
  ENABLE_INTERRUPT(config);
}

void FUNCTION(Close, Compare)(void) {
  INTERRUPT(IE) = 0;
  CONTROL = 0;
}

#undef SELECT_TIMERS
#undef N
