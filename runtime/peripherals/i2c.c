/* i2c.h */
// @defines OpenI2C CloseI2C DataRdyI2C IdleI2C StartI2C RestartI2C StopI2C AckI2C NotAckI2C ReadI2C
// @defines WriteI2C getsI2C putsI2C EEAckPolling EEByteWrite EEPageWrite EESequentialRead
// @defines EERandomRead EECurrentAddRead OpenI2C1 CloseI2C1 DataRdyI2C1 IdleI2C1 StartI2C1
// @defines RestartI2C1 StopI2C1 AckI2C1 NotAckI2C1 ReadI2C1 WriteI2C1 getsI2C1 putsI2C1
// @defines EEAckPolling1 EEByteWrite1 EEPageWrite1 EESequentialRead1 EERandomRead1
// @defines EECurrentAddRead1 OpenI2C2 CloseI2C2 DataRdyI2C2 IdleI2C2 StartI2C2 RestartI2C2 StopI2C2
// @defines AckI2C2 NotAckI2C2 ReadI2C2 WriteI2C2 getsI2C2 putsI2C2 EEAckPolling2 EEByteWrite2
// @defines EEPageWrite2 EESequentialRead2 EERandomRead2 EECurrentAddRead2

#include <i2c.h>
#include <synchronous_port.h>

#define BUS_COLLISION (-1)
#define NOT_ACKNOWLEDGED (-2)
#define WRITE_COLLISION (-3)

/* SEN, RSEN, PEN, RCEN and ACKEN: the port clears each when its sequence is over. */
#define SEQUENCE_BITS 0x1F
#define RUN_SEQUENCE(bit) for (bit = 1; bit;) {}

/* R/W in the status register, and in a bus address. */
#define TRANSMITTING 0x04
#define READING 0x01

#if _HAS_SSP1CON1
#define N 1
#include <i2c_unit.h>
#endif

#if _HAS_SSP2CON1
#define N 2
#include <i2c_unit.h>
#endif
