/* The integer types and unions of bytes and bits that Microchip's application libraries use. */
#ifndef __GENERIC_TYPE_DEFS_H_
#define __GENERIC_TYPE_DEFS_H_

#include <stddef.h>

#define __EXTENSION
#ifndef __PACKED
#define __PACKED
#endif

#define PUBLIC
#define PROTECTED
#define PRIVATE static

typedef enum _BOOL { FALSE, TRUE } BOOL;
typedef enum _BIT { CLEAR, SET } BIT;

typedef void VOID;
typedef char CHAR8;
typedef signed char INT8, CHAR;
typedef unsigned char UINT8, UCHAR8, BYTE;
typedef signed int INT;
typedef unsigned int UINT;
typedef signed short INT16, SHORT;
typedef unsigned short UINT16, WORD;
typedef unsigned short long UINT24;
typedef signed long INT32, LONG;
typedef unsigned long UINT32, DWORD;

#define __BITS_0 unsigned char b0:1, b1:1, b2:1, b3:1, b4:1, b5:1, b6:1, b7:1;
#define __BITS_1 unsigned char b8:1, b9:1, b10:1, b11:1, b12:1, b13:1, b14:1, b15:1;
#define __BITS_2 unsigned char b16:1, b17:1, b18:1, b19:1, b20:1, b21:1, b22:1, b23:1;
#define __BITS_3 unsigned char b24:1, b25:1, b26:1, b27:1, b28:1, b29:1, b30:1, b31:1;

typedef union {
  BYTE Val;
  struct { __BITS_0 } bits;
} UINT8_VAL, UINT8_BITS, BYTE_VAL, BYTE_BITS;

typedef union {
  WORD Val;
  BYTE v[2];
  struct { BYTE LB, HB; } byte;
  struct { __BITS_0 __BITS_1 } bits;
} UINT16_VAL, UINT16_BITS, WORD_VAL, WORD_BITS;

typedef union {
  UINT24 Val;
  BYTE v[3];
  struct { BYTE LB, HB, UB; } byte;
  struct { __BITS_0 __BITS_1 __BITS_2 } bits;
} UINT24_VAL, UINT24_BITS;

typedef union {
  DWORD Val;
  WORD w[2];
  BYTE v[4];
  struct { WORD LW, HW; } word;
  struct { BYTE LB, HB, UB, MB; } byte;
  struct { WORD_VAL low, high; } wordUnion;
  struct { __BITS_0 __BITS_1 __BITS_2 __BITS_3 } bits;
} UINT32_VAL, DWORD_VAL;

/* These have 64 bits elsewhere. Here, as in C18, `long long` has 32. */
typedef signed long LONGLONG;
typedef unsigned long QWORD;

typedef union {
  QWORD Val;
  DWORD d[2];
  WORD w[4];
  BYTE v[8];
  struct { DWORD LD, HD; } dword;
  struct { WORD LW, HW, UW, MW; } word;
  struct { __BITS_0 __BITS_1 __BITS_2 __BITS_3 } bits;
} QWORD_VAL;

#undef __BITS_0
#undef __BITS_1
#undef __BITS_2
#undef __BITS_3

#endif
