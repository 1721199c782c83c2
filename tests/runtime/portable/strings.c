/* Each string and character function, over every pair of some awkward strings. */
#include <ctype.h>
#include <stdio.h>
#include <string.h>

static const char *const texts[] = { "", "a", "ab", "abc", "aab", "b,a,,c", ",", "\xE9", "cba" };
#define COUNT (sizeof texts / sizeof *texts)

static char buffer[16];

static void show_sign(int order) {
  putchar(order < 0 ? '<' : order > 0 ? '>' : '=');
}

static void show_place(const void *found, const char *text) {
  printf(" %d", found ? (int)((const char *)found - text) : -1);
}

static void show_buffer(void *result) {
  unsigned index;
  show_place(result, buffer);
  for (index = 0; index < sizeof buffer; index++) printf("%x", (unsigned char)buffer[index]);
}

static void compare(const char *a, const char *b) {
  char *token;
  show_sign(strcmp(a, b));
  show_sign(strncmp(a, b, 0));
  show_sign(strncmp(a, b, 2));
  show_sign(memcmp(a, b, *a && *b ? 2 : 1));
  printf(" %d %d %d", (int)strlen(a), (int)strspn(a, b), (int)strcspn(a, b));
  show_place(strpbrk(a, b), a);
  show_place(strstr(a, b), a);
  show_place(strchr(a, *b), a);
  show_place(strrchr(a, *b), a);
  show_place(memchr(a, *b, strlen(a)), a);
  memset(buffer, '.', sizeof buffer);
  strcpy(buffer, a);
  strcat(buffer, b);
  show_buffer(strncat(buffer, b, 2));
  show_buffer(strncpy(buffer + 1, b, 4));
  memmove(buffer + 2, buffer, 5);
  memmove(buffer + 7, buffer + 8, 5);
  show_buffer(memcpy(buffer + 3, a, strlen(a)));
  for (token = strtok(strcpy(buffer, a), b); token; token = strtok(NULL, b)) show_place(token, buffer);
  putchar('\n');
}

static int (*const classes[])(int) = {
  isalnum, isalpha, isblank, iscntrl, isdigit, isgraph, islower, isprint, ispunct, isspace, isupper,
  isxdigit,
};

int main(void) {
  static char large[600];
  unsigned a, b;
  int c;
  for (a = 0; a < COUNT; a++) {
    for (b = 0; b < COUNT; b++) compare(texts[a], texts[b]);
  }
  memset(large, 'x', 256);
  memcpy(large + 256, large, 256);
  memmove(large + 1, large, 513);
  printf("%d %d\n", (int)strlen(large), memcmp(large, large + 257, 256));
  for (c = EOF; c < 256; c++) {
    for (a = 0; a < 12; a++) putchar(classes[a](c) ? '1' : '0');
    printf(" %d %d\n", tolower(c), toupper(c));
  }
  return 0;
}
