/* spi.h */
// @defines OpenSPI CloseSPI DataRdySPI WriteSPI ReadSPI getsSPI putsSPI OpenSPI1 CloseSPI1
// @defines DataRdySPI1 WriteSPI1 ReadSPI1 getsSPI1 putsSPI1 OpenSPI2 CloseSPI2 DataRdySPI2
// @defines WriteSPI2 ReadSPI2 getsSPI2 putsSPI2

#include <spi.h>
#include <synchronous_port.h>

#if _HAS_SSP1CON1
#define N 1
#include <spi_unit.h>
#endif

#if _HAS_SSP2CON1
#define N 2
#include <spi_unit.h>
#endif
