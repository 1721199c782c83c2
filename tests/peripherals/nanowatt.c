/* 18F46J50 */
#include <dpslp.h>
#include <pmp.h>
#include <pps.h>
#include "check.h"

#define PAIR(name) ((unsigned)name##H << 8 | name##L)

static int pin_select(void) {
  PPSUnLock();
  PPSInput(PPS_RX2DT2, PPS_RP5);
  iPPSOutput(OUT_PIN_PPS_RP6, OUT_FN_PPS_TX2CK2);
  PPSLock();
  CHECK(RPINR16 == 5 && RPOR6 == 5 && PPSCON == 1);
  return 0;
}

static int parallel_port(void) {
  BYTE bytes[4] = { 1, 2, 3, 4 };
  PMPOpen(BIT_PMP_ON | BIT_RD_WR_ON | BIT_WR_HI, BIT_MODE_MASTER_2 | BIT_DATA_16 | BIT_WAITM_3_TCY,
      BIT_P14 | BIT_P0, BIT_A9 | BIT_A1, BIT_INT_ON | BIT_INT_PRI_LOW);
  CHECK(PAIR(PMCON) == 0x8302 && PAIR(PMMODE) == 0x060C);
  CHECK(PAIR(PME) == 0x4001 && PAIR(PMADDR) == 0x0202);
  CHECK(PIE1bits.PMPIE && !IPR1bits.PMPIP);
  PMPSetAddress(0x1234);
  PMPMasterWrite(0x5678);
  CHECK(PAIR(PMADDR) == 0x1234 && PAIR(PMDIN1) == 0x5678 && PMPMasterRead() == 0x5678);

  PMSTATH = 0x04;
  PMSTATL = 0x04;
  CHECK(PMPIsBufferNFull(buffer2) && !PMPIsBufferNFull(buffer1) && PMPIsBufferNEmpty(buffer2));
  CHECK(PMPSlaveWriteBufferN(buffer2, 9) && !PMPSlaveWriteBufferN(buffer3, 9) && PMDOUT2L == 9);
  CHECK(!PMPSlaveWriteBuffers(bytes));
  PMSTATH = 0x00;
  PMSTATL = 0x8F;
  CHECK(PMPSlaveWriteBuffers(bytes) && PAIR(PMDOUT1) == 0x0201 && PAIR(PMDOUT2) == 0x0403);
  PMDIN2H = 0x9A;
  PMDIN2L = 0xBC;
  PMPSlaveReadBuffers(bytes);
  CHECK(bytes[1] == 0x56 && bytes[2] == 0xBC && PMPSlaveReadBufferN(buffer3) == 0x9A);
  PMPClose();
  CHECK(!PMCONHbits.PMPEN && !PIE1bits.PMPIE);
  return 0;
}

static int deep_sleep(void) {
  CONTEXT context;
  SRC source;
  CHECK(!IsResetFromDeepSleep());
  Write_DSGPR(7, 8);
  ReadDSGPR(&context);
  CHECK(context.Reg0 == 7 && context.Reg1 == 8);
  DSWAKEL = 0x10;
  DSWAKEH = DSCONL = 0;
  DeepSleepWakeUpSource(&source);
  CHECK(source.WK_SRC.DS_WDT && !source.WK_SRC.DS_POR && !source.WK_SRC.DS_WK_INT0);
  ULPWakeUpEnable();
  CHECK(WDTCONbits.ULPEN && WDTCONbits.ULPSINK && TRISAbits.TRISA0);
  return 0;
}

int main(void) {
  int line = pin_select();
  if (line == 0) line = parallel_port();
  return line != 0 ? line : deep_sleep();
}
