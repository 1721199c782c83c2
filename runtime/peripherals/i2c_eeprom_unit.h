/* Transactions with a serial EEPROM on port `N`. `control` is its bus address for writing. */

static s8 UNIT(begin, )(u8 control) {
  idle();
  start();
  return BUS_COLLIDED ? BUS_COLLISION : UNIT(send, )(control);
}

static s8 UNIT(begin_at, )(u8 control, u8 address) {
  s8 error = UNIT(begin, )(control);
  return error != 0 ? error : UNIT(send, )(address);
}

static s8 UNIT(begin_again, )(u8 control) {
  restart();
  return BUS_COLLIDED ? BUS_COLLISION : UNIT(send, )(control);
}

/* Frees the bus, unless another master has it, and passes on the first error. */
static s8 UNIT(finish, )(s8 error) {
  if (error != BUS_COLLISION) stop();
  return error == 0 && BUS_COLLIDED ? BUS_COLLISION : error;
}

static s8 UNIT(finish_reading, )(s8 error, u8 *rdptr, u8 length) {
  if (error == 0) error = NAME(gets, I2C)(rdptr, length);
  if (error == 0) refuse();
  return UNIT(finish, )(error);
}

/* The device refuses its address until it has finished writing. */
s8 NAME(EE, AckPolling)(u8 control) {
  s8 error = UNIT(begin, )(control);
  while (error == NOT_ACKNOWLEDGED) error = UNIT(begin_again, )(control);
  return UNIT(finish, )(error);
}

s8 NAME(EE, ByteWrite)(u8 control, u8 address, u8 data) {
  s8 error = UNIT(begin_at, )(control, address);
  if (error == 0) error = UNIT(send, )(data);
  return UNIT(finish, )(error);
}

s8 NAME(EE, PageWrite)(u8 control, u8 address, u8 *wrptr) {
  s8 error = UNIT(begin_at, )(control, address);
  if (error == 0) error = NAME(puts, I2C)(wrptr);
  return UNIT(finish, )(error);
}

s8 NAME(EE, SequentialRead)(u8 control, u8 address, u8 *rdptr, u8 length) {
  s8 error = UNIT(begin_at, )(control, address);
  if (error == 0) error = UNIT(begin_again, )(control | READING);
  return UNIT(finish_reading, )(error, rdptr, length);
}

s16 NAME(EE, RandomRead)(u8 control, u8 address) {
  u8 byte;
  s8 error = NAME(EE, SequentialRead)(control, address, &byte, 1);
  return error != 0 ? (s16)error : (s16)byte;
}

s16 NAME(EE, CurrentAddRead)(u8 control) {
  u8 byte;
  s8 error = UNIT(finish_reading, )(UNIT(begin, )(control | READING), &byte, 1);
  return error != 0 ? (s16)error : (s16)byte;
}
