; With linked_other.asm: each kind of section and relocation.
        list    p=18f4550
        #include <p18f4550.inc>

        extern  other, shared
        global  back

        config  FOSC = HS, WDT = OFF

        udata
counter res     2
        udata_acs
flags   res     1
scratch access_ovr
first   res     2
fixed   udata   0x210
pinned  res     1
        idata
values  db      1, 2, "ab"
        dw      back, "c"
        res     2

vector  code    0
        goto    start

        code
start   banksel counter
        movf    counter + 1, W
        movwf   flags
        incf    first, F
        clrf    pinned
        movf    shared, W, BANKED
        movlb   shared
        movff   shared + 1, values
        lfsr    0, counter
        movlw   low table
        movlw   high (table + 0x102)
        movlw   upper table
        movlw   counter
        call    other
        rcall   other
back    bz      start
        bra     back
table   dw      other, table + 2
        db      low other, high other
        dt      low back
        res     2

        org     0x400
placed  bra     placed
        end
