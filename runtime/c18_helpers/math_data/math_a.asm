; Operand A of C18's arithmetic helpers, which also carries 3- and 4-byte results. B0 is the most
; significant byte. Here and in the other members, the names without underscores are C18 v2's.

  processor 18cxx

MATH_DATA udata_acs
REMB3
__REMB3
AARGB7
__AARGB7    res 1
REMB2
__REMB2
AARGB6
__AARGB6    res 1
REMB1
__REMB1
AARGB5
__AARGB5    res 1
REMB0
__REMB0
AARGB4
__AARGB4    res 1
AARGB3
__AARGB3    res 1
AARGB2
__AARGB2    res 1
AARGB1
__AARGB1    res 1
AARGB0
__AARGB0    res 1
AEXP
__AEXP      res 1

  global REMB3, __REMB3, AARGB7, __AARGB7, REMB2, __REMB2, AARGB6, __AARGB6
  global REMB1, __REMB1, AARGB5, __AARGB5, REMB0, __REMB0, AARGB4, __AARGB4
  global AARGB3, __AARGB3, AARGB2, __AARGB2, AARGB1, __AARGB1
  global AARGB0, __AARGB0, AEXP, __AEXP
  end
