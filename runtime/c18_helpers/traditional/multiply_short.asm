; C18's 8- and 16-bit multiplications.

#include "fixed_point.inc"

  global FXM0808U, FXM0808S, FXM1616U, FXM1616S

.c18_multiply_short code

FXM0808U multiply_unsigned 1
FXM0808S multiply_signed 1, FXM0808U
FXM1616U multiply_unsigned 2
FXM1616S multiply_signed 2, FXM1616U

  end
