/* The Microwire functions of port `N`. */

/* A device answers after each rising edge of the clock, so its bits are sampled late. */
void NAME(Open, Mwire)(u8 sync_mode) {
  CONFIGURE(sync_mode, SAMPLE_AT_END);
  UNIT(_SET_SCK, )(OUTPUT);
  UNIT(_SET_SDI, )(INPUT);
  UNIT(_SET_SDO, )(OUTPUT);
  CONTROL.SSPEN = 1;
}

void NAME(Close, Mwire)(void) {
  CONTROL.SSPEN = 0;
}

static u8 UNIT(exchange, )(u8 byte) {
  START_EXCHANGE(byte);
  AWAIT_EXCHANGE();
  return BUFFER;
}

s8 NAME(Write, Mwire)(u8 data_out) {
  START_EXCHANGE(data_out);
  if (CONTROL.WCOL) return -1;
  AWAIT_EXCHANGE();
  return 0;
}

u8 NAME(Read, Mwire)(u8 high_byte, u8 low_byte) {
  UNIT(exchange, )(high_byte);
  UNIT(exchange, )(low_byte);
  return UNIT(exchange, )(0);
}

void NAME(gets, Mwire)(u8 *rdptr, u8 length) {
  for (; length != 0; length--) *rdptr++ = UNIT(exchange, )(0);
}

#undef N
