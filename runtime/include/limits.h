/* Ranges of the integer types. `SLONG` is the 24-bit `short long`. */
#ifndef __LIMITS_H
#define __LIMITS_H

#define CHAR_BIT 8
#define MB_LEN_MAX 2

#define SCHAR_MIN (-127 - 1)
#define SCHAR_MAX 127
#define UCHAR_MAX 255

#ifdef __CHAR_UNSIGNED__
#define CHAR_MIN 0
#define CHAR_MAX UCHAR_MAX
#else
#define CHAR_MIN SCHAR_MIN
#define CHAR_MAX SCHAR_MAX
#endif

#define SHRT_MIN (-32767 - 1)
#define SHRT_MAX 32767
#define USHRT_MAX 65535U

#define INT_MIN (-32767 - 1)
#define INT_MAX 32767
#define UINT_MAX 65535U
#define MIN_INT INT_MIN
#define MAX_INT INT_MAX

#define SLONG_MAX 8388607
#define USLONG_MAX 16777215U

#define LONG_MAX 2147483647L
#define ULONG_MAX 4294967295UL

#ifdef __PIC18_ISO__
#define SLONG_MIN (-8388607 - 1)
#define LONG_MIN (-2147483647L - 1)
#else
/* As in C18, these two have the right bits but are positive. */
#define SLONG_MIN 0x800000
#define LONG_MIN 0x80000000
#endif

#endif
