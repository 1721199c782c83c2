/* The string functions that write program memory. They only load the latches, which `commit` burns. */
#include <p18cxxx.h>
#include "check.h"

#pragma romdata block = 0x8000
static far rom char block[64];
#pragma romdata

static char text[] = "ram";

/* Erases the block and programs what has been written to it since. */
static void commit(void) {
  unsigned char command;
  for (command = 0x94; command != 0x74; command -= 0x10) {
    TBLPTR = 0x8000;
    EECON1 = command;
    EECON2 = 0x55;
    EECON2 = 0xAA;
    EECON1bits.WR = 1;
  }
}

#define CHECK_WRITES(call, offset, expected) \
  CHECK(call == block);                      \
  commit();                                  \
  CHECK(memcmppgm(block + offset, expected, sizeof expected - 1) == 0)

int main(void) {
  CHECK_WRITES(memsetpgm(block, '-', 3), 0, "---\xFF");
  CHECK_WRITES(memcpypgm(block, "rom", 2), 0, "ro\xFF");
  CHECK_WRITES(memcpyram2pgm(block, text, 2), 0, "ra\xFF");
  CHECK_WRITES(memmovepgm(block, "up", 2), 0, "up\xFF");
  CHECK_WRITES(memmoveram2pgm(block, text, 1), 0, "r\xFF");
  CHECK_WRITES(strncpypgm(block, "a", 3), 0, "a\0\0\xFF");
  CHECK_WRITES(strcatpgm(block, "bc"), 1, "bc\0\xFF");
  CHECK_WRITES(strncpyram2pgm(block, text, 5), 0, "ram\0\0\xFF");
  CHECK_WRITES(strncatpgm(block, "bc", 1), 3, "b\0\xFF");
  CHECK_WRITES(strcpypgm(block, "AB"), 0, "AB\0\xFF");
  CHECK_WRITES(strcatram2pgm(block, text), 2, "ram\0\xFF");
  CHECK_WRITES(strcpyram2pgm(block, text), 0, "ram\0\xFF");
  CHECK_WRITES(strncatram2pgm(block, text, 2), 3, "ra\0\xFF");
  CHECK_WRITES(strcpypgm(block, "aB"), 0, "aB\0");
  CHECK_WRITES(struprpgm(block), 0, "A\xFF");
  CHECK_WRITES(strcpypgm(block, "aB"), 0, "aB\0");
  CHECK_WRITES(strlwrpgm(block), 0, "\xFF" "b");
  return 0;
}
