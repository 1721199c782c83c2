/* pcpwm.h */
// @defines Setdc0pcpwm Setdc1pcpwm Setdc2pcpwm Setdc3pcpwm

#include <pcpwm.h>
#include <units.h>

#if defined(PCPWM_V1) || defined(PCPWM_V2) || defined(PCPWM_V3)

void Openpcpwm(u8 outputs, u8 trigger, u8 time_base, u8 start, u16 period, u16 event_time) {
  PWMCON0 = outputs;
  PWMCON1 = trigger & 0xF9; /* No option stands for UDIS, which would freeze the duty cycles. */
  PTCON0 = time_base;
  SET_PAIR(PTPER, period);
  SET_PAIR(SEVTCMP, event_time);
  PTCON1 = start & 0xC0;
}

void Closepcpwm(void) {
  PCPWM_TMR_INT_DIS;
  PTCON1bits.PTEN = 0;
  PWMCON0 = 0;
}

#define SET_DUTY_CYCLE(n) \
  void Setdc##n##pcpwm(u16 duty_cycle) { \
    SET_PAIR(PDC##n, duty_cycle); \
  }

SET_DUTY_CYCLE(0)
SET_DUTY_CYCLE(1)
SET_DUTY_CYCLE(2)
#ifdef PCPWM_V2
SET_DUTY_CYCLE(3)
#endif

void pcpwm_dt_clk_source(u8 config) {
  DTCONbits.DTPS = config >> 6;
}

void pcpwm_dt_assignment(u8 dead_time) {
  DTCON = DTCON & 0xC0 | dead_time & 0x3F;
}

void pcpwm_OVD_CTRL(u8 modulated) {
  OVDCOND = modulated;
}

void pcpwm_OVD_IO_STA(u8 active) {
  OVDCONS = active;
}

#endif
