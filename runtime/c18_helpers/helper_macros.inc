; What the helpers of both modes share. Operands are named by the address of their low byte: in
; MATH_DATA, or in extended mode as an offset from FSR2.

  processor 18cxx
  radix dec

STATUS   equ 0xFD8
FSR2L    equ 0xFD9
FSR2H    equ 0xFDA
BSR      equ 0xFE0
FSR1L    equ 0xFE1
FSR1H    equ 0xFE2
POSTDEC1 equ 0xFE5
POSTINC1 equ 0xFE6
INDF1    equ 0xFE7
WREG     equ 0xFE8
FSR0L    equ 0xFE9
FSR0H    equ 0xFEA
POSTDEC0 equ 0xFED
POSTINC0 equ 0xFEE
PRODL    equ 0xFF3
PRODH    equ 0xFF4
CARRY    equ 0

#ifdef __EXTENDED18__
#define AT(address) [address]
#else
#define AT(address) address
; Integers of every size end at B0, their most significant byte. A float ends one byte higher.
#define INTEGER_A(size) (__AARGB0 + 1 - (size))
#define INTEGER_B(size) (__BARGB0 + 1 - (size))
#define REMAINDER(size) (__AARGB0 - 3 - (size))
#define FLOAT_A (__AARGB0 - 2)
#define FLOAT_B (__BARGB0 - 2)
#endif

; Applies `first` to the low byte and `rest` to each byte above it.
each macro first, rest, operand, size
  local index = 1
  first AT(operand), F
  while index < size
    rest AT(operand + index), F
index++
  endw
  endm

; The same with each byte of `source` in W. Results go to `destination`, W or F.
combine macro first, rest, target, source, size, destination
  local index = 1
  movf AT(source), W
  first AT(target), destination
  while index < size
    movf AT(source + index), W
    rest AT(target + index), destination
index++
  endw
  endm

clear macro operand, size
  local index = 0
  while index < size
    clrf AT(operand + index)
index++
  endw
  endm

negate macro operand, size
  each comf, comf, operand, size
  movlw 0
  each incf, addwfc, operand, size
  endm

; Goes downward, so `target` may overlap the top of `source`.
copy macro target, source, size
  local index = size
  while index > 0
index--
    movf AT(source + index), W
    movwf AT(target + index)
  endw
  endm

stack macro operand, size
  local index = 0
  while index < size
    movf AT(operand + index), W
    movwf POSTINC1
index++
  endw
  endm

; Pushes `count` bytes that extend the integer whose top byte is `top`.
widen macro top, is_signed, count
  local index = 0
  movlw 0
  if is_signed
    btfsc top, 7
    movlw 0xFF
  endif
  while index < count
    movwf POSTINC1
index++
  endw
  endm

; Keeps W.
drop macro size
#ifdef __EXTENDED18__
  subfsr 1, size
#else
  local index = 0
  while index < size
    movf POSTDEC1, F
index++
  endw
#endif
  endm

; Leaves the quotient in place of the dividend. The count of bits is kept in the scratch byte.
divide_unsigned macro dividend, size, divisor, remainder, divisor_size
  local next_bit, subtract, counted
  clear remainder, divisor_size
  movlw 8 * size
  movwf INDF1
next_bit
  bcf STATUS, CARRY
  each rlcf, rlcf, dividend, size
  each rlcf, rlcf, remainder, divisor_size
  bc subtract
  combine subwf, subwfb, remainder, divisor, divisor_size, W
  bnc counted
subtract
  combine subwf, subwfb, remainder, divisor, divisor_size, F
  bsf AT(dividend), 0
counted
  decfsz INDF1, F
  bra next_bit
  return
  endm

; As in C18's traditional mode, the remainder takes the quotient's sign.
divide_signed macro dividend, size, divisor, remainder, divisor_size, unsigned_routine
  movf AT(dividend + size - 1), W
  xorwf AT(divisor + divisor_size - 1), W
  divide_with_sign dividend, size, divisor, remainder, divisor_size, unsigned_routine
  endm

; Divides the magnitudes, and gives both results the sign of W.
divide_with_sign macro dividend, size, divisor, remainder, divisor_size, unsigned_routine
  local dividend_positive, divisor_positive
  movwf POSTINC1
  btfss AT(dividend + size - 1), 7
  bra dividend_positive
  negate dividend, size
dividend_positive
  btfss AT(divisor + divisor_size - 1), 7
  bra divisor_positive
  negate divisor, divisor_size
divisor_positive
  rcall unsigned_routine
  drop 1
  btfss INDF1, 7
  return
  negate dividend, size
  negate remainder, divisor_size
  return
  endm
