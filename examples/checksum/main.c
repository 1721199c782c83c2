/* Calls a function written in assembly, and prints the checksum of a GPS sentence. */
#include <stdio.h>

#pragma config WDT = OFF

/* The exclusive or of a string's bytes. */
unsigned char checksum(const char *text);

static char sentence[] = "GPTXT,01,01,02,PIC18";

void main(void) {
  printf("$%s*%02X\n", sentence, checksum(sentence));
}
