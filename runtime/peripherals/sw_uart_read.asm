; char ReadUART(void), on RB5. A bit takes 14 cycles more than the body of DelayRXBitUART.

        extern  DelayRXBitUART, DelayRXHalfBitUART, PORTB, STATUS
        global  ReadUART

CARRY   equ     0
PIN     equ     5

        udata
arrived res     1               ; the bits so far, above a 1 that falls out after the eighth

        code
ReadUART
        btfsc   PORTB, PIN, 0
        bra     ReadUART
        banksel arrived
        movlw   0x80
        movwf   arrived, 1
        call    DelayRXHalfBitUART, 0
next_bit
        nop
        nop
        nop
        call    DelayRXBitUART, 0
        banksel arrived
        bcf     STATUS, CARRY, 0
        btfsc   PORTB, PIN, 0
        bsf     STATUS, CARRY, 0
        rrcf    arrived, 1, 1
        bnc     next_bit
        call    DelayRXBitUART, 0 ; into the stop bit
        banksel arrived
        movf    arrived, 0, 1
        return

        end
