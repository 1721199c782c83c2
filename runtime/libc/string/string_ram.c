/* Strings and blocks in RAM. */
// @defines memcpy memmove memcmp strcmp strncmp
// @defines strcpy strncpy strcat strncat
// @defines strspn strcspn strpbrk strstr strtok
// @defines strlen memset memchr strchr strupr strlwr

#define FIRST ram
#define SECOND ram
#define SAME_MEMORY
#define COPY(name) name
#define SEARCH(name) name
#define STRTOK strtok
typedef unsigned int count_type;
typedef unsigned char page_type;
typedef unsigned int length_type;

#include "two_strings.h"
#include "one_string.h"

char *strrchr(const char *text, char wanted) {
  const char *found = 0;
  do {
    if (*text == wanted) found = text;
  } while (*text++ != '\0');
  return (char *)found;
}
