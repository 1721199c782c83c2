/* Short names for the library's own units. */
#ifndef __CORE_H
#define __CORE_H

typedef unsigned char u8;
typedef signed char s8;
typedef unsigned int u16;
typedef signed int s16;
typedef unsigned short long u24;
typedef signed short long s24;
typedef unsigned long u32;
typedef signed long s32;

/* Operands of inline assembly. The compiler banks a variable itself, whatever `ACCESS` says. */
#define W 0
#define F 1
#define ACCESS 0
#define CARRY STATUS, 0, ACCESS
#define ZERO STATUS, 2, ACCESS

#endif
