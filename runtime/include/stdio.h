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
#define __TEXT const char *
int (putc)(int c, FILE *stream);
#else
#define __TEXT auto const far rom char *
int (putc)(auto char c, auto FILE *stream);
#endif

int (puts)(__TEXT text);
int (fputs)(__TEXT text, auto FILE *stream);
int (printf)(__TEXT format, ...);
int (fprintf)(auto FILE *stream, __TEXT format, ...);
int (sprintf)(auto char *buffer, __TEXT format, ...);
int (vprintf)(__TEXT format, auto va_list arguments);
int (vfprintf)(auto FILE *stream, __TEXT format, auto va_list arguments);
int (vsprintf)(auto char *buffer, __TEXT format, auto va_list arguments);

/* C18 lacks these. Each yields to a program's own declaration or macro of the name. */
#ifndef snprintf
__extra int snprintf(auto char *buffer, auto size_t size, __TEXT format, ...);
#endif
#ifndef vsnprintf
__extra int vsnprintf(auto char *buffer, auto size_t size, __TEXT format, auto va_list arguments);
#endif
#ifndef putchar
__extra int putchar(auto int c);
#endif
#ifndef fputc
__extra int fputc(auto int c, auto FILE *stream);
#endif
#ifndef fflush
__extra int fflush(auto FILE *stream);
#endif

#undef __TEXT

#endif
