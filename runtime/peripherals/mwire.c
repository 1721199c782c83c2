/* mwire.h */
// @defines OpenMwire CloseMwire WriteMwire ReadMwire getsMwire OpenMwire1 CloseMwire1 WriteMwire1
// @defines ReadMwire1 getsMwire1 OpenMwire2 CloseMwire2 WriteMwire2 ReadMwire2 getsMwire2

#include <mwire.h>
#include <synchronous_port.h>

#define SAMPLE_AT_END 0x80

#if _HAS_SSP1CON1
#define N 1
#include <mwire_unit.h>
#endif

#if _HAS_SSP2CON1
#define N 2
#include <mwire_unit.h>
#endif
