; C18's 8- and 16-bit divisions.

#include "fixed_point.inc"

  global FXD0808U, FXD0808S
  global FXD1608U, FXD1608S
  global FXD1616U, FXD1616S

.c18_divide_short code

  divide 1, 1, FXD0808U, FXD0808S
  divide 2, 1, FXD1608U, FXD1608S
  divide 2, 2, FXD1616U, FXD1616S

  end
