/* dpslp.h */

#include <dpslp.h>
#include <delays.h>
#include <units.h>

#if defined(DPSLP_V1_1) || defined(DPSLP_V2_1)

/* DSEN clears itself unless SLEEP follows at once. The J94 parts want it set twice. */
void GotoDeepSleep(u16 config) {
  OSCCONbits.IDLEN = 0;
  DSCONH = config & 0x03;
#ifdef DPSLP_V1_1
  WDTCONbits.REGSLP = 1;
#else
  DSCONHbits.DSEN = 1;
#endif
  DSCONHbits.DSEN = 1;
  Sleep();
}

s8 IsResetFromDeepSleep(void) {
#ifdef DPSLP_V1_1
  return WDTCONbits.DS;
#else
  return RCON4bits.DPSLP;
#endif
}

void DeepSleepWakeUpSource(SRC *source) {
  source->WK_SRC.DS_POR = DSWAKELbits.DSPOR;
  source->WK_SRC.DS_MCLR = DSWAKELbits.DSMCLR;
  source->WK_SRC.DS_RTC = DSWAKELbits.DSRTC;
  source->WK_SRC.DS_WDT = DSWAKELbits.DSWDT;
  source->WK_SRC.DS_ULP = DSWAKELbits.DSULP;
  source->WK_SRC.DS_FLT = DSWAKELbits.DSFLT;
  source->WK_SRC.DS_WK_INT0 = DSWAKEHbits.DSINT0;
  source->WK_SRC.DS_BOR = DSCONLbits.DSBOR;
}

void ReadDSGPR(CONTEXT *context) {
  context->Reg0 = DSGPR0;
  context->Reg1 = DSGPR1;
#ifdef DPSLP_V2_1
  context->Reg2 = DSGPR2;
  context->Reg3 = DSGPR3;
#endif
}

#endif

#if defined(DPSLP_V1_1) || defined(DPSLP_V1_2)

/* Charges the capacitor on RA0, then lets the current sink drain it. */
void ULPWakeUpEnable(void) {
  LATAbits.LATA0 = 1;
  TRISAbits.TRISA0 = OUTPUT;
  Delay1KTCYx(100);
  TRISAbits.TRISA0 = INPUT;
  WDTCONbits.ULPEN = 1;
  WDTCONbits.ULPSINK = 1;
}

#endif
