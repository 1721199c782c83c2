; Macros, text substitution, conditionals and loops.
        list    p=18f452, r=dec
        #include <p18f452.inc>

#define LED     PORTB, 3
#define TWICE(x) ((x) * 2)
#define EMPTY
        constant limit = 4
        variable total = 0, step

pulse   macro   register, bit
        bsf     register, bit
        bcf     register, bit
        endm

wait    macro   turns
        local   again, count = turns + 1
        if turns == 0
          exitm
        endif
        movlw   count
again   decfsz  WREG, F
        bra     again
        endm

blink   macro   turns
        pulse   PORTB, 3
        wait    turns
        wait    TWICE(turns)
        endm

countdown macro n
        if n > 0
          retlw n
          countdown n - 1
        endif
        endm

        org     0
        bsf     LED
        blink   0
        blink   5
        countdown 3

row = 0
        while row < limit
entry#v(row) dw row * row
column set 0
          while column < row
            dw  (row << 8) | column
column++
          endw
total += row
row = row + 1
        endw
        goto    entry#v(limit - 1)
        goto    entry2

step = 100
step -= 4
step *= 3
step /= 2
step %= 100
step <<= 3
step >>= 1
step |= 1
step &= 0xFD
step ^= 0x10
step--
        dw      total, step

#ifdef EMPTY
        movlw   1
  #ifndef LED
        movlw   never
  #else
        movlw   2
  #endif
#else
        if 1
          error "skipped"
        endif
#endif
#undefine EMPTY
        ifdef   EMPTY
          movlw 3
        endif
        ifdef   __18F452
          movlw 4
        endif
        end
