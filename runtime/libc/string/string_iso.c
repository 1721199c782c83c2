/* The string functions whose ISO signatures have `int` where C18's have a byte. */
#include <string.h>

int __iso_memcmp(const void *a, const void *b, size_t count) {
  return memcmp(a, b, count);
}

int __iso_strcmp(const char *a, const char *b) {
  return strcmp(a, b);
}

int __iso_strncmp(const char *a, const char *b, size_t count) {
  return strncmp(a, b, count);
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
