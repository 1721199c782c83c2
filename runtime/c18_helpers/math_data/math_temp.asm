; Scratch bytes that C18's library lends to assembly code.

  processor 18cxx

MATH_DATA udata_acs
TEMPB3
__TEMPB3    res 1
TEMPB2
__TEMPB2    res 1
TEMPB1
__TEMPB1    res 1
TEMP
__TEMP
TEMPB0
__TEMPB0    res 1

  global TEMPB3, __TEMPB3, TEMPB2, __TEMPB2, TEMPB1, __TEMPB1
  global TEMP, __TEMP, TEMPB0, __TEMPB0
  end
