/* An SPI master in software. The clock idles low and data is sampled as it rises. */
#ifndef __SW_SPI_H
#define __SW_SPI_H

#include <pconfig.h>

#define MODE0

#ifdef SW_SPI_IO_V1
#define SW_CS_PIN PORTCbits.RC3
#define TRIS_SW_CS_PIN TRISCbits.TRISC3
#define SW_DIN_PIN PORTCbits.RC4
#define TRIS_SW_DIN_PIN TRISCbits.TRISC4
#define SW_DOUT_PIN PORTCbits.RC6
#define TRIS_SW_DOUT_PIN TRISCbits.TRISC6
#define SW_SCK_PIN PORTCbits.RC5
#define TRIS_SW_SCK_PIN TRISCbits.TRISC5
#else
#define SW_CS_PIN PORTBbits.RB2
#define TRIS_SW_CS_PIN TRISBbits.TRISB2
#define SW_DIN_PIN PORTBbits.RB3
#define TRIS_SW_DIN_PIN TRISBbits.TRISB3
#define SW_DOUT_PIN PORTBbits.RB7
#define TRIS_SW_DOUT_PIN TRISBbits.TRISB7
#define SW_SCK_PIN PORTBbits.RB6
#define TRIS_SW_SCK_PIN TRISBbits.TRISB6
#endif

void OpenSWSPI(void);
char WriteSWSPI(auto char output);
void SetCSSWSPI(void);
void ClearCSSWSPI(void);
#define SWOpenSPI OpenSWSPI
#define SWWriteSPI WriteSWSPI
#define SWSetCSSPI SetCSSWSPI
#define SWClearCSSPI ClearCSSWSPI
#define putcSWSPI WriteSWSPI
#define SWputcSPI putcSWSPI

#endif
