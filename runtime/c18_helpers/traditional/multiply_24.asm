; C18's 24-bit multiplications.

#include "fixed_point.inc"

  global FXM2424U, FXM2424S

.c18_multiply_24 code

FXM2424U multiply_unsigned 3
FXM2424S multiply_signed 3, FXM2424U

  end
