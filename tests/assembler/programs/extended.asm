; The extended instructions and indexed addressing.
        list    pe=18f4620
        #include <p18f4620.inc>

offset  equ     5
        org     0
        addfsr  FSR1, 3
        subfsr  2, 0x3F
        pushl   0xA5
        movsf   [offset], 0x123
        movss   [1], [0x7F]
        movf    [offset + 1], W
        addwf   [0x5F], F
        clrf    [0]
        bsf     [2], 7
        movwf   PORTB
        movwf   0x160, BANKED
        callw
        addulnk 2
        subulnk 4
        end
