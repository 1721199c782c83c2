; Where extended mode returns 3- and 4-byte results, low byte first.

  processor 18cxx

MATH_DATA udata
__RETVAL0 res 1
__RETVAL1 res 1
__RETVAL2 res 1
__RETVAL3 res 1

  global __RETVAL0, __RETVAL1, __RETVAL2, __RETVAL3
  end
