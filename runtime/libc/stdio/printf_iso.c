/* The `printf` family under `--iso`, with formats in RAM. */
// @defines __iso_printf __iso_fprintf __iso_sprintf __iso_snprintf
// @defines __iso_vprintf __iso_vfprintf __iso_vsprintf __iso_vsnprintf

#define NAME(name) __iso_##name
#define AS_C18 0
typedef const char *text;
typedef unsigned int field_size;

int __iso_putc(int c, unsigned char *stream);

#include "formatter.h"
