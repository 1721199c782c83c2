# A makefile as written for Microchip's tools. 'pic18 aliases' supplies their names.

PART = 18F4550

checksum.hex: main.o checksum.o
	mplink /p$(PART) $^ /u_CRUNTIME /ochecksum.cof

%.o: %.c
	mcc18 -p=$(PART) $< -fo=$@

%.o: %.asm
	mpasmwin /q /p$(PART) /o$@ $<
