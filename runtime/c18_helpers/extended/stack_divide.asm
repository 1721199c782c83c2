; C18's divisions and remainders for extended mode.

#include "stack_frame.inc"

  global __div08u, __div08s, __mod08u, __mod08s, __div16u, __div16s, __mod16u, __mod16s
  global __div24u, __div24s, __mod24u, __mod24s, __div32u, __div32s, __mod32u, __mod32s

; The frame holds the divisor, the dividend, the caller's FSR2 and the remainder.
#define DIVIDEND(size) (size)
#define REMAINDER(size) (2 * (size) + 2)

entry macro begin, routine, finish
  rcall begin
  rcall routine
  bra finish
  endm

divisions macro size, div_unsigned, div_signed, mod_unsigned, mod_signed
  local begin, unsigned, signed, as_dividend, with_sign, give_quotient, give_remainder
div_unsigned entry begin, unsigned, give_quotient
div_signed   entry begin, signed, give_quotient
mod_unsigned entry begin, unsigned, give_remainder
mod_signed   entry begin, as_dividend, give_remainder
begin
  enter 2 * size
  addfsr 1, size
  return
unsigned
  divide_unsigned DIVIDEND(size), size, 0, REMAINDER(size), size
; In this mode, a remainder takes the sign of the dividend.
as_dividend
  movf AT(DIVIDEND(size) + size - 1), W
  bra with_sign
signed
  movf AT(DIVIDEND(size) + size - 1), W
  xorwf AT(size - 1), W
with_sign
  divide_with_sign DIVIDEND(size), size, 0, REMAINDER(size), size, unsigned
give_remainder
  copy DIVIDEND(size), REMAINDER(size), size
give_quotient
  copy 0, DIVIDEND(size), size
  drop size
  leave size
  endm

.c18_stack_divide code

  divisions 1, __div08u, __div08s, __mod08u, __mod08s
  divisions 2, __div16u, __div16s, __mod16u, __mod16s
  divisions 3, __div24u, __div24s, __mod24u, __mod24s
  divisions 4, __div32u, __div32s, __mod32u, __mod32s

  end
