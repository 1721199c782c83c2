; A whole program in absolute assembly: a square wave on RB0, with a period of six cycles.

        list    p=18f4550
        #include <p18f4550.inc>

        config  WDT = OFF, PBADEN = OFF, LVP = OFF

        org     0
        bcf     TRISB, 0
again:
        btg     LATB, 0
        bra     again

        end
