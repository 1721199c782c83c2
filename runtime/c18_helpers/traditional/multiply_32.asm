; C18's 32-bit multiplication. Its lower half is also the signed product's.

#include "fixed_point.inc"

  global FXM3232

.c18_multiply_32 code

FXM3232 multiply_unsigned 4

  end
