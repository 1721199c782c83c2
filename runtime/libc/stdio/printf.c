/* The `printf` family as C18 has it, with formats in program memory. */
// @defines printf fprintf sprintf snprintf vprintf vfprintf vsprintf vsnprintf

#define NAME(name) name
#define AS_C18 1
typedef const far rom char *text;
typedef unsigned char field_size;

int putc(char c, unsigned char *stream);

#include "formatter.h"
