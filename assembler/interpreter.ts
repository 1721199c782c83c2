/** Reads the lines of one pass in the order that includes, conditionals, loops and macros give. */

import { InputError } from "../base/diagnostics.ts";
import type { SourceFile } from "../base/source.ts";
import { defineBlockNames } from "./directives/names.ts";
import { assembleInstruction } from "./instruction.ts";
import { firstWord, isName, type Line, linesOf, splitOperands } from "./lines.ts";
import { Code, FatalFault, Fault, LIMITS } from "./messages.ts";
import { isGenericPart, STACK_MACROS } from "./parts.ts";
import type { Pass } from "./pass.ts";
import { DIRECTIVES, type ParsedStatement, parseStatement } from "./statement.ts";
import { checkLength } from "./substitution.ts";

interface Macro {
  readonly parameters: readonly string[];
  readonly body: readonly Line[];
}

/** Lines being read, with the arguments of the macro that they belong to. */
interface Cursor {
  readonly lines: readonly Line[];
  readonly bound: ReadonlyMap<string, string>;
  next: number;
}

interface Conditional {
  readonly opened: Line;
  /** `waiting` for a branch to take, or `done` because one was taken or the whole is skipped. */
  state: "active" | "waiting" | "done";
}

const NESTING_CODES = {
  includes: Code.IncludesTooDeep,
  macros: Code.MacrosTooDeep,
  conditionals: Code.ConditionalsTooDeep,
  loops: Code.WhilesTooDeep,
} as const;

function checkNesting(kind: keyof typeof NESTING_CODES, depth: number): void {
  if (depth <= LIMITS.nesting) return;
  const text = `${kind} nest deeper than the limit of ${LIMITS.nesting}`;
  throw new FatalFault(NESTING_CODES[kind], text);
}

/** Lines whose operands are names or words of their own, which `#define` must not replace. */
const UNSUBSTITUTED =
  /^(?:[^\s:]*:?\s+)?(?:#define|#undef(?:ine)?|[#.]?(?:ifn?def|config))\s|^\S+\s+macro(?:\s|$)|^\s*#?include\s*</i;

const NO_ARGUMENTS: ReadonlyMap<string, string> = new Map();

export class Interpreter {
  private readonly macros = new Map<string, Macro>();
  private readonly conditionals: Conditional[] = [];
  private readonly depths = { includes: 0, macros: 0, loops: 0 };
  private lineCount = 0;
  /** Set by `exitm` and `end`, to leave the lines being read. */
  private leaving?: "macro" | "source";

  constructor(readonly pass: Pass) {}

  run(): void {
    const { pass } = this;
    const { processor } = pass.options;
    if (processor) pass.attempt(() => pass.selectProcessor(processor));
    this.readLines(linesOf(pass.source), NO_ARGUMENTS);
    for (const { opened } of this.conditionals) {
      pass.reportFault(new Fault(Code.ExpectedEnd, "this conditional has no 'endif'"), opened);
    }
    if (pass.block.opened) {
      pass.reportFault(new Fault(Code.Expected, "this 'cblock' has no 'endc'"), pass.block.opened);
    }
    if (!this.leaving) pass.report(Code.Expected, "the source has no 'end'");
  }

  private get skipping(): boolean {
    return (this.conditionals.at(-1)?.state ?? "active") !== "active";
  }

  private readLines(lines: readonly Line[], bound: ReadonlyMap<string, string>): void {
    const cursor = { lines, bound, next: 0 };
    while (cursor.next < lines.length && !this.leaving) {
      const line = lines[cursor.next++];
      this.visit(line);
      if (line.code === "") continue;
      if (this.skipping && !this.endsSkipping(line)) continue;
      this.pass.attempt(() => this.readLine(line, cursor));
    }
  }

  private visit(line: Line): void {
    this.pass.line = line;
    this.pass.listing?.addLine(line, this.depths.macros > 0);
    checkLength(line.text.length);
    if (++this.lineCount <= LIMITS.lines) return;
    const text = `the source expands to more than the limit of ${LIMITS.lines} lines`;
    throw new FatalFault(Code.TooLarge, text);
  }

  /** Follows the nesting of skipped conditionals, and says whether the line must be carried out. */
  private endsSkipping(line: Line): boolean {
    if (line.keyword?.startsWith("if")) this.openConditional("done");
    if (line.keyword === "endif") this.conditionals.pop();
    return (line.keyword === "else" || line.keyword === "elif") &&
      this.conditionals.at(-1)!.state === "waiting";
  }

  private substitute(line: Line, { bound }: Cursor): string {
    const { substitution } = this.pass;
    const text = substitution.replaceArguments(line.code, bound);
    if (text !== line.code) this.pass.listing?.showExpansion(text);
    return UNSUBSTITUTED.test(text) ? text : substitution.expand(text);
  }

  private readLine(line: Line, cursor: Cursor): void {
    const { pass } = this;
    const text = this.substitute(line, cursor);
    if (pass.block.opened && !line.keyword && !this.interruptsBlock(text)) {
      return defineBlockNames(pass, text);
    }
    const statement = parseStatement(pass, text, this.macros);
    const { kind, label, operation, operands } = statement;
    const directive = kind === "directive" ? DIRECTIVES.get(operation) : undefined;
    if (label && !directive?.ownsLabel && operation !== "macro") {
      pass.attempt(() => pass.defineLabel(label));
    }
    if (directive) directive.run(pass, statement);
    else if (kind === "directive") this.steer(statement, cursor);
    else if (kind === "instruction") assembleInstruction(pass, operation, operands);
    else if (kind === "macro") this.expandMacro(statement);
  }

  /** Whether a line inside a `cblock` is a statement rather than a list of names. */
  private interruptsBlock(text: string): boolean {
    const first = firstWord(text);
    return first !== undefined && (/^(?:#.*|endc|end|include|error|messg)$/i.test(first.word) ||
      /^(?:[-+]?=|\+\+|--|(?:set|equ)\s)/i.test(first.rest) ||
      this.macros.has(this.pass.fold(first.word)));
  }

  private steer(statement: ParsedStatement, cursor: Cursor): void {
    const { operation, operands } = statement;
    switch (operation) {
      case "if":
      case "ifdef":
      case "ifndef": {
        const conditional = this.openConditional("waiting");
        if (this.holds(statement)) conditional.state = "active";
        return;
      }
      case "elif":
      case "else":
      case "endif":
        return this.continueConditional(statement);
      case "while":
        return this.loop(cursor);
      case "macro":
        return this.defineMacro(statement, cursor);
      case "include":
        return this.include(operands);
      case "exitm":
        if (this.depths.macros === 0) throw new Fault(Code.UnmatchedExitm, "no macro to exit");
        this.leaving = "macro";
        return;
      case "end":
        this.leaving = "source";
        return;
      case "endm":
        throw new Fault(Code.UnmatchedEndm, "'endm' has no 'macro'");
      default:
        throw new Fault(Code.IllegalNesting, "'endw' has no 'while'");
    }
  }

  private holds({ operation, operands }: ParsedStatement): boolean {
    const { pass } = this;
    if (!operation.endsWith("def")) return pass.numberOf(operands) !== 0;
    const name = pass.substitution.replaceValues(operands).replace(/^\(\s*(.*?)\s*\)$/, "$1");
    if (name === "") throw new Fault(Code.MissingArgument, `'${operation}' needs a name`);
    const defined = pass.substitution.find(name) ?? pass.symbols.find(name);
    return (defined !== undefined) === (operation === "ifdef");
  }

  private openConditional(state: Conditional["state"]): Conditional {
    const conditional = { opened: this.pass.line, state };
    checkNesting("conditionals", this.conditionals.push(conditional));
    return conditional;
  }

  private continueConditional(statement: ParsedStatement): void {
    const { operation } = statement;
    const conditional = this.conditionals.at(-1);
    if (!conditional) throw new Fault(Code.IllegalCondition, `'${operation}' has no 'if'`);
    if (operation === "endif") this.conditionals.pop();
    else if (conditional.state !== "waiting") conditional.state = "done";
    else if (operation === "else" || this.holds(statement)) conditional.state = "active";
  }

  /** Takes the lines up to the `closing` keyword that matches. Loops nest; macro definitions do not. */
  private takeBlock(cursor: Cursor, opening: string, closing: string): Line[] {
    const start = cursor.next;
    for (let depth = 1; cursor.next < cursor.lines.length;) {
      const { keyword } = cursor.lines[cursor.next++];
      if (keyword === opening) depth++;
      if (keyword === closing && --depth === 0) return cursor.lines.slice(start, cursor.next - 1);
    }
    throw new Fault(Code.IllegalNesting, `this '${opening}' has no '${closing}'`);
  }

  private nested(kind: "includes" | "macros" | "loops", read: () => void): void {
    checkNesting(kind, ++this.depths[kind]);
    try {
      read();
    } finally {
      this.depths[kind]--;
    }
  }

  private loop(cursor: Cursor): void {
    const { pass } = this;
    const head = pass.line;
    const body = this.takeBlock(cursor, "while", "endw");
    pass.spend(body.length);
    this.nested("loops", () => {
      for (let turns = 0; !this.leaving; turns++) {
        pass.line = head;
        const condition = this.substitute(head, cursor).replace(/^.*?\bwhile\b/i, "");
        if (pass.numberOf(condition) === 0) return;
        if (turns === LIMITS.whileTurns) {
          const text = `this 'while' turns more than the limit of ${LIMITS.whileTurns} times`;
          throw new FatalFault(Code.EndlessWhile, text);
        }
        this.readLines(body, cursor.bound);
      }
    });
    pass.listing?.addLine(cursor.lines[cursor.next - 1], this.depths.macros > 0);
  }

  private defineMacro({ label, operands }: ParsedStatement, cursor: Cursor): void {
    const { pass } = this;
    const head = pass.line;
    const body = this.takeBlock(cursor, "macro", "endm");
    for (const line of [...body, cursor.lines[cursor.next - 1]]) this.visit(line);
    pass.line = head;
    if (!label) throw new Fault(Code.MacroNameMissing, "'macro' needs a name before it");
    if (this.macros.has(pass.fold(label))) {
      throw new Fault(Code.DuplicateMacro, `macro '${label}' is already defined`, label);
    }
    const parameters = splitOperands(operands).filter(Boolean);
    const wrong = parameters.find((name) => !isName(name));
    if (wrong) throw new Fault(Code.IllegalArgument, `'${wrong}' cannot be a parameter`, wrong);
    this.macros.set(pass.fold(label), { parameters, body });
  }

  private expandMacro({ operation, operands }: ParsedStatement): void {
    const { pass } = this;
    const { parameters, body } = this.macros.get(pass.fold(operation))!;
    const values = splitOperands(operands);
    if (values.length > parameters.length) {
      const text = `macro '${operation}' takes ${parameters.length} arguments`;
      throw new Fault(Code.TooManyArguments, text, values[parameters.length]);
    }
    const { caller } = pass;
    const openConditionals = this.conditionals.length;
    pass.caller ??= pass.line;
    pass.symbols.enterMacro();
    this.nested("macros", () => this.readLines(body, pass.substitution.bind(parameters, values)));
    pass.symbols.leaveMacro();
    pass.caller = caller;
    if (this.leaving !== "macro") return;
    this.leaving = undefined;
    this.conditionals.splice(openConditionals);
  }

  private include(operand: string): void {
    const { pass } = this;
    const written = operand.replace(/^["<]\s*|[">]$/g, "").trim();
    // A defined name may stand for the whole file name, but never for a part of it.
    const defined = operand.startsWith("<") && pass.substitution.find(written);
    const name = defined ? pass.substitution.expand(written).trim() : written;
    if (name === "") throw new Fault(Code.MissingArgument, "'include' needs a file's name");
    const own = this.projectFile(name);
    if (own) pass.includes.add(own);
    const file = own ?? this.builtInFile(name);
    if (!file) throw new Fault(Code.CannotOpen, `cannot find the include file '${name}'`, name);
    this.nested("includes", () => this.readLines(linesOf(file), NO_ARGUMENTS));
  }

  private projectFile(name: string): SourceFile | undefined {
    try {
      return this.pass.options.findInclude?.(name, this.pass.line.file);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new Fault(Code.CannotOpen, error.message, name, () => error.diagnostic.hint);
    }
  }

  /** One of MPASM's own include files, wherever the source thinks it is installed. */
  private builtInFile(path: string): SourceFile | undefined {
    const { pass } = this;
    const part = /(?:^|[\\/])(p18\w+)\.inc$/i.exec(path)?.[1];
    if (!part) return undefined;
    if (part.toLowerCase() === "p18macro") return STACK_MACROS;
    const device = isGenericPart(part) ? pass.device() : pass.parts.get(part);
    if (!device || device instanceof InputError) return undefined;
    if (!pass.processor) pass.selectProcessor(part);
    return pass.parts.includeFile(device);
  }
}
