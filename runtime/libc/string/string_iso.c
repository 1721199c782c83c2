/* The string functions whose ISO signatures have `int` where C18's have a byte. */
#include <string.h>

/* C18's comparisons wrap, so their sign is no guide to the order of bytes far apart. */
static int order(unsigned char a, unsigned char b) {
  return a < b ? -1 : 1;
}

int __iso_memcmp(const char *a, const char *b, size_t count) {
  for (; count != 0; count--) {
    char x = *a++, y = *b++;
    if (x != y) return order(x, y);
  }
  return 0;
}

int __iso_strcmp(const char *a, const char *b) {
  for (;;) {
    char x = *a++, y = *b++;
    if (x != y) return order(x, y);
    if (x == '\0') return 0;
  }
}

int __iso_strncmp(const char *a, const char *b, size_t count) {
  for (; count != 0; count--) {
    char x = *a++, y = *b++;
    if (x != y) return order(x, y);
    if (x == '\0') break;
  }
  return 0;
}

void *__iso_memchr(const void *block, int wanted, size_t count) {
  return memchr(block, wanted, count);
}

void *__iso_memset(void *to, int value, size_t count) {
  return memset(to, value, count);
}

char *__iso_strchr(const char *text, int wanted) {
  return strchr(text, wanted);
}

char *__iso_strrchr(const char *text, int wanted) {
  return strrchr(text, wanted);
}
