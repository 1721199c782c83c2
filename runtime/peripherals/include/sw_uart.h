/* A serial port in software, which sends on RB4 and receives on RB5. */
#ifndef __SW_UART_H
#define __SW_UART_H

#include <pconfig.h>

void OpenUART(void);
char ReadUART(void);
void WriteUART(auto char data);
void getsUART(auto char *buffer, auto unsigned char length);
void putsUART(auto char *string);
#define getcUART ReadUART
#define putcUART WriteUART

#endif
