; Data directives, and memory outside the program.
        processor 18f4620
        #include "p18f4620.inc"

        config  OSC = HS, WDT = OFF
        config  BORV = 2
        __idlocs _IDLOC0, 0x12
        __idlocs _IDLOC1, 0x34

        org     0x100
table   db      1, 2, 3
        db      "odd", 0, "x;y", 'z'
        db      "\t\x41\101\"\\"
        db      low after, high after
        dw      0x1234, "abc", table, -1
        data    "ab", 1, 'c'
        da      "hello"
        dt      "hi", 3, low table
        de      1, 2, 3
        fill    0xABCD, 6
        fill    (nop), 4
        fill    (goto table), 4
        res     4
after   fill    0x55, 0x180 - $

        org     0xF00000
        de      1, 2, 3
second  de      "ab", low second
        end
