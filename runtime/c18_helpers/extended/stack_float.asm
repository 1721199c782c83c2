; C18's floating-point helpers for extended mode, as calls of the run-time library's own arithmetic.

#include "stack_frame.inc"

  extern __RETVAL0, __c18_save_context, __c18_restore_context, __c18_float_to_integer
  extern __pic18_fadd, __pic18_fsub, __pic18_fmul, __pic18_fdiv, __pic18_feq, __pic18_flt
  extern __pic18_itof, __pic18_utof

  global __addFP, __subFP, __mulFP, __divFP, __eqFP, __ltFP, __gtFP
  global __cast08sFP, __cast08uFP, __cast16sFP, __cast16uFP
  global __cast24sFP, __cast24uFP, __cast32sFP, __cast32uFP
  global __castFP08, __castFP16, __castFP24, __castFP32

binary macro function, finish
  rcall begin_binary
  stack 0, 8
  call function
  bra finish
  endm

; The integer is first widened where it lies, which makes room for the result.
from_integer macro size, is_signed
  subfsr 1, 1
  movf POSTINC1, W
  movwf INDF1
  widen INDF1, is_signed, 4 - size
  if is_signed
    bra __cast32sFP
  else
    bra __cast32uFP
  endif
  endm

to_integer macro size
  enter 4
  call __c18_save_context
  movlw 8 * (4 - size)
  rcall convert
  deliver __RETVAL0 + 4 - size, size
  call __c18_restore_context
  leave 4 - size
  endm

.c18_stack_float code

__addFP binary __pic18_fadd, finish_arithmetic
__subFP binary __pic18_fsub, finish_arithmetic
__mulFP binary __pic18_fmul, finish_arithmetic
__divFP binary __pic18_fdiv, finish_arithmetic
__eqFP  binary __pic18_feq, finish_comparison
__ltFP  binary __pic18_flt, finish_comparison

__gtFP
  rcall begin_binary
  stack 4, 4
  stack 0, 4
  call __pic18_flt
finish_comparison
  drop 8
  call __c18_restore_context
  leave 8

begin_binary
  enter 8
  goto __c18_save_context

finish_arithmetic
  drop 8
  rcall deliver_float
  leave 4

deliver_float
  deliver __RETVAL0, 4
  goto __c18_restore_context

__cast08sFP from_integer 1, 1
__cast08uFP from_integer 1, 0
__cast16sFP from_integer 2, 1
__cast16uFP from_integer 2, 0
__cast24sFP from_integer 3, 1
__cast24uFP from_integer 3, 0

__cast32sFP
  forward __pic18_itof, 4
  bra finish_unary

__cast32uFP
  forward __pic18_utof, 4
finish_unary
  rcall deliver_float
  leave 0

__castFP08 to_integer 1
__castFP16 to_integer 2
__castFP24 to_integer 3
__castFP32 to_integer 4

convert
  movwf POSTINC1
  stack 0, 4
  call __c18_float_to_integer
  drop 5
  return

  end
