; What C18's code calls for `1u << n`: n comes in W, and the result goes to PROD.

; @unimplemented pow2x8 __pow2x16

#include "helper_macros.inc"

  global pow2x16

.c18_power_of_two code

pow2x16
  clear PRODL, 2
  incf WREG, F
  bsf STATUS, CARRY
shift
  each rlcf, rlcf, PRODL, 2
  bcf STATUS, CARRY
  decfsz WREG, F
  bra shift
  return

  end
