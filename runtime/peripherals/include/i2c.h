/* The synchronous serial ports as I2C, and serial EEPROMs with one address byte. */
#ifndef __I2C_H
#define __I2C_H

#include <pconfig.h>

#define SSPENB 0x20
#define SLAVE_7 0x06
#define SLAVE_10 0x07
#define MASTER 0x08
#define MASTER_FIRMW 0x0B
#define SLAVE_7_STSP_INT 0x0E
#define SLAVE_10_STSP_INT 0x0F
#define SLEW_OFF 0x80
#define SLEW_ON 0x00

#define EnableIntI2C (_SSP1IE = 1)
#define DisableIntI2C (_SSP1IE = 0)
#define SetPriorityIntI2C(priority) (_SSP1IP = (priority))
#define I2C_Clear_Intr_Status_Bit (_SSP1IF = 0)
#define I2C_Intr_Status _SSP1IF
#define I2C_SCL _SCL1_TRIS
#define I2C_SDA _SDA1_TRIS
#define EnableIntI2C1 (_SSP1IE = 1)
#define DisableIntI2C1 (_SSP1IE = 0)
#define SetPriorityIntI2C1(priority) (_SSP1IP = (priority))
#define I2C1_Clear_Intr_Status_Bit (_SSP1IF = 0)
#define I2C1_Intr_Status _SSP1IF
#define I2C1_SCL _SCL1_TRIS
#define I2C1_SDA _SDA1_TRIS

#if defined(I2C_V1) || defined(I2C_V4)
#define _I2C_UNNUMBERED
void OpenI2C(auto unsigned char sync_mode, auto unsigned char slew);
void (CloseI2C)(void);
void (IdleI2C)(void);
unsigned char ReadI2C(void);
signed char WriteI2C(auto unsigned char data_out);
signed char putsI2C(auto unsigned char *wrptr);
#if _HAS_SSP1CON2
void (StartI2C)(void);
void (RestartI2C)(void);
void (StopI2C)(void);
void (AckI2C)(void);
void (NotAckI2C)(void);
signed char getsI2C(auto unsigned char *rdptr, auto unsigned char length);
signed char EEAckPolling(auto unsigned char control);
signed char EEByteWrite(auto unsigned char control, auto unsigned char address,
    auto unsigned char data);
signed char EEPageWrite(auto unsigned char control, auto unsigned char address,
    auto unsigned char *wrptr);
signed int EECurrentAddRead(auto unsigned char control);
signed int EERandomRead(auto unsigned char control, auto unsigned char address);
signed char EESequentialRead(auto unsigned char control, auto unsigned char address,
    auto unsigned char *rdptr, auto unsigned char length);
#endif
#define DataRdyI2C() (_SSP1STATbits.BF)
#define getcI2C ReadI2C
#define putcI2C WriteI2C
#elif _HAS_SSP1CON1
void OpenI2C1(auto unsigned char sync_mode, auto unsigned char slew);
void (CloseI2C1)(void);
void (IdleI2C1)(void);
void (StartI2C1)(void);
void (RestartI2C1)(void);
void (StopI2C1)(void);
void (AckI2C1)(void);
void (NotAckI2C1)(void);
unsigned char ReadI2C1(void);
signed char WriteI2C1(auto unsigned char data_out);
signed char getsI2C1(auto unsigned char *rdptr, auto unsigned char length);
signed char putsI2C1(auto unsigned char *wrptr);
signed char EEAckPolling1(auto unsigned char control);
signed char EEByteWrite1(auto unsigned char control, auto unsigned char address,
    auto unsigned char data);
signed char EEPageWrite1(auto unsigned char control, auto unsigned char address,
    auto unsigned char *wrptr);
signed int EECurrentAddRead1(auto unsigned char control);
signed int EERandomRead1(auto unsigned char control, auto unsigned char address);
signed char EESequentialRead1(auto unsigned char control, auto unsigned char address,
    auto unsigned char *rdptr, auto unsigned char length);
#define DataRdyI2C1() (_SSP1STATbits.BF)
#define getcI2C1 ReadI2C1
#define putcI2C1 WriteI2C1
#define OpenI2C OpenI2C1
#define CloseI2C CloseI2C1
#define IdleI2C IdleI2C1
#define StartI2C StartI2C1
#define RestartI2C RestartI2C1
#define StopI2C StopI2C1
#define AckI2C AckI2C1
#define NotAckI2C NotAckI2C1
#define ReadI2C ReadI2C1
#define WriteI2C WriteI2C1
#define getsI2C getsI2C1
#define putsI2C putsI2C1
#define EEAckPolling EEAckPolling1
#define EEByteWrite EEByteWrite1
#define EEPageWrite EEPageWrite1
#define EECurrentAddRead EECurrentAddRead1
#define EERandomRead EERandomRead1
#define EESequentialRead EESequentialRead1
#define DataRdyI2C DataRdyI2C1
#define getcI2C getcI2C1
#define putcI2C putcI2C1
#endif

#if _HAS_SSP2CON1
void OpenI2C2(auto unsigned char sync_mode, auto unsigned char slew);
void (CloseI2C2)(void);
void (IdleI2C2)(void);
void (StartI2C2)(void);
void (RestartI2C2)(void);
void (StopI2C2)(void);
void (AckI2C2)(void);
void (NotAckI2C2)(void);
unsigned char ReadI2C2(void);
signed char WriteI2C2(auto unsigned char data_out);
signed char getsI2C2(auto unsigned char *rdptr, auto unsigned char length);
signed char putsI2C2(auto unsigned char *wrptr);
signed char EEAckPolling2(auto unsigned char control);
signed char EEByteWrite2(auto unsigned char control, auto unsigned char address,
    auto unsigned char data);
signed char EEPageWrite2(auto unsigned char control, auto unsigned char address,
    auto unsigned char *wrptr);
signed int EECurrentAddRead2(auto unsigned char control);
signed int EERandomRead2(auto unsigned char control, auto unsigned char address);
signed char EESequentialRead2(auto unsigned char control, auto unsigned char address,
    auto unsigned char *rdptr, auto unsigned char length);
#define DataRdyI2C2() (_SSP2STATbits.BF)
#define getcI2C2 ReadI2C2
#define putcI2C2 WriteI2C2
#define EnableIntI2C2 (_SSP2IE = 1)
#define DisableIntI2C2 (_SSP2IE = 0)
#define SetPriorityIntI2C2(priority) (_SSP2IP = (priority))
#define I2C2_Clear_Intr_Status_Bit (_SSP2IF = 0)
#define I2C2_Intr_Status _SSP2IF
#define I2C2_SCL _SCL2_TRIS
#define I2C2_SDA _SDA2_TRIS
#endif

#endif
