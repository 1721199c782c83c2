/* Output to the first UART, to the program's own `_user_putc`, or to a buffer. */
#ifndef __STDIO_H
#define __STDIO_H

#include <stdarg.h>
#include <stddef.h>

typedef unsigned char FILE;

#define EOF (-1)
#define _H_USER ((FILE *)-1)
#define _H_USART ((FILE *)-2)

extern FILE *stdout;
extern FILE *stderr;

#ifdef __PIC18_ISO__
#define __TEXT auto const char *
int (putc)(auto int __c, auto FILE *__stream);
#else
#define __TEXT auto const far rom char *
int (putc)(auto char __c, auto FILE *__stream);
#endif

int (puts)(__TEXT __text);
int (fputs)(__TEXT __text, auto FILE *__stream);
int (printf)(__TEXT __format, ...);
int (fprintf)(auto FILE *__stream, __TEXT __format, ...);
int (sprintf)(auto char *__buffer, __TEXT __format, ...);
int (vprintf)(__TEXT __format, auto va_list __arguments);
int (vfprintf)(auto FILE *__stream, __TEXT __format, auto va_list __arguments);
int (vsprintf)(auto char *__buffer, __TEXT __format, auto va_list __arguments);

/* C18 lacks these. Each yields to a program's own declaration or macro of the name. */
#ifndef snprintf
__extra int snprintf(auto char *__buffer, auto size_t __size, __TEXT __format, ...);
#endif
#ifndef vsnprintf
__extra int vsnprintf(auto char *__buffer, auto size_t __size, __TEXT __format,
                      auto va_list __arguments);
#endif
#ifndef putchar
__extra int putchar(auto int __c);
#endif
#ifndef fputc
__extra int fputc(auto int __c, auto FILE *__stream);
#endif
#ifndef fflush
__extra int fflush(auto FILE *__stream);
#endif

#undef __TEXT

#endif
