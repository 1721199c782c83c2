; In extended mode the right operand is pushed and then the left, and a helper replaces them with
; its result.

#include "helper_macros.inc"

; Points FSR2 at the lowest of `size` bytes of operands.
enter macro size
  movff FSR2L, POSTINC1
  movff FSR2H, POSTINC1
  movff FSR1L, FSR2L
  movff FSR1H, FSR2H
  subfsr 2, size + 2
  endm

; Returns with `surplus` bytes fewer on the stack than at `enter`. Keeps W and the flags.
leave macro surplus
  subfsr 1, 1
  movff POSTDEC1, FSR2H
  movff INDF1, FSR2L
  subfsr 1, surplus
  return
  endm

; Puts `size` bytes from `source` where the operands began.
deliver macro source, size
  local index = 0
  while index < size
    movff source + index, WREG
    movwf [index]
index++
  endw
  endm

; Calls a C function with the operands, `size` bytes in all, as its arguments.
forward macro function, size
  enter size
  call __c18_save_context
  stack 0, size
  call function
  drop size
  endm
