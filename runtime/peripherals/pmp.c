/* pmp.h */

#include <pmp.h>
#include <units.h>

#if defined(pmp_v1_1) || defined(pmp_v1_2) || defined(pmp_v1_3)

#define AWAIT_BUS() do {} while (PMMODEHbits.BUSY)

void PMPOpen(UINT control, UINT mode, UINT port, UINT address, BYTE interrupt) {
  PMCONH = 0;
  SET_PAIR(PMMODE, mode);
  SET_PAIR(PME, port);
  SET_PAIR(PMADDR, address);
  mPMP_Clear_Intr_Status_Bit;
  COPY_OPTION(IPR1bits.PMPIP, interrupt & BIT_INT_PRI_HIGH);
  COPY_OPTION(PIE1bits.PMPIE, interrupt & BIT_INT_ON);
  PMCONL = control;
  PMCONH = HIGH_BYTE(control);
}

void PMPClose(void) {
  mPMPSetInterruptEnable(0);
  mPMPSetPortEnable(0);
  mPMP_Clear_Intr_Status_Bit;
}

void PMPSetAddress(WORD address) {
  AWAIT_BUS();
  SET_PAIR(PMADDR, address);
}

/* Touching the low byte starts a bus cycle, so a read returns what the one before it fetched. */
WORD PMPMasterRead(void) {
  u8 high = 0;
  AWAIT_BUS();
  if (PMMODEHbits.MODE16) high = PMDIN1H;
  return WORD_OF(high, PMDIN1L);
}

void PMPMasterWrite(WORD value) {
  AWAIT_BUS();
  if (PMMODEHbits.MODE16) PMDIN1H = HIGH_BYTE(value);
  PMDIN1L = value;
}

BOOL PMPIsBufferNFull(BUFFER buffer) {
  return PMSTATH >> buffer & 1;
}

BOOL PMPIsBufferNEmpty(BUFFER buffer) {
  return PMSTATL >> buffer & 1;
}

BYTE PMPSlaveReadBufferN(BUFFER buffer) {
  return buffer < buffer2 ? (&PMDIN1L)[buffer] : (&PMDIN2L)[buffer - buffer2];
}

/* Writes nothing, and returns FALSE, if the master has not taken the buffer's last byte. */
BOOL PMPSlaveWriteBufferN(BUFFER buffer, BYTE value) {
  if (!PMPIsBufferNEmpty(buffer)) return FALSE;
  if (buffer < buffer2) (&PMDOUT1L)[buffer] = value;
  else (&PMDOUT2L)[buffer - buffer2] = value;
  return TRUE;
}

void PMPSlaveReadBuffers(BYTE *bytes) {
  *bytes++ = PMDIN1L;
  *bytes++ = PMDIN1H;
  *bytes++ = PMDIN2L;
  *bytes = PMDIN2H;
}

BOOL PMPSlaveWriteBuffers(BYTE *bytes) {
  if (!mPMPIsBufferEmpty) return FALSE;
  PMDOUT1L = *bytes++;
  PMDOUT1H = *bytes++;
  PMDOUT2L = *bytes++;
  PMDOUT2H = *bytes;
  return TRUE;
}

#endif
