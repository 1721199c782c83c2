; C18's divisions of a 32-bit integer by a narrower one.

#include "fixed_point.inc"

  global FXD3208U, FXD3208S
  global FXD3216U, FXD3216S
  global FXD3224U, FXD3224S

.c18_divide_32_mixed code

  divide 4, 1, FXD3208U, FXD3208S
  divide 4, 2, FXD3216U, FXD3216S
  divide 4, 3, FXD3224U, FXD3224S

  end
