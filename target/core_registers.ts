/** The registers of the processor core, which lie at the same address in every PIC18. */

// deno-fmt-ignore
export const CORE_REGISTERS = {
  STATUS: 0xFD8,
  FSR2L: 0xFD9, FSR2H: 0xFDA, PLUSW2: 0xFDB, PREINC2: 0xFDC, POSTDEC2: 0xFDD, POSTINC2: 0xFDE, INDF2: 0xFDF,
  BSR: 0xFE0,
  FSR1L: 0xFE1, FSR1H: 0xFE2, PLUSW1: 0xFE3, PREINC1: 0xFE4, POSTDEC1: 0xFE5, POSTINC1: 0xFE6, INDF1: 0xFE7,
  WREG: 0xFE8,
  FSR0L: 0xFE9, FSR0H: 0xFEA, PLUSW0: 0xFEB, PREINC0: 0xFEC, POSTDEC0: 0xFED, POSTINC0: 0xFEE, INDF0: 0xFEF,
  INTCON3: 0xFF0, INTCON2: 0xFF1, INTCON: 0xFF2,
  PRODL: 0xFF3, PRODH: 0xFF4,
  TABLAT: 0xFF5, TBLPTRL: 0xFF6, TBLPTRH: 0xFF7, TBLPTRU: 0xFF8,
  PCL: 0xFF9, PCLATH: 0xFFA, PCLATU: 0xFFB,
  STKPTR: 0xFFC, TOSL: 0xFFD, TOSH: 0xFFE, TOSU: 0xFFF,
} as const;

export type CoreRegister = keyof typeof CORE_REGISTERS;

/** What MOVFF and MOVSF must not write: PCL and the top of the return stack. */
export const FORBIDDEN_MOVE_TARGETS: readonly number[] = [
  CORE_REGISTERS.PCL,
  CORE_REGISTERS.TOSL,
  CORE_REGISTERS.TOSH,
  CORE_REGISTERS.TOSU,
];

export const RETURN_STACK_LEVELS = 31;
export const BANK_SIZE = 256;
