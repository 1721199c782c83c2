/* The synchronous serial ports as SPI. */
#ifndef __SPI_H
#define __SPI_H

#include <pconfig.h>

#define SMPEND 0x80
#define SMPMID 0x00
#define MODE_00 0x00
#define MODE_01 0x01
#define MODE_10 0x02
#define MODE_11 0x03
#define SSPENB 0x20
#define SPI_FOSC_4 0x00
#define SPI_FOSC_16 0x01
#define SPI_FOSC_64 0x02
#define SPI_FOSC_TMR2 0x03
#define SLV_SSON 0x04
#define SLV_SSOFF 0x05
#define SPI_WREN 0x06
#define SPI_WRDI 0x04
#define SPI_RDSR 0x05
#define SPI_WRSR 0x01
#define SPI_READ 0x03
#define SPI_WRITE 0x02
#define WIP 0x00
#define WEL 0x01
#define BP0 0x02
#define BP1 0x03

#if defined(SPI_V1) || defined(SPI_V4)
#define _SPI_UNNUMBERED
void OpenSPI(auto unsigned char sync_mode, auto unsigned char bus_mode,
    auto unsigned char smp_phase);
void (CloseSPI)(void);
unsigned char ReadSPI(void);
signed char WriteSPI(auto unsigned char data_out);
void getsSPI(auto unsigned char *rdptr, auto unsigned char length);
void putsSPI(auto unsigned char *wrptr);
#define DataRdySPI() (_SSP1STATbits.BF)
#define getcSPI ReadSPI
#define putcSPI WriteSPI
#define SPI_Clear_Recv_OV (_SSP1CON1bits.SSPOV = 0)
#define EnableIntSPI (_SSP1IE = 1)
#define DisableIntSPI (_SSP1IE = 0)
#define SetPriorityIntSPI(priority) (_SSP1IP = (priority))
#define SPI_Clear_Intr_Status_Bit (_SSP1IF = 0)
#define SPI_Intr_Status _SSP1IF
#elif _HAS_SSP1CON1
void OpenSPI1(auto unsigned char sync_mode, auto unsigned char bus_mode,
    auto unsigned char smp_phase);
void (CloseSPI1)(void);
unsigned char ReadSPI1(void);
signed char WriteSPI1(auto unsigned char data_out);
void getsSPI1(auto unsigned char *rdptr, auto unsigned char length);
void putsSPI1(auto unsigned char *wrptr);
#define DataRdySPI1() (_SSP1STATbits.BF)
#define getcSPI1 ReadSPI1
#define putcSPI1 WriteSPI1
#define SPI1_Clear_Recv_OV (_SSP1CON1bits.SSPOV = 0)
#define EnableIntSPI1 (_SSP1IE = 1)
#define DisableIntSPI1 (_SSP1IE = 0)
#define SetPriorityIntSPI1(priority) (_SSP1IP = (priority))
#define SPI1_Clear_Intr_Status_Bit (_SSP1IF = 0)
#define SPI1_Intr_Status _SSP1IF
#define OpenSPI OpenSPI1
#define CloseSPI CloseSPI1
#define ReadSPI ReadSPI1
#define WriteSPI WriteSPI1
#define getsSPI getsSPI1
#define putsSPI putsSPI1
#define DataRdySPI DataRdySPI1
#define getcSPI getcSPI1
#define putcSPI putcSPI1
#endif

#if _HAS_SSP2CON1
void OpenSPI2(auto unsigned char sync_mode, auto unsigned char bus_mode,
    auto unsigned char smp_phase);
void (CloseSPI2)(void);
unsigned char ReadSPI2(void);
signed char WriteSPI2(auto unsigned char data_out);
void getsSPI2(auto unsigned char *rdptr, auto unsigned char length);
void putsSPI2(auto unsigned char *wrptr);
#define DataRdySPI2() (_SSP2STATbits.BF)
#define getcSPI2 ReadSPI2
#define putcSPI2 WriteSPI2
#define SPI2_Clear_Recv_OV (_SSP2CON1bits.SSPOV = 0)
#define EnableIntSPI2 (_SSP2IE = 1)
#define DisableIntSPI2 (_SSP2IE = 0)
#define SetPriorityIntSPI2(priority) (_SSP2IP = (priority))
#define SPI2_Clear_Intr_Status_Bit (_SSP2IF = 0)
#define SPI2_Intr_Status _SSP2IF
#endif

#endif
