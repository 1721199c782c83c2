/* Output to the first UART, which is switched on at its highest rate if the program has not. */

extern volatile near unsigned char TXSTA, RCSTA, SPBRG, TXREG;

#define TRMT 0x02
#define TXEN 0x20
#define SPEN 0x80

int _usart_putc(char c) {
  if (!(TXSTA & TXEN)) {
    SPBRG = 0;
    RCSTA |= SPEN;
    TXSTA |= TXEN;
  }
  while (!(TXSTA & TRMT)) {}
  TXREG = c;
  return (unsigned char)c;
}
