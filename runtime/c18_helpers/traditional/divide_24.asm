; C18's divisions of a 24-bit integer.

#include "fixed_point.inc"

  global FXD2408U, FXD2408S
  global FXD2416U, FXD2416S
  global FXD2424U, FXD2424S

.c18_divide_24 code

  divide 3, 1, FXD2408U, FXD2408S
  divide 3, 2, FXD2416U, FXD2416S
  divide 3, 3, FXD2424U, FXD2424S

  end
