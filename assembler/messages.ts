/** The assembler's complaints under MPASM's numbers, and the limits on what it reads. */

import type { Severity } from "../base/diagnostics.ts";

/** Numbers in the 100s are errors, in the 200s warnings and in the 300s messages. */
export const Code = {
  UserError: 101,
  TooLarge: 102,
  CannotOpen: 105,
  SubstitutionTooComplex: 106,
  IllegalDigit: 107,
  IllegalCharacter: 108,
  UnmatchedOpen: 109,
  UnmatchedClose: 110,
  MissingSymbol: 111,
  MissingOperator: 112,
  Undefined: 113,
  DivideByZero: 114,
  DuplicateSymbol: 115,
  DuplicateLabel: 116,
  Overwrite: 118,
  IllegalLabel: 121,
  IllegalOpcode: 122,
  IllegalDirective: 123,
  IllegalArgument: 124,
  IllegalCondition: 125,
  OutOfRange: 126,
  TooManyArguments: 127,
  MissingArgument: 128,
  Expected: 129,
  ProcessorRedefined: 130,
  NoProcessor: 131,
  UnknownProcessor: 132,
  MacroNameMissing: 135,
  DuplicateMacro: 136,
  MacrosTooDeep: 137,
  IncludesTooDeep: 138,
  EndlessWhile: 140,
  WhilesTooDeep: 141,
  ConditionalsTooDeep: 142,
  IllegalNesting: 143,
  UnmatchedEndc: 144,
  UnmatchedEndm: 145,
  UnmatchedExitm: 146,
  LineTooLong: 148,
  ObjectOnly: 149,
  LabelOutsideSection: 150,
  TooComplex: 151,
  WrongSection: 152,
  SectionReopened: 154,
  OverlayMoved: 155,
  NotAnAddress: 156,
  OddOrigin: 157,
  OddReserve: 158,
  OddFill: 159,
  Negative: 161,
  NoExtendedSet: 165,
  MissingBracket: 167,
  BracketsRequired: 168,
  AccessWithIndex: 169,
  ForbiddenTarget: 172,
  Configuration: 176,
  MixedConfiguration: 177,

  NotDefinedYet: 201,
  Truncated: 202,
  OpcodeInColumnOne: 203,
  DirectiveInColumnOne: 205,
  MacroInColumnOne: 206,
  IndentedLabel: 207,
  MissingQuote: 209,
  ExtraComma: 210,
  ExtraArguments: 211,
  ExpectedEnd: 212,
  ProcessorSuperseded: 215,
  UnknownRadix: 218,
  BadRam: 219,
  PastProgramMemory: 220,
  UnknownMessage: 221,
  ErrorsStay: 222,
  OddTarget: 226,
  BadRom: 228,

  UserMessage: 301,
  WordTooLarge: 303,
  NoSelectionNeeded: 312,
  BlockFromZero: 313,
} as const;

export function severityOf(code: number): Severity {
  return code < 200 ? "error" : code < 300 ? "warning" : "message";
}

export const LIMITS = {
  /** Of includes, macros, conditionals and `while` loops, each. */
  nesting: 256,
  /** Of parentheses and operators, and of `#define`s that name each other. */
  expressionDepth: 200,
  lineLength: 65_536,
  whileTurns: 8192,
  /** Lines read, counting each time that a macro or loop repeats one. */
  lines: 1_000_000,
  /** The same in characters, with substitutions. */
  characters: 50_000_000,
  sections: 30_000,
  outputBytes: 4 << 20,
  diagnostics: 500,
  passes: 8,
  /** Spellings of parts, in `list p=` and the names of include files. */
  parts: 16,
} as const;

/** Abandons the statement; assembly goes on with the next. Not an `Error`, which is slow to make. */
export class Fault {
  constructor(
    readonly code: number,
    readonly text: string,
    /** The words at fault, for the caret. */
    readonly culprit?: string,
    /** Lazy, because most faults of a first pass are only forward references. */
    readonly hint?: () => string | undefined,
  ) {}
}

/** A limit was passed: assembly stops. */
export class FatalFault extends Fault {}
