/* Conversions between numbers and text, random numbers, sorting, a heap and the program's end. */
#ifndef __STDLIB_H
#define __STDLIB_H

#include <stddef.h>

#define RAND_MAX 32767

signed char (atob)(auto const char *text);
int (atoi)(auto const char *text);
long (atol)(auto const char *text);
unsigned long (atoul)(auto const char *text);
double (atof)(auto const char *text);

char *(btoa)(auto signed char value, auto char *buffer);
char *(itoa)(auto int value, auto char *buffer);
char *(ltoa)(auto long value, auto char *buffer);
char *(ultoa)(auto unsigned long value, auto char *buffer);

int (rand)(void);
void (srand)(auto unsigned int seed);

// @unimplemented btoBCD itoBCD ltoBCD atolfix

/* C18 lacks these. Each yields to a program's own declaration or macro of the name. */
#ifndef EXIT_SUCCESS
__extra enum { EXIT_SUCCESS, EXIT_FAILURE };
#endif

struct __quotient {
  int quot;
  int rem;
};
struct __long_quotient {
  long quot;
  long rem;
};
__extra typedef struct __quotient div_t;
__extra typedef struct __long_quotient ldiv_t;

/* A far pointer serves both code models. */
typedef far rom int __comparison(auto const void *, auto const void *);

#ifndef abs
__extra int abs(auto int value);
#endif
#ifndef labs
__extra long labs(auto long value);
#endif
#ifndef div
__extra struct __quotient div(auto int dividend, auto int divisor);
#endif
#ifndef ldiv
__extra struct __long_quotient ldiv(auto long dividend, auto long divisor);
#endif
#ifndef strtol
__extra long strtol(auto const char *text, auto char **end, auto int base);
#endif
#ifndef strtoul
__extra unsigned long strtoul(auto const char *text, auto char **end, auto int base);
#endif
#ifndef strtod
__extra double strtod(auto const char *text, auto char **end);
#endif
#ifndef qsort
__extra void qsort(auto void *items, auto size_t count, auto size_t size, auto __comparison *);
#endif
#ifndef bsearch
__extra void *bsearch(auto const void *key, auto const void *items, auto size_t count,
                      auto size_t size, auto __comparison *);
#endif
#ifndef malloc
__extra void *malloc(auto size_t size);
#endif
#ifndef calloc
__extra void *calloc(auto size_t count, auto size_t size);
#endif
#ifndef realloc
__extra void *realloc(auto void *block, auto size_t size);
#endif
#ifndef free
__extra void free(auto void *block);
#endif
#ifndef exit
__extra void exit(auto int status);
#endif
#ifndef abort
__extra void abort(void);
#endif

#endif
