; void WriteUART(char data), on RB4. A bit takes 12 cycles more than the body of DelayTXBitUART.

        extern  DelayTXBitUART, LATB, PLUSW1, STATUS
        global  WriteUART

CARRY   equ     0
PIN     equ     4

        udata
waiting res     1               ; the bits still to send, lowest first
count   res     1

        code
WriteUART
        banksel waiting
        movlw   0xFF
        movf    PLUSW1, 0, 0
        movwf   waiting, 1
        movlw   .10
        movwf   count, 1
        bcf     STATUS, CARRY, 0 ; the start bit
next_bit
        btfsc   STATUS, CARRY, 0
        bsf     LATB, PIN, 0
        btfss   STATUS, CARRY, 0
        bcf     LATB, PIN, 0
        call    DelayTXBitUART, 0
        banksel waiting
        bsf     STATUS, CARRY, 0 ; the stop bit follows the data in
        rrcf    waiting, 1, 1
        decfsz  count, 1, 1
        bra     next_bit
        return

        end
