/* The synchronous serial ports as Microwire masters. */
#ifndef __MWIRE_H
#define __MWIRE_H

#include <pconfig.h>

#define MODE_01 0x01
#define MODE_11 0x03
#define SSPENB 0x20
#define MWIRE_FOSC_4 0x10
#define MWIRE_FOSC_16 0x11
#define MWIRE_FOSC_64 0x12
#define MWIRE_FOSC_TMR2 0x13

#define MW1_DO _SDO1_PORT
#define MW1_DO_TRIS _SDO1_TRIS
#define MW1_DI _SDI1_PORT
#define MW1_DI_TRIS _SDI1_TRIS
#define MW1_CLK _SCK1_PORT
#define MW1_CLK_TRIS _SCK1_TRIS
#define DataRdyMwire1() MW1_DI
#define DataRdyMwire() MW1_DI

#if defined(MWIRE_V1) || defined(MWIRE_V3)
#define _MWIRE_UNNUMBERED
void OpenMwire(auto unsigned char sync_mode);
void (CloseMwire)(void);
unsigned char ReadMwire(auto unsigned char high_byte, auto unsigned char low_byte);
signed char WriteMwire(auto unsigned char data_out);
void getsMwire(auto unsigned char *rdptr, auto unsigned char length);
#define getcMwire ReadMwire
#define putcMwire WriteMwire
#elif _HAS_SSP1CON1
void OpenMwire1(auto unsigned char sync_mode);
void (CloseMwire1)(void);
unsigned char ReadMwire1(auto unsigned char high_byte, auto unsigned char low_byte);
signed char WriteMwire1(auto unsigned char data_out);
void getsMwire1(auto unsigned char *rdptr, auto unsigned char length);
#define getcMwire1 ReadMwire1
#define putcMwire1 WriteMwire1
#define OpenMwire OpenMwire1
#define CloseMwire CloseMwire1
#define ReadMwire ReadMwire1
#define WriteMwire WriteMwire1
#define getsMwire getsMwire1
#define getcMwire getcMwire1
#define putcMwire putcMwire1
#endif

#if _HAS_SSP2CON1
#define MW2_DO _SDO2_PORT
#define MW2_DO_TRIS _SDO2_TRIS
#define MW2_DI _SDI2_PORT
#define MW2_DI_TRIS _SDI2_TRIS
#define MW2_CLK _SCK2_PORT
#define MW2_CLK_TRIS _SCK2_TRIS
#define DataRdyMwire2() MW2_DI
void OpenMwire2(auto unsigned char sync_mode);
void (CloseMwire2)(void);
unsigned char ReadMwire2(auto unsigned char high_byte, auto unsigned char low_byte);
signed char WriteMwire2(auto unsigned char data_out);
void getsMwire2(auto unsigned char *rdptr, auto unsigned char length);
#define getcMwire2 ReadMwire2
#define putcMwire2 WriteMwire2
#endif

#endif
