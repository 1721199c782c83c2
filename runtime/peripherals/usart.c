/* usart.h */
// @defines OpenUSART CloseUSART BusyUSART DataRdyUSART ReadUSART WriteUSART getsUSART putsUSART
// @defines putrsUSART baudUSART USART_Status Open1USART Close1USART Busy1USART DataRdy1USART
// @defines Read1USART Write1USART gets1USART puts1USART putrs1USART baud1USART USART1_Status
// @defines Open2USART Close2USART Busy2USART DataRdy2USART Read2USART Write2USART gets2USART
// @defines puts2USART putrs2USART baud2USART USART2_Status Open3USART Close3USART Busy3USART
// @defines DataRdy3USART Read3USART Write3USART gets3USART puts3USART putrs3USART baud3USART
// @defines USART3_Status Open4USART Close4USART Busy4USART DataRdy4USART Read4USART Write4USART
// @defines gets4USART puts4USART putrs4USART baud4USART USART4_Status

#define USE_OR_MASKS
#include <usart.h>
#include <units.h>

#define NAME(before, after) JOIN(before, SUFFIX, after)

/* On the K22, J11 and J50 parts of up to 44 pins, C18 leaves the pins' directions alone. */
#if defined(TMR_V7_3) || defined(TMR_V6)
#define PORT_TAKES_ITS_PINS
#endif

/* RCSTA's bit, whose name varies. */
#define ADDRESS_DETECTION 0x08

#if _HAS_TXSTA1
#define N 1
#include <usart_unit.h>
#endif

#if _HAS_TXSTA2
#define N 2
#include <usart_unit.h>
#endif

#if _HAS_TXSTA3
#define N 3
#include <usart_unit.h>
#endif

#if _HAS_TXSTA4
#define N 4
#include <usart_unit.h>
#endif
