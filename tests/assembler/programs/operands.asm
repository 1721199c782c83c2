; Default operands, the automatic access bit, and every way to write a number.
        list    p=18f4550
        #include <p18f4550.inc>

        cblock  0x5E
        near_one, near_two
        banked_one
        buffer:0x10, after_buffer
        endc
        cblock
        continued:2
        endc

        org     0
start:  movf    near_two
        movf    banked_one, w
        movf    after_buffer, F
        movf    continued, W, ACCESS
        movwf   near_one, BANKED
        movwf   0x120, A
        movwf   0x20, 1
        clrf    PORTB
        clrf    0xF5F
        clrf    0xF60
        bsf     INTCON, GIE
        btg     0x220, 7, 1
        movff   buffer + 3, POSTINC0
        lfsr    FSR2, 0x345
        movlb   3
        banksel 0x7FF
        pagesel start
        call    ahead, FAST
        rcall   start
        bnz     $ + 4
        goto    $
        tblrd   *+
        tblwt+*
ahead   return  FAST
        retfie
        retlw   -1

        movlw   10
        movlw   .10
        movlw   0x1f
        movlw   1Fh
        movlw   0ah
        movlw   17o
        movlw   17q
        movlw   H'a5'
        movlw   d'200'
        movlw   O'17'
        movlw   B'10100101'
        movlw   A'x'
        movlw   ';'
        movlw   '\n'
        movlw   "q"
        radix   dec
        movlw   10
        movlw   101b
        movlw   99d
        radix   oct
        movlw   10
        radix   dec

        dw      1 + 2 * 3, (1 + 2) * 3, -7 / 2, -7 % 4, 1 << 2 + 1, -8 >> 1
        dw      ~5 & 0xFF, !0 + 1, !7, 6 ^ 3, 8 | 1, 3 < 4, 4 <= 3, 3 > 4, 4 >= 4, 1 == 1, 1 != 1
        dw      2 && 0, 2 || 0, 1 || 0 && 0, 10 - 3 - 2, 100 / 10 / 5
        dw      low 0x123456, high 0x123456, upper 0x123456, high 0x1234 + 1, HIGH(ahead + 0x100)
        end
