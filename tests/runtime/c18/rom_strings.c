/* The string functions that read program memory. */
#include "check.h"

static const far rom char hello[] = "hello, world";
static char text[24], set[] = "ol";

int main(void) {
  CHECK(strcpypgm2ram(text, hello) == text && strlen(text) == 12 && strlenpgm(hello) == 12);
  CHECK_TEXT(strcatpgm2ram(text, "!"), "hello, world!");
  CHECK_TEXT(strncatpgm2ram(text, hello, 2), "hello, world!he");
  CHECK_TEXT((char *)memcpypgm2ram(text, "JE", 2), "JEllo, world!he");
  CHECK_TEXT((char *)memmovepgm2ram(text + 13, "?", 2), "?");
  CHECK_TEXT(strupr(text), "JELLO, WORLD!?");
  CHECK_TEXT(strlwr(text), "jello, world!?");
  CHECK(strncpypgm2ram(text, "he", 4) == text && text[2] == 0 && text[3] == 0 && text[4] == 'o');

  CHECK(strcmppgm2ram(text, hello) < 0 && strcmpram2pgm(hello, text) > 0);
  CHECK(strncmppgm2ram(text, hello, 2) == 0 && strncmpram2pgm(hello, text, 3) > 0);
  CHECK(memcmppgm2ram(text, hello, 3) < 0 && memcmpram2pgm(hello, text, 2) == 0);
  CHECK(strcmppgm(hello, "help") < 0 && strncmppgm(hello, "help", 3) == 0);
  CHECK(memcmppgm("\x80", hello, 1) > 0);
  CHECK(strcmppgm("a", "d") == -3 && strncmppgm("\xE9", "a", 1) == -120);

  CHECK(strchrpgm(hello, 'w') == hello + 7 && strchrpgm(hello, 'z') == 0);
  CHECK(memchrpgm(hello, 'o', 5) == hello + 4 && memchrpgm(hello, 'o', 4) == 0);
  CHECK(strspnpgm(hello, "leh") == 4 && strspnpgmram(hello + 2, set) == 3 && strspnrampgm(set, "o") == 1);
  CHECK(strcspnpgm(hello, ",") == 5 && strcspnpgmram(hello, set) == 2 && strcspnrampgm(set, "z") == 2);
  CHECK(strpbrkpgm(hello, "dr") == hello + 9 && strpbrkpgmram(hello, set) == hello + 2);
  CHECK(strpbrkrampgm(set, "l") == set + 1 && strstrrampgm(set, "l") == set + 1);
  CHECK(strstrpgm(hello, "wor") == hello + 7 && strstrpgmram(hello, set) == 0);

  strcpypgm2ram(text, hello);
  CHECK_TEXT(strtokpgmram(text, ", "), "hello");
  CHECK_TEXT(strtokpgmram(NULL, ", "), "world");
  CHECK(strtokpgmram(NULL, ", ") == NULL);
  CHECK(strtokpgm((far rom char *)hello, "he") == hello + 2);
  CHECK(strtokrampgm((far rom char *)hello + 10, set) == hello + 11);
  return 0;
}
