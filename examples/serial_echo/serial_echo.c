/* Sends back each line that arrives on the UART, in capitals. An interrupt fills a ring buffer. */
#include <ctype.h>
#include <p18cxxx.h>
#include <usart.h>

#pragma config WDT = OFF

#define RING_SIZE 16

static char ring[RING_SIZE];
static volatile unsigned char written = 0;
static unsigned char taken = 0;

void on_receive(void);

#pragma code high_priority_vector = 0x08
void enter_high_priority(void) {
  _asm GOTO on_receive _endasm
}
#pragma code

#pragma interrupt on_receive
void on_receive(void) {
  ring[written++ % RING_SIZE] = RCREG;
}

void main(void) {
  OpenUSART(USART_TX_INT_OFF & USART_RX_INT_ON & USART_ASYNCH_MODE & USART_EIGHT_BIT &
              USART_CONT_RX & USART_BRGH_HIGH,
            25);
  INTCONbits.PEIE = 1;
  INTCONbits.GIE = 1;

  for (;;) {
    while (taken == written) {
    }
    while (BusyUSART()) {
    }
    WriteUSART(toupper(ring[taken++ % RING_SIZE]));
  }
}
