; unsigned char swap_nibbles(unsigned char byte), in C18's calling convention.
        #include <p18f4620.inc>
        global  swap_nibbles
        code
swap_nibbles:
        movlw   -1
        swapf   PLUSW1, W
        return
        end
