; The flags of C18's floating-point library, which start-up code clears. The helpers ignore them.

  processor 18cxx

MATH_DATA udata_acs
SIGN        res 1
FPFLAGSbits
__FPFLAGSbits
FPFLAGS
__FPFLAGS   res 1

  global SIGN, FPFLAGSbits, __FPFLAGSbits, FPFLAGS, __FPFLAGS
  end
