/* ctmu.h */

#include <ctmu.h>
#include <units.h>

#if defined(CTMU_V1) || defined(CTMU_V1_1)
#define CONTROL CTMUCONH
#define CURRENT CTMUICON

void OpenCTMU(u8 config, u8 edges, u8 current) {
  CTMUCONL = edges;
  CURRENT = current;
  if (config & CTMU_INT_ON) CTMU_INT_ENABLE();
  CONTROL = config & CTMU_INT_MASK;
}
#elif defined(CTMU_V2)
#define CONTROL CTMUCON1
#define CURRENT CTMUCON2
#endif

#ifdef CONTROL
void CurrentControlCTMU(u8 current) {
  CURRENT = current;
}

void CloseCTMU(void) {
  CTMU_INT_DISABLE();
  CONTROL = 0;
  CTMU_Clear_Intr_Status_Bit;
}
#endif
