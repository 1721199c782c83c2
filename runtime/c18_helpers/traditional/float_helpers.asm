; C18's floating-point helpers, which work on MATH_DATA's operands A and B, as calls of the run-time
; library's own arithmetic.

#include "helper_macros.inc"

  extern __AARGB0, __BARGB0, __c18_save_context, __c18_restore_context, __c18_float_to_integer
  extern __pic18_fadd, __pic18_fsub, __pic18_fmul, __pic18_fdiv, __pic18_feq, __pic18_flt
  extern __pic18_itof, __pic18_utof

  global FPA32, FPS32, FPM32, FPD32, TAEQB32, TALTB32, TAGTB32
  global FLO0832S, FLO0832U, FLO1632S, FLO1632U, FLO2432S, FLO2432U, FLO3232S, FLO3232U
  global INT3208, INT3216, INT3224, INT3232

arithmetic macro function
  call __c18_save_context
  rcall stack_b
  rcall stack_a
  call function
  bra finish_binary
  endm

; A is kept too, since a C function may change it.
comparison macro function, stack_right, stack_left
  rcall stack_a
  call __c18_save_context
  rcall stack_right
  rcall stack_left
  call function
  bra finish_comparison
  endm

from_integer macro size, is_signed
  call __c18_save_context
  stack INTEGER_A(size), size
  widen __AARGB0, is_signed, 4 - size
  if is_signed
    call __pic18_itof
  else
    call __pic18_utof
  endif
  bra finish_unary
  endm

to_integer macro size
  call __c18_save_context
  movlw 8 * (4 - size)
  bra convert
  endm

.c18_float_helpers code

FPA32 arithmetic __pic18_fadd
FPS32 arithmetic __pic18_fsub
FPM32 arithmetic __pic18_fmul
FPD32 arithmetic __pic18_fdiv

TAEQB32 comparison __pic18_feq, stack_b, stack_a
TALTB32 comparison __pic18_flt, stack_b, stack_a
TAGTB32 comparison __pic18_flt, stack_a, stack_b

FLO0832S from_integer 1, 1
FLO0832U from_integer 1, 0
FLO1632S from_integer 2, 1
FLO1632U from_integer 2, 0
FLO2432S from_integer 3, 1
FLO2432U from_integer 3, 0
FLO3232S from_integer 4, 1
FLO3232U from_integer 4, 0

INT3208 to_integer 1
INT3216 to_integer 2
INT3224 to_integer 3
INT3232 to_integer 4

convert
  movwf POSTINC1
  rcall stack_a
  call __c18_float_to_integer
  drop 5
  goto __c18_restore_context

stack_a
  stack FLOAT_A, 4
  return

stack_b
  stack FLOAT_B, 4
  return

finish_binary
  drop 4
finish_unary
  drop 4
  copy FLOAT_A, INTEGER_A(4), 4
  goto __c18_restore_context

finish_comparison
  drop 8
  call __c18_restore_context
  drop 1
  movff POSTDEC1, FLOAT_A + 3
  movff POSTDEC1, FLOAT_A + 2
  movff POSTDEC1, FLOAT_A + 1
  movff INDF1, FLOAT_A
  iorlw 0
  return

  end
