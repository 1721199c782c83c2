/* The functions of serial port `N`. */

#define TRANSMITTER UNIT(_TXSTA, bits)
#define RECEIVER UNIT(_RCSTA, bits)
#define LINE_STATUS NAME(USART, _Status)

union NAME(USART, ) LINE_STATUS;

void NAME(Open, USART)(u8 config, u16 spbrg) {
  UNIT(_TXSTA, ) = 0;
  UNIT(_RCSTA, ) = 0;
  if (config & USART_SYNCH_MODE) TRANSMITTER.SYNC = 1;
  if (config & USART_NINE_BIT) {
    TRANSMITTER.TX9 = 1;
    RECEIVER.RX9 = 1;
  }
  if (config & USART_SYNC_MASTER) TRANSMITTER.CSRC = 1;
  if (config & USART_CONT_RX) RECEIVER.CREN = 1;
  else RECEIVER.SREN = 1;
  if (config & USART_BRGH_HIGH) TRANSMITTER.BRGH = 1;
  if (config & USART_ADDEN_ON) UNIT(_RCSTA, ) |= ADDRESS_DETECTION;
  COPY_OPTION(UNIT(_RC, IE), config & USART_RX_INT_ON);
  COPY_OPTION(UNIT(_TX, IE), config & USART_TX_INT_ON);
  UNIT(_SPBRG, ) = spbrg;
#if UNIT(_HAS_SPBRGH, )
  UNIT(_SPBRGH, ) = HIGH_BYTE(spbrg);
#endif
  TRANSMITTER.TXEN = 1;
  RECEIVER.SPEN = 1;
#ifndef PORT_TAKES_ITS_PINS
  /* A synchronous slave takes its clock on the transmit pin. */
  UNIT(_SET_TX, )((config & (USART_SYNCH_MODE | USART_SYNC_MASTER)) == USART_SYNCH_MODE);
  UNIT(_SET_RX, )(INPUT);
#endif
}

void NAME(Close, USART)(void) {
  UNIT(_RCSTA, ) &= 0x4F; /* SPEN, SREN and CREN */
  TRANSMITTER.TXEN = 0;
  UNIT(_RC, IE) = 0;
  UNIT(_TX, IE) = 0;
}

char (NAME(Busy, USART))(void) {
  return !TRANSMITTER.TRMT;
}

char (NAME(DataRdy, USART))(void) {
  return UNIT(_RC, IF);
}

/* The status bits describe the byte at the head of the queue, so they are read before it. */
char NAME(Read, USART)(void) {
  LINE_STATUS.val &= 0xF2; /* all but TX_NINE */
  if (RECEIVER.RX9 && RECEIVER.RX9D) LINE_STATUS.RX_NINE = 1;
  if (RECEIVER.FERR) LINE_STATUS.FRAME_ERROR = 1;
  if (RECEIVER.OERR) LINE_STATUS.OVERRUN_ERROR = 1;
  return UNIT(_RCREG, );
}

void NAME(Write, USART)(char data) {
  if (TRANSMITTER.TX9) TRANSMITTER.TX9D = LINE_STATUS.TX_NINE;
  UNIT(_TXREG, ) = data;
}

void NAME(gets, USART)(char *buffer, u8 length) {
  for (; length != 0; length--) {
    while (!UNIT(_RC, IF)) {}
    *buffer++ = NAME(Read, USART)();
  }
}

/* Both send the terminating NUL too. */
void NAME(puts, USART)(char *data) {
  char character;
  do {
    while (!TRANSMITTER.TRMT) {}
    NAME(Write, USART)(character = *data++);
  } while (character != 0);
}

void NAME(putrs, USART)(const far rom char *data) {
  char character;
  do {
    while (!TRANSMITTER.TRMT) {}
    NAME(Write, USART)(character = *data++);
  } while (character != 0);
}

#if UNIT(_HAS_BAUDCON, )
void NAME(baud, USART)(u8 config) {
  UNIT(_BAUDCON, ) = config;
}
#endif

#undef N
