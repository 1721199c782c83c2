/* The functions of timer `N`. */

#define CONTROL UNIT(T, CON)
#define RUNNING UNIT(T, CONbits).UNIT(TMR, ON)

#if N == 0 || N % 2 == 1

/* In 16-bit mode the high byte is a buffer, which an access to the low byte fills or empties. */
u16 UNIT(ReadTimer, )(void) {
  u8 low = UNIT(TMR, L);
  return WORD_OF(UNIT(TMR, H), low);
}

void UNIT(WriteTimer, )(u16 count) {
  UNIT(TMR, H) = HIGH_BYTE(count);
  UNIT(TMR, L) = count;
}

#define CLEAR_COUNT() (UNIT(TMR, H) = 0, UNIT(TMR, L) = 0)
#else
#define CLEAR_COUNT() (UNIT(TMR, ) = 0)
#endif

#if N % 2 == 0
void UNIT(OpenTimer, )(u8 config) {
  CONTROL = config & (N == 0 ? 0x7F : 0xFB);
#elif _HAS_T1GCON
void UNIT(OpenTimer, )(u8 config, u8 gate) {
  UNIT(T, GCON) = gate & 0xF3;
  CONTROL = config << 1;
#elif N == 1
void OpenTimer1(u8 config) {
  CONTROL = config & 0x7E;
  if (config & 0x40) T1CONbits.RD16 = 1;
#elif N == 3
void OpenTimer3(u8 config) {
  CONTROL = config & 0x36;
  if (config & 0x01) T3CONbits.RD16 = 1;
#else
void OpenTimer5(u8 config, u16 period) {
  CONTROL = config & 0xFE;
  PR5H = HIGH_BYTE(period);
  PR5L = period;
#endif
  CLEAR_COUNT();
  UNIT(_TMR, IF) = 0;
  COPY_OPTION(UNIT(_TMR, IE), config & INTERRUPT_OPTION);
#if N % 2 == 1 && _HAS_T1GCON
#if N != 1 || defined(_TMR1GIE)
  UNIT(_TMR, GIF) = 0;
  COPY_OPTION(UNIT(_TMR, GIE), gate & 0x04);
#endif
  if (gate & GATE_ENABLED) UNIT(T, GCON) |= AWAIT_PULSE;
#endif
  RUNNING = 1;
}

void UNIT(CloseTimer, )(void) {
  RUNNING = 0;
  UNIT(_TMR, IE) = 0;
}

#undef CLEAR_COUNT
#undef N
