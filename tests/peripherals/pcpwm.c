/* 18F4431 */
#include <pcpwm.h>
#include "check.h"

#define PAIR(name) ((unsigned)name##H << 8 | name##L)

int main(void) {
  Openpcpwm(PWM_IO_0TO3 & PWM_0AND1_COMPLI, PW_SEVT_POS_1_3 & PW_SEVT_DIR_UP,
      PT_POS_1_2 & PT_PRS_1_4 & PT_MOD_CNT_UPDN, PT_ENABLE & PT_CNT_UP, 0x123, 0x234);
  CHECK(PWMCON0 == 0x3E && PWMCON1 == 0x21 && PTCON0 == 0x16 && PTCON1 == 0x80);
  CHECK(PAIR(PTPER) == 0x123 && PAIR(SEVTCMP) == 0x234);
  Setdc0pcpwm(0x100);
  Setdc1pcpwm(0x201);
  Setdc2pcpwm(0x302);
  Setdc3pcpwm(0x403);
  CHECK(PAIR(PDC0) == 0x100 && PAIR(PDC1) == 0x201 && PAIR(PDC2) == 0x302 && PAIR(PDC3) == 0x403);
  pcpwm_dt_clk_source(DT_CLK_SRC_FOSC_8);
  pcpwm_dt_assignment(9);
  pcpwm_OVD_CTRL(0x0F);
  pcpwm_OVD_IO_STA(0x30);
  CHECK(DTCON == 0x89 && OVDCOND == 0x0F && OVDCONS == 0x30);
  Closepcpwm();
  CHECK(PWMCON0 == 0 && !PTCON1bits.PTEN);
  return 0;
}
