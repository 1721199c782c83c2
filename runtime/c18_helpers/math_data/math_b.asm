; Operand B of C18's arithmetic helpers.

  processor 18cxx

MATH_DATA udata_acs
BARGB3
__BARGB3    res 1
BARGB2
__BARGB2    res 1
BARGB1
__BARGB1    res 1
BARGB0
__BARGB0    res 1
BEXP
__BEXP      res 1

  global BARGB3, __BARGB3, BARGB2, __BARGB2, BARGB1, __BARGB1
  global BARGB0, __BARGB0, BEXP, __BEXP
  end
