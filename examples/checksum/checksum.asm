; unsigned char checksum(const char *text), by C18's calling convention.

        #include <p18cxxx.inc>

        global  checksum

        code
checksum:
        movlw   -2              ; The argument is just below the stack pointer.
        movff   PLUSW1, FSR0L
        movlw   -1
        movff   PLUSW1, FSR0H
        movlw   0
next:
        xorwf   INDF0, W
        tstfsz  POSTINC0
        bra     next
        return                  ; A byte is returned in W.

        end
