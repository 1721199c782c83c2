/* What C18's formatted output has beyond ISO's, and output to the program's own function. */
#include <stdio.h>
#include "check.h"

static char text[48];
static char *next;

int _user_putc(auto char c) {
  *next++ = c;
  *next = '\0';
  return c;
}

static int forward(char way, const far rom char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  if (way == 0) return vsprintf(text, format, arguments);
  if (way == 1) return vsnprintf(text, 3, format, arguments);
  return way == 2 ? vprintf(format, arguments) : vfprintf(_H_USER, format, arguments);
}

int main(void) {
  char word[] = "ram";
  CHECK(sprintf(text, "%s %S %HS", word, (const near rom char *)"near", (const far rom char *)"far") == 12);
  CHECK_TEXT(text, "ram near far");
  sprintf(text, "[%-6.3HS][%5HS]", (const far rom char *)"abcdef", (const far rom char *)"g");
  CHECK_TEXT(text, "[abc   ][    g]");
  sprintf(text, "%b %#b %#B %#b %08b", 5, 5, 5, 0, 5);
  CHECK_TEXT(text, "101 0b101 0B101 0b0 00000101");
  sprintf(text, "%.3d %+.3d %.3d %#x %02c %05s", -5, 5, 5, 0, 'c', word);
  CHECK_TEXT(text, "-05 +05 005 0x0  c   ram");
  sprintf(text, "%lb", 0x80000001);
  CHECK_TEXT(text, "10000000000000000000000000000001");
  sprintf(text, "%Hd %Hx %d", (short long)-8388607, (unsigned short long)0xABCDEF, (char)-3);
  CHECK_TEXT(text, "-8388607 abcdef -3");
  sprintf(text, "%p %P %HP", (char *)0xABC, (char *)0xABC, (far rom char *)0x1FACE);
  CHECK_TEXT(text, "abc ABC 1FACE");
  sprintf(text, "a%Mb%d%", 7);
  CHECK_TEXT(text, "ab7");
  sprintf(text, "%.2f", 2.675);
  CHECK_TEXT(text, "2.67");

  CHECK(forward(0, "%d", 1234) == 4);
  CHECK_TEXT(text, "1234");
  CHECK(forward(1, "%d", 5678) == 4);
  CHECK_TEXT(text, "56");

  CHECK(stdout == _H_USART && stderr == _H_USART);
  stdout = _H_USER;
  next = text;
  CHECK(printf("%u,", 40000U) == 6);
  CHECK(puts("line") == 0 && fputs("part", stdout) == 0 && putc('!', stdout) == '!');
  CHECK(fprintf(_H_USER, "%c", 'x') == 1 && forward(2, "%d", 2) == 1 && forward(3, "%d", 3) == 1);
  CHECK_TEXT(text, "40000,line\npart!x23");
  return 0;
}
