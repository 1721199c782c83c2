/* The hardware serial ports. Combine options with &, or with | after defining USE_OR_MASKS. */
#ifndef __USART_H
#define __USART_H

#include <pconfig.h>

#ifdef USE_OR_MASKS
#define _USART(and_mask, or_bits) or_bits
#else
#define _USART(and_mask, or_bits) and_mask
#endif

#define USART_TX_INT_ON _USART(0xFF, 0x80)
#define USART_TX_INT_OFF _USART(0x7F, 0x00)
#define USART_RX_INT_ON _USART(0xFF, 0x40)
#define USART_RX_INT_OFF _USART(0xBF, 0x00)
#define USART_BRGH_HIGH _USART(0xFF, 0x10)
#define USART_BRGH_LOW _USART(0xEF, 0x00)
#define USART_CONT_RX _USART(0xFF, 0x08)
#define USART_SINGLE_RX _USART(0xF7, 0x00)
#define USART_SYNC_MASTER _USART(0xFF, 0x04)
#define USART_SYNC_SLAVE _USART(0xFB, 0x00)
#define USART_NINE_BIT _USART(0xFF, 0x02)
#define USART_EIGHT_BIT _USART(0xFD, 0x00)
#define USART_SYNCH_MODE _USART(0xFF, 0x01)
#define USART_ASYNCH_MODE _USART(0xFE, 0x00)
#define USART_ADDEN_ON _USART(0xFF, 0x20)
#define USART_ADDEN_OFF _USART(0xDF, 0x00)
#define BAUD_IDLE_RX_PIN_STATE_HIGH _USART(0xDF, 0x00)
#define BAUD_IDLE_RX_PIN_STATE_LOW _USART(0xFF, 0x20)
#define BAUD_IDLE_TX_PIN_STATE_HIGH _USART(0xEF, 0x00)
#define BAUD_IDLE_TX_PIN_STATE_LOW _USART(0xFF, 0x10)
#define BAUD_IDLE_CLK_HIGH _USART(0xFF, 0x10)
#define BAUD_IDLE_CLK_LOW _USART(0xEF, 0x00)
#define BAUD_16_BIT_RATE _USART(0xFF, 0x08)
#define BAUD_8_BIT_RATE _USART(0xF7, 0x00)
#define BAUD_WAKEUP_ON _USART(0xFF, 0x02)
#define BAUD_WAKEUP_OFF _USART(0xFD, 0x00)
#define BAUD_AUTO_ON _USART(0xFF, 0x01)
#define BAUD_AUTO_OFF _USART(0xFE, 0x00)
#ifdef USE_OR_MASKS
#define USART_TX_INT_MASK 0x7F
#define USART_RX_INT_MASK 0xBF
#define USART_ADDEN_MASK 0xDF
#define USART_BRGH_MASK 0xEF
#define USART_CONT_RX_MASK 0xF7
#define USART_SYNC_MASK 0xFB
#define USART_BIT_MASK 0xFD
#define USART_MODE_MASK 0xFE
#define BAUD_IDLE_TX_RX_PIN_STATE_MASK 0xCF
#define BAUD_IDLE_CLK_MASK 0xEF
#define BAUD_BIT_RATE 0xF7
#define BAUD_WAKEUP_MASK 0xFD
#define BAUD_AUTO_MASK 0xFE
#endif

#ifdef USART_SFR_V1
#define BAUDCON BAUDCTL
#endif

#define _USART_STATUS \
  unsigned char val; \
  struct { \
    unsigned RX_NINE : 1, TX_NINE : 1, FRAME_ERROR : 1, OVERRUN_ERROR : 1, fill : 4; \
  };

#if defined(AUSART_V1) || defined(EAUSART_V3) || defined(EAUSART_V4) || defined(EAUSART_V5)
#define _USART_UNNUMBERED
extern union USART { _USART_STATUS } USART_Status;
void OpenUSART(auto unsigned char config, auto unsigned int spbrg);
void (CloseUSART)(void);
char ReadUSART(void);
void WriteUSART(auto char data);
void getsUSART(auto char *buffer, auto unsigned char len);
void putsUSART(auto char *data);
void putrsUSART(auto const far rom char *data);
#if _HAS_BAUDCON1
void baudUSART(auto unsigned char config);
#endif
#define BusyUSART() (!_TXSTA1bits.TRMT)
#define DataRdyUSART() (_RC1IF)
#define getcUSART ReadUSART
#define putcUSART WriteUSART
#else
extern union USART1 { _USART_STATUS } USART1_Status;
void Open1USART(auto unsigned char config, auto unsigned int spbrg);
void (Close1USART)(void);
char Read1USART(void);
void Write1USART(auto char data);
void gets1USART(auto char *buffer, auto unsigned char len);
void puts1USART(auto char *data);
void putrs1USART(auto const far rom char *data);
#if _HAS_BAUDCON1
void baud1USART(auto unsigned char config);
#endif
#define Busy1USART() (!_TXSTA1bits.TRMT)
#define DataRdy1USART() (_RC1IF)
#define getc1USART Read1USART
#define putc1USART Write1USART
#endif

#if _HAS_TXSTA2
extern union USART2 { _USART_STATUS } USART2_Status;
void Open2USART(auto unsigned char config, auto unsigned int spbrg);
void (Close2USART)(void);
char Read2USART(void);
void Write2USART(auto char data);
void gets2USART(auto char *buffer, auto unsigned char len);
void puts2USART(auto char *data);
void putrs2USART(auto const far rom char *data);
#if _HAS_BAUDCON2
void baud2USART(auto unsigned char config);
#endif
#define Busy2USART() (!_TXSTA2bits.TRMT)
#define DataRdy2USART() (_RC2IF)
#define getc2USART Read2USART
#define putc2USART Write2USART
#endif

#if _HAS_TXSTA3
extern union USART3 { _USART_STATUS } USART3_Status;
void Open3USART(auto unsigned char config, auto unsigned int spbrg);
void (Close3USART)(void);
char Read3USART(void);
void Write3USART(auto char data);
void gets3USART(auto char *buffer, auto unsigned char len);
void puts3USART(auto char *data);
void putrs3USART(auto const far rom char *data);
#if _HAS_BAUDCON3
void baud3USART(auto unsigned char config);
#endif
#define Busy3USART() (!_TXSTA3bits.TRMT)
#define DataRdy3USART() (_RC3IF)
#define getc3USART Read3USART
#define putc3USART Write3USART
#endif

#if _HAS_TXSTA4
extern union USART4 { _USART_STATUS } USART4_Status;
void Open4USART(auto unsigned char config, auto unsigned int spbrg);
void (Close4USART)(void);
char Read4USART(void);
void Write4USART(auto char data);
void gets4USART(auto char *buffer, auto unsigned char len);
void puts4USART(auto char *data);
void putrs4USART(auto const far rom char *data);
#if _HAS_BAUDCON4
void baud4USART(auto unsigned char config);
#endif
#define Busy4USART() (!_TXSTA4bits.TRMT)
#define DataRdy4USART() (_RC4IF)
#define getc4USART Read4USART
#define putc4USART Write4USART
#endif

#endif
