/* An I2C master in software. A result of -1 is a failure. */
#ifndef __SW_I2C_H
#define __SW_I2C_H

#include <pconfig.h>

#if defined(SW_I2C_IO_V1)
#define DATA_LOW (TRISBbits.TRISB4 = 0)
#define DATA_HI (TRISBbits.TRISB4 = 1)
#define DATA_LAT LATBbits.LATB4
#define DATA_PIN PORTBbits.RB4
#define CLOCK_LOW (TRISBbits.TRISB3 = 0)
#define CLOCK_HI (TRISBbits.TRISB3 = 1)
#define SCLK_LAT LATBbits.LATB3
#define SCLK_PIN PORTBbits.RB3
#elif defined(SW_I2C_IO_V2)
#define DATA_LOW (TRISBbits.TRISB0 = 0)
#define DATA_HI (TRISBbits.TRISB0 = 1)
#define DATA_LAT LATBbits.LATB0
#define DATA_PIN PORTBbits.RB0
#define CLOCK_LOW (TRISBbits.TRISB1 = 0)
#define CLOCK_HI (TRISBbits.TRISB1 = 1)
#define SCLK_LAT LATBbits.LATB1
#define SCLK_PIN PORTBbits.RB1
#elif defined(SW_I2C_IO_V3)
#define DATA_LOW (TRISBbits.TRISB5 = 0)
#define DATA_HI (TRISBbits.TRISB5 = 1)
#define DATA_LAT LATBbits.LATB5
#define DATA_PIN PORTBbits.RB5
#define CLOCK_LOW (TRISBbits.TRISB4 = 0)
#define CLOCK_HI (TRISBbits.TRISB4 = 1)
#define SCLK_LAT LATBbits.LATB4
#define SCLK_PIN PORTBbits.RB4
#else
#define DATA_LOW (TRISCbits.TRISC4 = 0)
#define DATA_HI (TRISCbits.TRISC4 = 1)
#define DATA_LAT LATCbits.LATC4
#define DATA_PIN PORTCbits.RC4
#define CLOCK_LOW (TRISCbits.TRISC3 = 0)
#define CLOCK_HI (TRISCbits.TRISC3 = 1)
#define SCLK_LAT LATCbits.LATC3
#define SCLK_PIN PORTCbits.RC3
#endif

void SWStopI2C(void);
void SWStartI2C(void);
void SWRestartI2C(void);
signed char SWAckI2C(void);
signed char Clock_test(void);
signed int SWReadI2C(void);
signed char SWWriteI2C(auto unsigned char data_out);
signed char SWGetsI2C(auto unsigned char *rdptr, auto unsigned char length);
signed char SWPutsI2C(auto unsigned char *wrptr);
#define SWPutcI2C SWWriteI2C
#define SWGetcI2C SWReadI2C
#define SWNotAckI2C SWAckI2C

#endif
