/* The body of the three start-up modules, each of which first defines `PREPARE_RAM()`. */

extern int main(void);
extern void __init(void);
extern void __zero_memory(void);
extern void _do_cinit(void);
void _startup(void);

#pragma code _startup_scn
void __pic18_start(void) {
  PREPARE_RAM();
  for (;;) {
    __init();
    __pic18_exit(main());
  }
}

#pragma verbatim

void _startup(void) {
  _asm
    LFSR 1, _stack
    LFSR 2, _stack
    CLRF TBLPTRU, 0
    GOTO __pic18_start
  _endasm
}

#pragma code _entry_scn = 0x000000
void _entry(void) {
  _asm GOTO _startup _endasm
}
