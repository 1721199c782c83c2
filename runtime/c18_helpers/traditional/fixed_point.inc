; Multiplication and division of the integers in MATH_DATA's operands A and B.

#include "helper_macros.inc"

  extern __AARGB0, __BARGB0

; The double-width product ends at AARGB0. A waits on the stack while its place gathers the upper
; half; each of its bytes adds a row and finishes one byte of the lower half.
multiply_unsigned macro size
  local row = size, column, sum
  while row > 0
row--
    movff INTEGER_A(size) + row, POSTINC1
  endw
  clear INTEGER_A(size), size
  while row < size
    drop 1
column = 0
    while column < size
sum = INTEGER_A(size) + column
      movf INDF1, W
      mulwf INTEGER_B(size) + column
      movf sum, W
      addwf PRODL, W
      if column == 0
        movwf INTEGER_A(2 * size) + row
      else
        btfsc STATUS, CARRY
        incf PRODH, F
        addwf sum - 1, F
      endif
      movlw 0
      addwfc PRODH, W
      movwf sum
column++
    endw
row++
  endw
  return
  endm

; A negative factor adds the other to the unsigned product's upper half, which is taken off again.
multiply_signed macro size, unsigned_routine
  local excess = INTEGER_A(2 * size), index = size, a_counted, b_counted
  clear excess, size
  btfss __AARGB0, 7
  bra a_counted
  copy excess, INTEGER_B(size), size
a_counted
  btfss __BARGB0, 7
  bra b_counted
  combine addwf, addwfc, excess, INTEGER_A(size), size, F
b_counted
  while index > 0
index--
    movff excess + index, POSTINC1
  endw
  rcall unsigned_routine
  bsf STATUS, CARRY
  while index < size
    drop 1
    movf INDF1, W
    subwfb INTEGER_A(size) + index, F
index++
  endw
  return
  endm

; The quotient replaces A, and the remainder, as wide as B, ends at REMB0.
divide macro a_size, b_size, unsigned_name, signed_name
unsigned_name
  divide_unsigned INTEGER_A(a_size), a_size, INTEGER_B(b_size), REMAINDER(b_size), b_size
signed_name
  divide_signed INTEGER_A(a_size), a_size, INTEGER_B(b_size), REMAINDER(b_size), b_size, unsigned_name
  endm
