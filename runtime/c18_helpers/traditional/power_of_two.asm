; What C18's code calls for `1u << n`: n comes in W, and the result goes to PROD. Its low
; byte, which is all that pow2x8 gives, is in W too.

#include "helper_macros.inc"

  global pow2x8, pow2x16, __pow2x16

.c18_power_of_two code

pow2x8
pow2x16
__pow2x16
  clrf PRODL
  clrf PRODH
  incf WREG, F
  bsf STATUS, CARRY
shift
  rlcf PRODL, F
  rlcf PRODH, F
  bcf STATUS, CARRY
  decfsz WREG, F
  bra shift
  movf PRODL, W
  return

  end
