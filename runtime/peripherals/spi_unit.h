/* The SPI functions of port `N`. */

void NAME(Open, SPI)(u8 sync_mode, u8 bus_mode, u8 smp_phase) {
  CONFIGURE(sync_mode, smp_phase);
  if (bus_mode == MODE_00 || bus_mode == MODE_10) STATE.CKE = 1;
  if (bus_mode == MODE_10 || bus_mode == MODE_11) CONTROL.CKP = 1;
  UNIT(_SET_SCK, )(sync_mode == SLV_SSON || sync_mode == SLV_SSOFF);
  if (sync_mode == SLV_SSON) UNIT(_SET_SS, )(INPUT);
  UNIT(_SET_SDI, )(INPUT);
  UNIT(_SET_SDO, )(OUTPUT);
  CONTROL.SSPEN = 1;
}

void NAME(Close, SPI)(void) {
  CONTROL.SSPEN = 0;
}

u8 (NAME(DataRdy, SPI))(void) {
  return STATE.BF;
}

s8 NAME(Write, SPI)(u8 data_out) {
  START_EXCHANGE(data_out);
  if (CONTROL.WCOL) return -1;
  AWAIT_EXCHANGE();
  return 0;
}

u8 NAME(Read, SPI)(void) {
  START_EXCHANGE(0);
  AWAIT_EXCHANGE();
  return BUFFER;
}

void NAME(gets, SPI)(u8 *rdptr, u8 length) {
  for (; length != 0; length--) *rdptr++ = NAME(Read, SPI)();
}

void NAME(puts, SPI)(u8 *wrptr) {
  while (*wrptr != 0) NAME(Write, SPI)(*wrptr++);
}

#undef N
