/* What the readers of numbers share. */
#include "core.h"

static const char *skip_space(const char *text) {
  while (*text == ' ' || (u8)(*text - '\t') <= '\r' - '\t') text++;
  return text;
}
