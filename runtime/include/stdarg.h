/* Variable arguments. They lie on the stack below the last named one, so a list walks downward. */
#ifndef __STDARG_H
#define __STDARG_H

typedef void *va_list;

#define va_start(list, last) ((void)((list) = (void *)&(last)))
#define va_arg(list, type) (*(type *)((list) = (char *)(list) - sizeof(type)))
#define va_copy(to, from) ((void)((to) = (from)))
#define va_end(list) ((void)0)

#endif
