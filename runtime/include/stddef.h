/* Common definitions, with sizes and differences for each of the two address spaces. */
#ifndef __STDDEF_H
#define __STDDEF_H

/* C18's library headers spell their prototypes with these, and so do programs that copy them. */
#ifndef PARAM_SCLASS
#define PARAM_SCLASS auto
#endif
#ifndef MEM_MODEL
#define MEM_MODEL far
#endif

typedef unsigned char wchar_t;

#ifdef __PIC18_ISO__
typedef unsigned int size_t;
typedef int ptrdiff_t;
#else
typedef unsigned short size_t;
typedef signed short ptrdiff_t;
#endif
typedef size_t sizeram_t;
typedef ptrdiff_t ptrdiffram_t;
typedef unsigned short long sizerom_t;
typedef signed short long ptrdiffrom_t;

#ifndef NULL
#ifdef __PIC18_ISO__
#define NULL ((void *)0)
#else
#define NULL 0
#endif
#endif

#define offsetof(type, member) ((size_t)&((type *)0)->member)

#endif
