/* An HD44780 display. Its four data lines are on RB0 to RB3. */
#ifndef __XLCD_H
#define __XLCD_H

#include <pconfig.h>

#define DATA_PORT PORTB
#define TRIS_DATA_PORT TRISB
#define RW_PIN LATBbits.LATB6
#define TRIS_RW TRISBbits.TRISB6
#define RS_PIN LATBbits.LATB5
#define TRIS_RS TRISBbits.TRISB5
#define E_PIN LATBbits.LATB4
#define TRIS_E TRISBbits.TRISB4

#define DON 0x0F
#define DOFF 0x0B
#define CURSOR_ON 0x0F
#define CURSOR_OFF 0x0D
#define BLINK_ON 0x0F
#define BLINK_OFF 0x0E
#define SHIFT_CUR_LEFT 0x04
#define SHIFT_CUR_RIGHT 0x05
#define SHIFT_DISP_LEFT 0x06
#define SHIFT_DISP_RIGHT 0x07
#define FOUR_BIT 0x2C
#define EIGHT_BIT 0x3C
#define LINE_5X7 0x30
#define LINE_5X10 0x34
#define LINES_5X7 0x38

void OpenXLCD(auto unsigned char type);
void SetCGRamAddr(auto unsigned char address);
void SetDDRamAddr(auto unsigned char address);
unsigned char BusyXLCD(void);
unsigned char ReadAddrXLCD(void);
char ReadDataXLCD(void);
void WriteCmdXLCD(auto unsigned char command);
void WriteDataXLCD(auto char data);
void putsXLCD(auto char *string);
void putrsXLCD(auto const far rom char *string);
#define putcXLCD WriteDataXLCD

/* The program supplies these delays: 18 cycles and 15 ms. Nothing here calls the third. */
void DelayFor18TCY(void);
void DelayPORXLCD(void);
void DelayXLCD(void);

#endif
