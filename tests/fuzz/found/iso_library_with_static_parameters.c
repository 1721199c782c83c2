/* The library's ISO variants take arguments on the stack. flags: --iso -scs --no-whole-program */
#include <assert.h>
#include <stdio.h>
#include <string.h>

char text[4];

int main(void) {
  memset(text, 'a', 3);
  assert(strchr(text, 'a') == text);
  putc('b', stdout);
  puts(text);
  return strrchr(text, 'a') != text + 2;
}
