/* Conversions between numbers and text, random numbers, sorting, a heap and the program's end. */
#ifndef __STDLIB_H
#define __STDLIB_H

#include <stddef.h>

#define RAND_MAX 32767

signed char (atob)(auto const char *__text);
int (atoi)(auto const char *__text);
long (atol)(auto const char *__text);
unsigned long (atoul)(auto const char *__text);
double (atof)(auto const char *__text);

char *(btoa)(auto signed char __value, auto char *__buffer);
char *(itoa)(auto int __value, auto char *__buffer);
char *(ltoa)(auto long __value, auto char *__buffer);
char *(ultoa)(auto unsigned long __value, auto char *__buffer);

int (rand)(void);
void (srand)(auto unsigned int __seed);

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
__extra int abs(auto int __value);
#endif
#ifndef labs
__extra long labs(auto long __value);
#endif
#ifndef div
__extra struct __quotient div(auto int __dividend, auto int __divisor);
#endif
#ifndef ldiv
__extra struct __long_quotient ldiv(auto long __dividend, auto long __divisor);
#endif
#ifndef strtol
__extra long strtol(auto const char *__text, auto char **__end, auto int __base);
#endif
#ifndef strtoul
__extra unsigned long strtoul(auto const char *__text, auto char **__end, auto int __base);
#endif
#ifndef strtod
__extra double strtod(auto const char *__text, auto char **__end);
#endif
#ifndef qsort
__extra void qsort(auto void *__items, auto size_t __count, auto size_t __size, auto __comparison *);
#endif
#ifndef bsearch
__extra void *bsearch(auto const void *__key, auto const void *__items, auto size_t __count,
                      auto size_t __size, auto __comparison *);
#endif
#ifndef malloc
__extra void *malloc(auto size_t __size);
#endif
#ifndef calloc
__extra void *calloc(auto size_t __count, auto size_t __size);
#endif
#ifndef realloc
__extra void *realloc(auto void *__block, auto size_t __size);
#endif
#ifndef free
__extra void free(auto void *__block);
#endif
#ifndef exit
__extra void exit(auto int __status);
#endif
#ifndef abort
__extra void abort(void);
#endif

#endif
