; C18's 32-bit divisions.

#include "fixed_point.inc"

  global FXD3232U, FXD3232S

.c18_divide_32 code

  divide 4, 4, FXD3232U, FXD3232S

  end
