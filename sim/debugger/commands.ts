/** The debugger's commands, their short forms and their help. */

interface CommandSpec {
  readonly operands: string;
  readonly help: string;
  /** An empty line does it again. */
  readonly repeats?: boolean;
}

// deno-fmt-ignore
const SPECS = {
  break: { operands: "[PLACE] [if EXPR]", help: "Stop at FUNCTION, LINE, FILE:LINE or *ADDRESS" },
  tbreak: { operands: "[PLACE] [if EXPR]", help: "The same, once" },
  watch: { operands: "EXPR [if EXPR]", help: "Stop when the program changes a variable or register" },
  rwatch: { operands: "EXPR [if EXPR]", help: "Stop when it reads one" },
  delete: { operands: "[N...]", help: "Remove breakpoints and watchpoints" },
  disable: { operands: "[N...]", help: "Ignore them for now" },
  enable: { operands: "[N...]", help: "Heed them again" },
  run: { operands: "", help: "Run from power-on" },
  start: { operands: "", help: "Run from power-on to main" },
  continue: { operands: "[N]", help: "Run on; Ctrl-C stops", repeats: true },
  step: { operands: "[N]", help: "Run one line, entering calls", repeats: true },
  next: { operands: "[N]", help: "Run one line, calls included", repeats: true },
  stepi: { operands: "[N]", help: "Run one instruction", repeats: true },
  nexti: { operands: "[N]", help: "Run one instruction, or a whole call", repeats: true },
  finish: { operands: "", help: "Run until the selected function returns", repeats: true },
  until: { operands: "PLACE", help: "Run to a place" },
  backtrace: { operands: "", help: "Show the chain of calls" },
  frame: { operands: "[N]", help: "Select a frame of it" },
  up: { operands: "[N]", help: "Select the caller", repeats: true },
  down: { operands: "[N]", help: "Select the callee", repeats: true },
  print: { operands: "[/xdutc] EXPR", help: "Show a C expression; registers and $cycles work too" },
  whatis: { operands: "EXPR", help: "Show its type" },
  ptype: { operands: "EXPR", help: "The same, with the members of a structure" },
  display: { operands: "[/xdutc] EXPR", help: "Show it at every stop" },
  undisplay: { operands: "", help: "Stop showing them" },
  set: { operands: "[var] EXPR = EXPR", help: "Change a variable or register" },
  x: { operands: "[/N[i]] ADDRESS", help: "Show N bytes, or N instructions" },
  info: { operands: "TOPIC", help: "Show locals, args, registers, pins or breakpoints" },
  list: { operands: "[PLACE]", help: "Show source", repeats: true },
  disassemble: { operands: "[PLACE]", help: "Show a function's instructions" },
  inject: { operands: "[TIME] STIMULUS", help: "Apply a stimulus line, such as RB0 1" },
  help: { operands: "", help: "Show this" },
  quit: { operands: "", help: "Leave" },
} as const;

export type CommandName = keyof typeof SPECS;

export const COMMANDS: Readonly<Record<CommandName, CommandSpec>> = SPECS;

// deno-fmt-ignore
export const ALIASES: Readonly<Record<string, CommandName>> = {
  b: "break", bt: "backtrace", where: "backtrace", c: "continue", d: "delete", f: "frame",
  i: "info", n: "next", p: "print", ni: "nexti", r: "run", s: "step", si: "stepi", u: "until",
  advance: "until", exit: "quit",
};

export function helpLines(): string[] {
  return Object.entries(COMMANDS)
    .map(([name, { operands, help }]) => `${name} ${operands}`.padEnd(28) + help);
}
