; setjmp and longjmp. C18's own header calls the entry points with one underscore, with the buffer in
; FSR0 and the value in PROD; the others take their arguments from the stack.

        radix   dec
        global  __pic18_setjmp, __pic18_longjmp, _setjmp, _longjmp
        extern  FSR0L, FSR0H, FSR1L, FSR1H, FSR2L, FSR2H, POSTINC0, PLUSW1
        extern  PRODL, PRODH, STKPTR, TOSL, TOSH, TOSU, INTCON, TABLAT

GIE     equ     7

argument macro  offset, register
        movlw   256 - offset
        movff   PLUSW1, register
        endm

; MOVFF cannot write the top of the return stack.
restore macro   register
        movf    POSTINC0, 0, 0
        movwf   register, 0
        endm

.setjmp code
__pic18_setjmp:
        argument 2, FSR0L
        argument 1, FSR0H
_setjmp:
        movff   FSR1L, POSTINC0
        movff   FSR1H, POSTINC0
        movff   FSR2L, POSTINC0
        movff   FSR2H, POSTINC0
        movff   STKPTR, POSTINC0
        movff   TOSL, POSTINC0
        movff   TOSH, POSTINC0
        movff   TOSU, POSTINC0
        clrf    PRODL, 0
        clrf    PRODH, 0
        return  0

__pic18_longjmp:
        argument 4, PRODL
        argument 3, PRODH
        argument 2, FSR0L
        argument 1, FSR0H
_longjmp:
        ; An interrupt must not find a stack pointer half written.
        movff   INTCON, TABLAT
        bcf     INTCON, GIE, 0
        restore FSR1L
        restore FSR1H
        restore FSR2L
        restore FSR2H
        restore STKPTR
        restore TOSL
        restore TOSH
        restore TOSU
        btfsc   TABLAT, GIE, 0
        bsf     INTCON, GIE, 0
        movf    PRODL, 0, 0
        iorwf   PRODH, 0, 0
        bnz     done
        incf    PRODL, 1, 0
done:
        return  0

        end
