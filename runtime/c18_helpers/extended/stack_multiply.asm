; C18's multiplications for extended mode, as calls of the run-time library's own.

#include "stack_frame.inc"

  extern __pic18_mul16, __pic18_mul24, __pic18_mul32
  extern __RETVAL0, __c18_save_context, __c18_restore_context

  global __mul16, __mul24, __mul32

multiply macro function, size, result
  forward function, 2 * size
  deliver result, size
  call __c18_restore_context
  leave size
  endm

.c18_stack_multiply code

__mul16 multiply __pic18_mul16, 2, PRODL
__mul24 multiply __pic18_mul24, 3, __RETVAL0
__mul32 multiply __pic18_mul32, 4, __RETVAL0

  end
