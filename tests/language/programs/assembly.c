/* Inline assembly, and how it shares variables, registers and labels with C. */
#include <p18cxxx.h>
#include "check.h"

enum { TOP_BIT = 7 };
struct { char pad; unsigned word; } record;
unsigned char byte;
const rom unsigned char table[] = {11, 22};

static void bump(void) { byte++; }

static int operands(void) {
  _asm
    MOVLW 0x12 MOVFF WREG, record.word + 1
    movlw 3 * 100 - 0x100 movff WREG, record + 1
    MOVLB byte CLRF byte, BANKED BSF byte, TOP_BIT, BANKED
    CALL bump, 0
  _endasm
  CHECK(record.word == 0x122C && byte == 0x81);
  Swapf(byte, 1, BANKED);
  Rlncf(byte, 1, BANKED);
  Nop();
  ClrWdt();
  CHECK(byte == 0x30);
  return 0;
}

static int registers(void) {
  TBLPTR = (unsigned short long)table;
  _asm TBLRDPREINC _endasm
  CHECK(TABLAT == 22);
  _asm MOVLW 20 MULLW 30 _endasm
  CHECK(PROD == 600);
  return 0;
}

static int labels(void) {
  static unsigned char turns, sum;
  turns = 3;
  sum = 0;
again:
  sum += turns;
  _asm
    MOVLB turns
    DECF turns, 1, BANKED
    BNZ again
    BRA over
  _endasm
  return __LINE__;
  _asm over: _endasm
  if (sum == 6) goto inside;
  _asm MOVLB sum CLRF sum, BANKED inside: MOVLB sum INCF sum, 1, BANKED _endasm
  CHECK(sum == 7);
  return 0;
}

/* A pointer that is dereferenced for nothing is left in FSR0 or TBLPTR. */
static void fill(char *to, unsigned char count) {
  *to;
  while (count) {
    _asm SETF POSTINC0, ACCESS _endasm
    count--;
  }
}

static int aimed_pointers(void) {
  static char bytes[4] = { 0 };
  static rom char table[200] = { 1 };
  static volatile unsigned char block = 2;
  fill(bytes + 1, 2);
  CHECK(bytes[0] == 0 && bytes[1] == -1 && bytes[2] == -1 && bytes[3] == 0);
  *(table + ((int)block << 6));
  CHECK(TBLPTR == (unsigned short long)(table + 128));
  return 0;
}

#ifdef __TRADITIONAL18__
static char frame(char argument) {
  char local = 0;
  overlay char fixed = 5;
  _asm
    MOVLW argument MOVFF PLUSW2, PRODL
    MOVLW local MOVFF PRODL, PLUSW2
    MOVLB fixed INCF fixed, 1, BANKED
  _endasm
  return local + fixed;
}
#else
#define frame(argument) (argument + 6)
#endif

int main(void) {
  RUN(operands) RUN(registers) RUN(labels) RUN(aimed_pointers)
  CHECK(frame(30) == 36);
  return 0;
}
