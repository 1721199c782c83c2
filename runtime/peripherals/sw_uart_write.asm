; void WriteUART(char data), on RB4. A bit takes 12 cycles more than the body of DelayTXBitUART.

        extern  DelayTXBitUART, LATB, PLUSW1, STATUS
        global  WriteUART

CARRY   equ     0
PIN     equ     4

        udata
changes res     1               ; a 1 for each bit that differs from the one before it
count   res     1

        code
WriteUART
        banksel changes
        movlw   0xFF
        movf    PLUSW1, 0, 0
        movwf   changes, 1
        addwf   changes, 0, 1
        xorwf   changes, 1, 1
        bcf     LATB, PIN, 0    ; the start bit
        movlw   8
        movwf   count, 1
        nop
next_bit
        call    DelayTXBitUART, 0
        banksel changes
        rrcf    changes, 1, 1
        nop
        btfsc   STATUS, CARRY, 0
        btg     LATB, PIN, 0
        decfsz  count, 1, 1
        bra     next_bit
        call    DelayTXBitUART, 0
        bra     $ + 2
        bra     $ + 2
        nop
        bsf     LATB, PIN, 0    ; the stop bit
        goto    DelayTXBitUART

        end
