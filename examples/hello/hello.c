/* Prints the first primes on the UART. */
#include <stdio.h>

#pragma config WDT = OFF

static char is_prime(unsigned char number) {
  unsigned char divisor;
  for (divisor = 2; divisor <= number / divisor; divisor++) {
    if (number % divisor == 0) return 0;
  }
  return 1;
}

void main(void) {
  unsigned char number;
  printf("Hello from a PIC18. Primes:");
  for (number = 2; number < 30; number++) {
    if (is_prime(number)) printf(" %d", number);
  }
  printf("\n");
}
