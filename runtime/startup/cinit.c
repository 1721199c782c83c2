/* Copies the initial values of `idata` sections to RAM, from the table that the linker builds. */
#include "core.h"

struct copy {
  u32 from;
  u32 to;
  u32 size;
};

extern far rom struct {
  u16 count;
  struct copy copies[1];
} _cinit;

extern volatile near u8 TBLPTRU;

#pragma code _cinit_scn
void _do_cinit(void) {
  far rom struct copy *copy = _cinit.copies;
  u16 count;
  for (count = _cinit.count; count != 0; count--, copy++) {
    far rom u8 *from = (far rom u8 *)(u24)copy->from;
    u8 *to = (u8 *)(u16)copy->to;
    u16 size;
    for (size = (u16)copy->size; size != 0; size--) *to++ = *from++;
  }
  /* Code of the small model counts on this. */
  TBLPTRU = 0;
}
