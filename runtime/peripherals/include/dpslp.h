/* Deep sleep, and the ultra-low-power wake-up on RA0. */
#ifndef __DPSLP_H
#define __DPSLP_H

#include <pconfig.h>
#include <GenericTypeDefs.h>

#define DPSLP_RTCC_WAKEUP_ENABLE 0x00
#define DPSLP_RTCC_WAKEUP_DISABLE 0x01
#define DPSLP_ULPWU_ENABLE 0x02
#define DPSLP_ULPWU_DISABLE 0x00

/* What survives deep sleep. */
typedef struct {
  unsigned int Reg0, Reg1;
#ifdef DPSLP_V2_1
  unsigned int Reg2, Reg3;
#endif
} CONTEXT;

/* What ended deep sleep. */
typedef union {
  unsigned char Val;
  struct {
    unsigned DS_POR : 1, DS_MCLR : 1, DS_RTC : 1, DS_WDT : 1;
    unsigned DS_ULP : 1, DS_FLT : 1, DS_WK_INT0 : 1, DS_BOR : 1;
  } WK_SRC;
} SRC;

#define ReleaseDeepSleep() (DSCONLbits.RELEASE = 0)
#ifdef DPSLP_V2_1
#define Write_DSGPR(a, b, c, d) (DSGPR0 = (a), DSGPR1 = (b), DSGPR2 = (c), DSGPR3 = (d))
#else
#define Write_DSGPR(a, b) (DSGPR0 = (a), DSGPR1 = (b))
#endif

#ifndef DPSLP_V1_2
void GotoDeepSleep(auto unsigned int config);
signed char IsResetFromDeepSleep(void);
void DeepSleepWakeUpSource(auto SRC *source);
void ReadDSGPR(auto CONTEXT *context);
#endif
#ifndef DPSLP_V2_1
void ULPWakeUpEnable(void);
#endif

#endif
