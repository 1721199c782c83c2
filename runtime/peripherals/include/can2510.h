/* An MCP2510 CAN controller on the first SPI port, selected by RC2. Its options combine with &. */
#ifndef __CAN2510_H
#define __CAN2510_H

#include <spi.h>

#define CAN2510_NORESET 0xFFFFFF
#define CAN2510_RESET 0xFFFF7F
#define CAN2510_RXB0_USEFILT 0xFFFFFF
#define CAN2510_RXB0_STDMSG 0xFFFFDF
#define CAN2510_RXB0_XTDMSG 0xFFFFBF
#define CAN2510_RXB0_NOFILT 0xFFFF9F
#define CAN2510_RXB0_ROLL 0xFFFFFF
#define CAN2510_RXB0_NOROLL 0xFFFFFB
#define CAN2510_RXB1_USEFILT 0xFFFFFF
#define CAN2510_RXB1_STDMSG 0xFFFFFE
#define CAN2510_RXB1_XTDMSG 0xFFFFFD
#define CAN2510_RXB1_NOFILT 0xFFFFFC
#define CAN2510_RX0BF_OFF 0xFFFFFF
#define CAN2510_RX0BF_INT 0xFFFEF7
#define CAN2510_RX0BF_GPOUTH 0xFFFAFF
#define CAN2510_RX0BF_GPOUTL 0xFFFEFF
#define CAN2510_RX1BF_OFF 0xFFFFFF
#define CAN2510_RX1BF_INT 0xFFFDEF
#define CAN2510_RX1BF_GPOUTH 0xFFF5FF
#define CAN2510_RX1BF_GPOUTL 0xFFFDFF
#define CAN2510_REQ_NORMAL 0xFFFFFF
#define CAN2510_REQ_SLEEP 0xDFFFFF
#define CAN2510_REQ_LOOPBACK 0xBFFFFF
#define CAN2510_REQ_LISTEN 0x9FFFFF
#define CAN2510_REQ_CONFIG 0x7FFFFF
#define CAN2510_CLKOUT_8 0xFFFFFF
#define CAN2510_CLKOUT_4 0xFEFFFF
#define CAN2510_CLKOUT_2 0xFDFFFF
#define CAN2510_CLKOUT_1 0xFCFFFF
#define CAN2510_CLKOUT_OFF 0xF8FFFF
#define CAN2510_TX2_GPIN 0xFFFFFF
#define CAN2510_TX2_RTS 0xFFBFFF
#define CAN2510_TX1_GPIN 0xFFFFFF
#define CAN2510_TX1_RTS 0xFFDFFF
#define CAN2510_TX0_GPIN 0xFFFFFF
#define CAN2510_TX0_RTS 0xFFEFFF
#define CAN2510_SJW_1TQ 0xFFFFFF
#define CAN2510_SJW_2TQ 0xFFFFBF
#define CAN2510_SJW_3TQ 0xFFFF7F
#define CAN2510_SJW_4TQ 0xFFFF3F
#define CAN2510_BRG_1x 0xFFFFFF
#define CAN2510_BRG_2x 0xFFFFFE
#define CAN2510_BRG_3x 0xFFFFFD
#define CAN2510_BRG_4x 0xFFFFFC
#define CAN2510_BRG_5x 0xFFFFFB
#define CAN2510_BRG_6x 0xFFFFFA
#define CAN2510_BRG_7x 0xFFFFF9
#define CAN2510_BRG_8x 0xFFFFF8
#define CAN2510_BRG_9x 0xFFFFF7
#define CAN2510_BRG_10x 0xFFFFF6
#define CAN2510_BRG_11x 0xFFFFF5
#define CAN2510_BRG_12x 0xFFFFF4
#define CAN2510_BRG_13x 0xFFFFF3
#define CAN2510_BRG_14x 0xFFFFF2
#define CAN2510_BRG_15x 0xFFFFF1
#define CAN2510_BRG_16x 0xFFFFF0
#define CAN2510_BRG_17x 0xFFFFEF
#define CAN2510_BRG_18x 0xFFFFEE
#define CAN2510_BRG_19x 0xFFFFED
#define CAN2510_BRG_20x 0xFFFFEC
#define CAN2510_BRG_21x 0xFFFFEB
#define CAN2510_BRG_22x 0xFFFFEA
#define CAN2510_BRG_23x 0xFFFFE9
#define CAN2510_BRG_24x 0xFFFFE8
#define CAN2510_BRG_25x 0xFFFFE7
#define CAN2510_BRG_26x 0xFFFFE6
#define CAN2510_BRG_27x 0xFFFFE5
#define CAN2510_BRG_28x 0xFFFFE4
#define CAN2510_BRG_29x 0xFFFFE3
#define CAN2510_BRG_30x 0xFFFFE2
#define CAN2510_BRG_31x 0xFFFFE1
#define CAN2510_BRG_32x 0xFFFFE0
#define CAN2510_BRG_33x 0xFFFFDF
#define CAN2510_BRG_34x 0xFFFFDE
#define CAN2510_BRG_35x 0xFFFFDD
#define CAN2510_BRG_36x 0xFFFFDC
#define CAN2510_BRG_37x 0xFFFFDB
#define CAN2510_BRG_38x 0xFFFFDA
#define CAN2510_BRG_39x 0xFFFFD9
#define CAN2510_BRG_40x 0xFFFFD8
#define CAN2510_BRG_41x 0xFFFFD7
#define CAN2510_BRG_42x 0xFFFFD6
#define CAN2510_BRG_43x 0xFFFFD5
#define CAN2510_BRG_44x 0xFFFFD4
#define CAN2510_BRG_45x 0xFFFFD3
#define CAN2510_BRG_46x 0xFFFFD2
#define CAN2510_BRG_47x 0xFFFFD1
#define CAN2510_BRG_48x 0xFFFFD0
#define CAN2510_BRG_49x 0xFFFFCF
#define CAN2510_BRG_50x 0xFFFFCE
#define CAN2510_BRG_51x 0xFFFFCD
#define CAN2510_BRG_52x 0xFFFFCC
#define CAN2510_BRG_53x 0xFFFFCB
#define CAN2510_BRG_54x 0xFFFFCA
#define CAN2510_BRG_55x 0xFFFFC9
#define CAN2510_BRG_56x 0xFFFFC8
#define CAN2510_BRG_57x 0xFFFFC7
#define CAN2510_BRG_58x 0xFFFFC6
#define CAN2510_BRG_59x 0xFFFFC5
#define CAN2510_BRG_60x 0xFFFFC4
#define CAN2510_BRG_61x 0xFFFFC3
#define CAN2510_BRG_62x 0xFFFFC2
#define CAN2510_BRG_63x 0xFFFFC1
#define CAN2510_BRG_64x 0xFFFFC0
#define CAN2510_PH2SOURCE_PH2 0xFFFFFF
#define CAN2510_PH2SOURCE_PH1 0xFF7FFF
#define CAN2510_SAMPLE_3x 0xFFFFFF
#define CAN2510_SAMPLE_1x 0xFFBFFF
#define CAN2510_PH1SEG_1TQ 0xFFFFFF
#define CAN2510_PH1SEG_2TQ 0xFFF7FF
#define CAN2510_PH1SEG_3TQ 0xFFEFFF
#define CAN2510_PH1SEG_4TQ 0xFFE7FF
#define CAN2510_PH1SEG_5TQ 0xFFDFFF
#define CAN2510_PH1SEG_6TQ 0xFFD7FF
#define CAN2510_PH1SEG_7TQ 0xFFCFFF
#define CAN2510_PH1SEG_8TQ 0xFFC7FF
#define CAN2510_PROPSEG_1TQ 0xFFFFFF
#define CAN2510_PROPSEG_2TQ 0xFFFEFF
#define CAN2510_PROPSEG_3TQ 0xFFFDFF
#define CAN2510_PROPSEG_4TQ 0xFFFCFF
#define CAN2510_PROPSEG_5TQ 0xFFFBFF
#define CAN2510_PROPSEG_6TQ 0xFFFAFF
#define CAN2510_PROPSEG_7TQ 0xFFF9FF
#define CAN2510_PROPSEG_8TQ 0xFFF8FF
#define CAN2510_RX_FILTER 0xFFFFFF
#define CAN2510_RX_NOFILTER 0xBFFFFF
#define CAN2510_PH2SEG_2TQ 0xFFFFFF
#define CAN2510_PH2SEG_3TQ 0xFCFFFF
#define CAN2510_PH2SEG_4TQ 0xFDFFFF
#define CAN2510_PH2SEG_5TQ 0xFAFFFF
#define CAN2510_PH2SEG_6TQ 0xFBFFFF
#define CAN2510_PH2SEG_7TQ 0xF8FFFF
#define CAN2510_PH2SEG_8TQ 0xF9FFFF
#define CAN2510_INT_MSGERR 0x7F
#define CAN2510_MSGERR_EN 0x7F
#define CAN2510_INT_WAKEUP 0xBF
#define CAN2510_WAKEUP_EN 0xBF
#define CAN2510_INT_ERROR 0xDF
#define CAN2510_ERROR_EN 0xDF
#define CAN2510_INT_XMT2 0xEF
#define CAN2510_TXB2_EN 0xEF
#define CAN2510_INT_XMT1 0xF7
#define CAN2510_TXB1_EN 0xF7
#define CAN2510_INT_XMT0 0xFB
#define CAN2510_TXB0_EN 0xFB
#define CAN2510_INT_RCV1 0xFD
#define CAN2510_RXB1_EN 0xFD
#define CAN2510_INT_RCV0 0xFE
#define CAN2510_RXB0_EN 0xFE
#define CAN2510_INT_NONE 0xFF
#define CAN2510_NONE_EN 0xFF
#define CAN2510_MODE_NORMAL 0x00
#define CAN2510_MODE_SLEEP 0x20
#define CAN2510_MODE_LOOPBACK 0x40
#define CAN2510_MODE_LISTEN 0x60
#define CAN2510_MODE_CONFIG 0x80
#define CAN2510_PRI_HIGHEST 0x03
#define CAN2510_PRI_HIGH 0x02
#define CAN2510_PRI_LOW 0x01
#define CAN2510_PRI_LOWEST 0x00
#define CAN2510_NO_DATA 0x00
#define CAN2510_XTDRTR 0x01
#define CAN2510_STDRTR 0x02
#define CAN2510_XTDMSG 0x03
#define CAN2510_STDMSG 0x04
#define CAN2510_BUF_0 0x00
#define CAN2510_BUF_1 0x01
#define CAN2510_BUF_2 0x02
#define CAN2510_RXB0 0x00
#define CAN2510_RXB1 0x01
#define CAN2510_RXBX 0x02
#define CAN2510_TXB0 0x00
#define CAN2510_TXB1 0x01
#define CAN2510_TXB2 0x02
#define CAN2510_TXB0_B1 0x03
#define CAN2510_TXB0_B2 0x05
#define CAN2510_TXB1_B2 0x06
#define CAN2510_TXB0_B1_B2 0x07
#define CAN2510_RXM0 0x00
#define CAN2510_RXM1 0x01
#define CAN2510_RXF0 0x00
#define CAN2510_RXF1 0x01
#define CAN2510_RXF2 0x02
#define CAN2510_RXF3 0x03
#define CAN2510_RXF4 0x04
#define CAN2510_RXF5 0x05
#define CAN2510_BUS_OFF 0x05
#define BUS_OFF 0x05
#define CAN2510_ERROR_PASSIVE_TX 0x04
#define ERROR_PASSIVE_TX 0x04
#define CAN2510_ERROR_PASSIVE_RX 0x03
#define ERROR_PASSIVE_RX 0x03
#define CAN2510_ERROR_ACTIVE_WITH_TXWARN 0x02
#define ERROR_ACTIVE_WITH_TXWARN 0x02
#define CAN2510_ERROR_ACTIVE_WITH_RXWARN 0x01
#define ERROR_ACTIVE_WITH_RXWARN 0x01
#define CAN2510_ERROR_ACTIVE 0x00
#define ERROR_ACTIVE 0x00
#define CAN2510_ERROR_INT 0x02
#define CAN2510_WAKEUP_INT 0x04
#define CAN2510_TXB2_INT 0x0A
#define CAN2510_TXB1_INT 0x08
#define CAN2510_TXB0_INT 0x06
#define CAN2510_RXB1_INT 0x0E
#define CAN2510_RXB0_INT 0x0C
#define CAN2510_NO_INTS 0x00
#define CAN2510_SPI_MODE00 MODE_00
#define CAN2510_SPI_MODE01 MODE_01
#define CAN2510_SPI_SMPEND SMPEND
#define CAN2510_SPI_SMPMID SMPMID
#define CAN2510_SPI_FOSC4 SPI_FOSC_4
#define CAN2510_SPI_FOSC16 SPI_FOSC_16
#define CAN2510_SPI_FOSC64 SPI_FOSC_64
#define CAN2510_SPI_FOSCTMR2 SPI_FOSC_TMR2

/* @unimplemented CAN2510Initialize */
void CAN2510Initialize(auto unsigned int configuration, auto unsigned char brp,
    auto unsigned char interruptFlags, auto unsigned char SPI_syncMode,
    auto unsigned char SPI_busMode, auto unsigned char SPI_smpPhase);
signed char CAN2510Init(auto unsigned short long BufferConfig,
    auto unsigned short long BitTimeConfig, auto unsigned char interruptEnables,
    auto unsigned char SPI_syncMode, auto unsigned char SPI_busMode,
    auto unsigned char SPI_smpPhase);
void CAN2510Enable(void);
void CAN2510Disable(void);
void CAN2510Reset(void);
void CAN2510SetMode(auto unsigned char mode);
unsigned char CAN2510ReadMode(void);
unsigned char CAN2510ReadStatus(void);
unsigned char CAN2510ErrorState(void);
unsigned char CAN2510InterruptStatus(void);
void CAN2510InterruptEnable(auto unsigned char interruptFlags);
unsigned char CAN2510ByteRead(auto unsigned char addr);
void CAN2510ByteWrite(auto unsigned char addr, auto unsigned char value);
void CAN2510SequentialRead(auto unsigned char *DataArray, auto unsigned char CAN2510addr,
    auto unsigned char numbytes);
void CAN2510SequentialWrite(auto unsigned char *DataArray, auto unsigned char CAN2510addr,
    auto unsigned char numbytes);
void CAN2510BitModify(auto unsigned char address, auto unsigned char mask, auto unsigned char data);
void CAN2510SetSingleMaskStd(auto unsigned char maskNum, auto unsigned int mask);
void CAN2510SetSingleMaskXtd(auto unsigned char maskNum, auto unsigned long mask);
void CAN2510SetSingleFilterStd(auto unsigned char filterNum, auto unsigned int filter);
void CAN2510SetSingleFilterXtd(auto unsigned char filterNum, auto unsigned long filter);
signed char CAN2510SetMsgFilterStd(auto unsigned char bufferNum, auto unsigned int mask,
    auto unsigned int *filters);
signed char CAN2510SetMsgFilterXtd(auto unsigned char bufferNum, auto unsigned long mask,
    auto unsigned long *filters);
signed char CAN2510WriteStd(auto unsigned int msgId, auto unsigned char msgPriority,
    auto unsigned char numBytes, auto unsigned char *data);
signed char CAN2510WriteXtd(auto unsigned long msgId, auto unsigned char msgPriority,
    auto unsigned char numBytes, auto unsigned char *data);
void CAN2510LoadBufferStd(auto unsigned char bufferNum, auto unsigned int msgId,
    auto unsigned char numBytes, auto unsigned char *data);
void CAN2510LoadBufferXtd(auto unsigned char bufferNum, auto unsigned long msgId,
    auto unsigned char numBytes, auto unsigned char *data);
void CAN2510LoadRTRStd(auto unsigned char bufferNum, auto unsigned int msgId,
    auto unsigned char numBytes);
void CAN2510LoadRTRXtd(auto unsigned char bufferNum, auto unsigned long msgId,
    auto unsigned char numBytes);
void CAN2510SetBufferPriority(auto unsigned char bufferNum, auto unsigned char bufferPriority);
void CAN2510SendBuffer(auto unsigned char bufferNumber);
signed char CAN2510WriteBuffer(auto unsigned char bufferNum);
unsigned char CAN2510DataReady(auto unsigned char bufferNum);
unsigned char CAN2510DataRead(auto unsigned char bufferNum, auto unsigned long *msgId,
    auto unsigned char *numBytes, auto unsigned char *data);

#endif
