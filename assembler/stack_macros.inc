; Stands in for P18MACRO.INC: pushes and pops on C18's software stack, low byte first.

Stk1PushFromReg macro register
  movff register, POSTINC1
  endm

Stk2PushFromReg macro register
  movff register, POSTINC1
  movff register + 1, POSTINC1
  endm

Stk1PopToReg macro register
  movf POSTDEC1, F
  movff INDF1, register
  endm

Stk2PopToReg macro register
  movf POSTDEC1, F
  movff POSTDEC1, register + 1
  movff INDF1, register
  endm
