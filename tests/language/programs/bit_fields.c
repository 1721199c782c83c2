/* Bit-fields fill a byte from bit 0 and never cross into the next. */
#include "check.h"

enum mode { OFF, SLOW, FAST, TURBO };
typedef union {
  struct {
    unsigned flag : 1, : 2, three : 3;
    int sign : 4;
    enum mode mode : 2;
    unsigned : 0, byte : 8;
  };
  unsigned char bytes[3];
} fields;

fields global = {{1, 5, -3, TURBO, 200}};
const rom fields stored = {{0, 6, -8, SLOW, 1}};
volatile unsigned char nine = 9;

int main(void) {
  fields local = {{nine, 2, nine}};
  fields *p = &global;
  CHECK(sizeof global == 3);
  CHECK(global.bytes[0] == 0x29 && global.bytes[1] == 0x3D && global.bytes[2] == 200);
  CHECK(local.bytes[0] == 0x11 && local.bytes[1] == 9 && local.bytes[2] == 0 && local.sign == -7);
  CHECK(p->flag && p->flag == 1 && p->three == 5 && p->sign == -3 && p->mode == TURBO);
  CHECK(stored.three == 6 && stored.sign < -7 && !stored.flag && stored.flag != 1);
  CHECK((p->three = nine) == 1 && (p->sign = nine) == -7 && p->flag != 2);
  CHECK(p->three-- == 1 && --p->three == 7 && (p->sign += 14) == 7 && ++p->sign == -8);
  p->flag ^= 1;
  p->mode = !p->flag;
  CHECK(global.bytes[0] == 0x38 && global.bytes[1] == 0x18 && global.bytes[2] == 200);
  p->flag = ~p->flag;
  CHECK(p->flag && p->byte + p->byte == 144);
  return 0;
}
