; The foreign side of convention.c. The test defines EXTENDED in extended mode.

#include p18cxxx.inc
  radix dec

  extern seen, to_push, push_count, callback, returned, stack_change, frame_change
  extern sum_mixed, identity1, identity2, identity3, identity4, sum_list, sum_pair

#ifdef EXTENDED
  extern __RETVAL0
#define RESULT3 __RETVAL0
#define RESULT4 __RETVAL0
.tmpdata udata_ovr
#else
  extern __AARGB2, __AARGB3, static_difference, __static_difference:0, __static_difference:1
#define RESULT3 __AARGB2
#define RESULT4 __AARGB3
.tmpdata access_ovr
#endif
temporaries res 8

  udata
stack_before res 1
frame_before res 1
count res 1

  code

; Changes everything that a callee may.
clobber
  lfsr 0, temporaries
  movlw 0xE7
index = 0
  while index < 8
    movwf POSTINC0
    movff WREG, RESULT4 + index % 4
index++
  endw
  movwf PRODL
  movwf PRODH
  movwf TABLAT
  movwf TBLPTRL
  movwf TBLPTRH
  movwf PCLATH
  lfsr 0, 0xE77
  movlb 14
  addlw 0x99
  return

; Each of these copies the top 16 bytes of the stack to `seen`.
  global take_mixed, take_list, take_pair, take_pointers
take_mixed
take_list
take_pair
take_pointers
  lfsr 0, seen
  movlw -16
copy_byte
  movff PLUSW1, POSTINC0
  incfsz WREG, F
  bra copy_byte
  bra clobber

put macro place, value, size
  local index = 0
  while index < size
    movlw (value >> 8 * index) & 0xFF
    movff WREG, place + index
index++
  endw
  endm

giver macro name, place, value, size
  global name
name
  rcall clobber
  put place, value, size
  return
  endm

  giver give1, WREG, 0x81, 1
  giver give2, PRODL, 0x8281, 2
  giver give3, RESULT3, 0x838281, 3
  giver give4, RESULT4, 0x84838281, 4
  giver give_float, RESULT4, 0x3FC00000, 4
  giver give_pair, RESULT3, 0x838281, 3

; Pushes `push_count` bytes of `to_push`, calls, and records what comes back.
caller macro name, function, size
  global name
name
  rcall push_arguments
  call function
  movff WREG, returned
  if size != 1
    movff place#v(size), returned
    movff place#v(size) + 1, returned + 1
    movff place#v(size) + 2, returned + 2
    movff place#v(size) + 3, returned + 3
  endif
  bra pop_arguments
  endm

place2 equ PRODL
place3 equ RESULT3
place4 equ RESULT4

  caller call_mixed, sum_mixed, 4
  caller call_identity1, identity1, 1
  caller call_identity2, identity2, 2
  caller call_identity3, identity3, 3
  caller call_identity4, identity4, 4
  caller call_list, sum_list, 4
  caller call_pair, sum_pair, 2
  caller call_back, through_pointer, 2

through_pointer
  movff callback + 1, PCLATH
  movff callback, WREG
  movwf PCL

push_arguments
  banksel count
  movff push_count, count
  lfsr 0, to_push
push_byte
  movff POSTINC0, POSTINC1
  decfsz count, F, BANKED
  bra push_byte
  movff FSR1L, stack_before
  movff FSR2L, frame_before
  bra clobber

pop_arguments
  banksel count
  movf stack_before, W, BANKED
  subwf FSR1L, W
  movff WREG, stack_change
  movf frame_before, W, BANKED
  subwf FSR2L, W
  movff WREG, frame_change
  movff push_count, WREG
  subwf FSR1L, F
  movlw 0
  subwfb FSR1H, F
  bra clobber

#ifndef EXTENDED
  global call_static, take_static, __take_static:0, __take_static:1

call_static
  put __static_difference:0, 0x1234, 2
  put __static_difference:1, 0x11, 1
  call static_difference
  return

take_static
  movff __take_static:0, seen
  movff __take_static:0 + 1, seen + 1
  movff __take_static:1, seen + 2
  bra clobber

  udata
__take_static:0 res 2
__take_static:1 res 1
#endif

  end
