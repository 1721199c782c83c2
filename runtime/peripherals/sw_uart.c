/* sw_uart.h, but for the timed loops, which are in assembly. */

#include <sw_uart.h>
#include <units.h>

void OpenUART(void) {
  LATBbits.LATB4 = 1;
  TRISBbits.TRISB4 = OUTPUT;
  TRISBbits.TRISB5 = INPUT;
}

void getsUART(char *buffer, u8 length) {
  for (; length != 0; length--) *buffer++ = ReadUART();
}

/* Sends the terminating NUL too. */
void putsUART(char *string) {
  do WriteUART(*string);
  while (*string++ != 0);
}
