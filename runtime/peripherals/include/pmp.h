/* The parallel master port. Its options combine with |. */
#ifndef __PMP_H
#define __PMP_H

#include <pconfig.h>
#include <GenericTypeDefs.h>

typedef enum { buffer0, buffer1, buffer2, buffer3 } BUFFER;

#define BIT_PMP_ON 0x8000
#define BIT_PMP_OFF 0x00
#define BIT_PMP_MASK 0x7FFF
#define BIT_ADDR_MUX_16_8 0x1000
#define BIT_ADDR_MUX_8_8 0x800
#define BIT_ADDR_MUX_NONE 0x00
#define BIT_ADDR_MUX_MASK 0xE7FF
#define BIT_BE_ON 0x400
#define BIT_BE_OFF 0x00
#define BIT_BE_MASK 0xFBFF
#define BIT_WR_ON 0x200
#define BIT_WR_OFF 0x00
#define BIT_RD_ON 0x100
#define BIT_RD_OFF 0x00
#define BIT_RD_WR_ON 0x300
#define BIT_RD_WR_OFF 0x00
#define BIT_RD_WR_MASK 0xFCFF
#define BIT_USE_CS2_CS1 0x80
#define BIT_USE_CS_OFF 0x00
#define BIT_CS_FUNC_MASK 0x3F
#define BIT_LATCH_HI 0x20
#define BIT_LATCH_LO 0x00
#define BIT_LATCH_MASK 0xDF
#define BIT_CS1_HI 0x08
#define BIT_CS1_LO 0x00
#define BIT_CS1_MASK 0xF7
#define BIT_BE_HI 0x04
#define BIT_BE_LO 0x00
#define BIT_BE_POLAR_MASK 0xFB
#define BIT_WR_HI 0x02
#define BIT_WR_LO 0x00
#define BIT_WR_MASK 0xFD
#define BIT_RD_HI 0x01
#define BIT_RD_LO 0x00
#define BIT_RD_MASK 0xFE
#define BIT_RD_WR_HI 0x03
#define BIT_RD_WR_LO 0x00
#define BIT_RD_WR_POLAR_MASK 0xFC
#define BIT_IRQ_BUF 0x6000
#define BIT_IRQ_RW 0x2000
#define BIT_IRQ_NONE 0x00
#define BIT_IRQ_MASK 0x9FFF
#define BIT_INC_ADDR_AUTO 0x1800
#define BIT_INC_ADDR_DEC 0x1000
#define BIT_INC_ADDR_INC 0x800
#define BIT_INC_ADDR_NONE 0x00
#define BIT_INC_MASK 0xE7FF
#define BIT_DATA_16 0x400
#define BIT_DATA_8 0x00
#define BIT_DATA_MASK 0xFBFF
#define BIT_MODE_MASTER_1 0x300
#define BIT_MODE_MASTER_2 0x200
#define BIT_MODE_SLAVE_ENH 0x100
#define BIT_MODE_SLAVE 0x00
#define BIT_MODE_MASK 0xFCFF
#define BIT_WAITB_4_TCY 0xC0
#define BIT_WAITB_3_TCY 0x80
#define BIT_WAITB_2_TCY 0x40
#define BIT_WAITB_1_TCY 0x00
#define BIT_WAITB_MASK 0x3F
#define BIT_WAITM_15_TCY 0x3C
#define BIT_WAITM_14_TCY 0x38
#define BIT_WAITM_13_TCY 0x34
#define BIT_WAITM_12_TCY 0x30
#define BIT_WAITM_11_TCY 0x2C
#define BIT_WAITM_10_TCY 0x28
#define BIT_WAITM_9_TCY 0x24
#define BIT_WAITM_8_TCY 0x20
#define BIT_WAITM_7_TCY 0x1C
#define BIT_WAITM_6_TCY 0x18
#define BIT_WAITM_5_TCY 0x14
#define BIT_WAITM_4_TCY 0x10
#define BIT_WAITM_3_TCY 0x0C
#define BIT_WAITM_2_TCY 0x08
#define BIT_WAITM_1_TCY 0x04
#define BIT_WAITM_0_TCY 0x00
#define BIT_WAITM_MASK 0xC3
#define BIT_WAITE_4_TCY 0x03
#define BIT_WAITE_3_TCY 0x02
#define BIT_WAITE_2_TCY 0x01
#define BIT_WAITE_1_TCY 0x00
#define BIT_WAITE_MASK 0xFC
#define BIT_WAIT_ALL_MASK 0x00
#define BIT_CS1_ON 0x4000
#define BIT_CS1_OFF 0x00
#define BIT_CS1_POL_MASK 0xBFFF
#define BIT_A13 0x2000
#define BIT_A12 0x1000
#define BIT_A11 0x800
#define BIT_A10 0x400
#define BIT_A9 0x200
#define BIT_A8 0x100
#define BIT_A7 0x80
#define BIT_A6 0x40
#define BIT_A5 0x20
#define BIT_A4 0x10
#define BIT_A3 0x08
#define BIT_A2 0x04
#define BIT_A1 0x02
#define BIT_A0 0x00 /* Zero, as in C18. */
#define BIT_P_ALL 0xFFFF
#define BIT_P14 0x4000
#define BIT_P7 0x80
#define BIT_P6 0x40
#define BIT_P5 0x20
#define BIT_P4 0x10
#define BIT_P3 0x08
#define BIT_P2 0x04
#define BIT_P1 0x02
#define BIT_P0 0x01
#define BIT_P_NONE 0x00
#define BIT_INT_ON 0x02
#define BIT_INT_OFF 0x00
#define BIT_INT_MASK 0xFD
#define BIT_INT_PRI_HIGH 0x01
#define BIT_INT_PRI_LOW 0x00
#define BIT_INT_PRI_MASK 0xFE
#define BIT_P15 0x8000
#define BIT_P13 0x2000
#define BIT_P12 0x1000
#define BIT_P11 0x800
#define BIT_P10 0x400
#define BIT_P9 0x200
#define BIT_P8 0x100
#define BIT_SIDL_ON 0x2000
#define BIT_SIDL_OFF 0x00
#define BIT_SIDL_MASK 0xDFFF
#define BIT_CS2_HI 0x10
#define BIT_CS2_LO 0x00
#define BIT_CS2_MASK 0xEF

#define mPMPIsBufferFull PMSTATHbits.IBF
#define mPMPIsBufferOverflow PMSTATHbits.IBOV
#define mPMPClearBufferOverflow (PMSTATHbits.IBOV = 0)
#define mPMPClearBufferUnderflow (PMSTATLbits.OBUF = 0)
#define mPMPIsBufferEmpty PMSTATLbits.OBE
#define mPMPIsBufferUnderflow PMSTATLbits.OBUF
#define mPMPSetByteEnablePolarity(polarity) (PMCONLbits.BEP = (polarity))
#define mPMPSetByteEnable(mode) (PMCONHbits.PTBEEN = (mode))
#define mPMPSetChipSelect1Enable(mode) (PMADDRHbits.CS1 = (mode))
#define mPMPSetChipSelect1Polarity(polarity) (PMCONLbits.CS1P = (polarity))
#define mPMPSetDataMode(mode) (PMMODEHbits.MODE16 = (mode))
#define mPMPSetInterruptEnable(mode) (PIE1bits.PMPIE = (mode))
#define mPMPSetInterruptPriority(priority) (IPR1bits.PMPIP = (priority))
#define mPMP_Clear_Intr_Status_Bit (PIR1bits.PMPIF = 0)
#define mPMPSetAddrLatchPolarity(polarity) (PMCONLbits.ALP = (polarity))
#define mPMPSetPortEnable(mode) (PMCONHbits.PMPEN = (mode))
#define mPMPSetReadStrobeEnable(mode) (PMCONHbits.PTRDEN = (mode))
#define mPMPSetReadStrobePolarity(polarity) (PMCONLbits.RDSP = (polarity))
#define mPMPSetWaitBegin(wait) (PMMODELbits.WAITB = (wait))
#define mPMPSetWaitMiddle(wait) (PMMODELbits.WAITM = (wait))
#define mPMPSetWaitEnd(wait) (PMMODELbits.WAITE = (wait))
#define mPMPSetWriteStrobeEnable(mode) (PMCONHbits.PTWREN = (mode))
#define mPMPSetWriteStrobePolarity(polarity) (PMCONLbits.WRSP = (polarity))
#define mPMPSetIdle(mode) (PMCONHbits.PSIDL = (mode))
#define mPMPSetChipSelect2Enable(mode) (PMADDRHbits.CS2 = (mode))
#define mPMPSetChipSelect2Polarity(polarity) (PMCONLbits.CS2P = (polarity))
#define mPMPSetAddrIncMode(mode) (PMMODEHbits.INCM = (mode))
#define mPMPSetAddrMux(mux) (PMCONHbits.ADRMUX = (mux))
#define mPMPSetChipSelectMode(mode) (PMCONLbits.CSF = (mode))
#define mPMPSetInterruptMode(mode) (PMMODEHbits.IRQM = (mode))
#define mPMPSetPortMode(mode) (PMMODEHbits.MODE = (mode))
#define mPMPSetPortPins(pins) (PMEH = (WORD)(pins) >> 8, PMEL = (BYTE)(pins))

void PMPClose(void);
BOOL PMPIsBufferNEmpty(auto BUFFER buf);
BOOL PMPIsBufferNFull(auto BUFFER buf);
void PMPOpen(auto UINT control, auto UINT mode, auto UINT port, auto UINT addrs,
    auto BYTE interrupt);
WORD PMPMasterRead(void);
void PMPMasterWrite(auto WORD value);
void PMPSetAddress(auto WORD addrs);
void PMPSlaveReadBuffers(auto BYTE *ref);
BYTE PMPSlaveReadBufferN(auto BUFFER buf);
BOOL PMPSlaveWriteBuffers(auto BYTE *ref);
BOOL PMPSlaveWriteBufferN(auto BUFFER buf, auto BYTE value);

#endif
