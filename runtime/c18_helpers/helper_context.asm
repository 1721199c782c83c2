; C18's code counts on a helper to change less than a C function may. A helper that calls C brackets
; the call with these routines, which keep BSR, FSR0, PROD and all of .tmpdata on the stack.

#include "helper_macros.inc"

  global __c18_save_context, __c18_restore_context

#ifdef __EXTENDED18__
.tmpdata udata_ovr
#else
.tmpdata access_ovr
#endif
temporaries res 1

.c18_helper_context code

__c18_save_context
  movff BSR, POSTINC1
  movff FSR0L, POSTINC1
  movff FSR0H, POSTINC1
  movff PRODL, POSTINC1
  movff PRODH, POSTINC1
  lfsr 0, temporaries
  movlw scnsz_low temporaries
  movwf PRODL
save_byte
  movff POSTINC0, POSTINC1
  decfsz PRODL, F
  bra save_byte
  return

; Keeps W, and sets Z by it.
__c18_restore_context
  movwf PRODH
  lfsr 0, scnend_lfsr temporaries
  movlw scnsz_low temporaries
  movwf PRODL
  drop 1
restore_byte
  movff POSTDEC1, POSTDEC0
  decfsz PRODL, F
  bra restore_byte
  movf PRODH, W
  movff POSTDEC1, PRODH
  movff POSTDEC1, PRODL
  movff POSTDEC1, FSR0H
  movff POSTDEC1, FSR0L
  movff INDF1, BSR
  return

  end
