/** Evaluates the expression of `#if` and `#elif`, in the 32 bits of `long` or `unsigned long`. */

import { InputError } from "../../base/diagnostics.ts";
import { CONTROL_ESCAPES } from "../../base/escapes.ts";
import type { Location } from "../../base/source.ts";
import { Expander, type MacroScope } from "./expander.ts";
import { makeToken, type PpToken } from "./lexer.ts";
import { checkLimit } from "./limits.ts";

interface Integer {
  readonly value: number;
  readonly unsigned: boolean;
}

/** Precedence, and the operation on operands that already share a type. A boolean is an `int`. */
type Operator = readonly [number, (a: number, b: number) => number | boolean];

const OPERATORS = new Map<string, Operator>([
  ["||", [1, (a, b) => a !== 0 || b !== 0]],
  ["&&", [2, (a, b) => a !== 0 && b !== 0]],
  ["|", [3, (a, b) => a | b]],
  ["^", [4, (a, b) => a ^ b]],
  ["&", [5, (a, b) => a & b]],
  ["==", [6, (a, b) => a === b]],
  ["!=", [6, (a, b) => a !== b]],
  ["<", [7, (a, b) => a < b]],
  [">", [7, (a, b) => a > b]],
  ["<=", [7, (a, b) => a <= b]],
  [">=", [7, (a, b) => a >= b]],
  ["<<", [8, (a, b) => b >>> 0 > 31 ? 0 : a << b]],
  [">>", [8, (a, b) => Math.floor(a / 2 ** Math.min(b >>> 0, 32))]],
  ["+", [9, (a, b) => a + b]],
  ["-", [9, (a, b) => a - b]],
  ["*", [10, Math.imul]],
  ["/", [10, (a, b) => a / b]],
  ["%", [10, (a, b) => a % b]],
]);

const UNARY_OPERATORS = new Map<string, (a: number) => number | boolean>([
  ["+", (a) => a],
  ["-", (a) => -a],
  ["~", (a) => ~a],
  ["!", (a) => a === 0],
]);

function integer(value: number | boolean, unsigned: boolean): Integer {
  if (typeof value === "boolean") return { value: Number(value), unsigned: false };
  return { value: unsigned ? value >>> 0 : value | 0, unsigned };
}

/** Throws an `InputError` if the expression is malformed. */
export function evaluateCondition(
  tokens: readonly PpToken[],
  location: Location,
  scope: MacroScope,
  unsignedChar: boolean,
): boolean {
  const expander = Expander.of(scope, tokens);
  const operands: PpToken[] = [];
  for (let token; (token = expander.next());) {
    if (token.text === "\\") {
      scope.diagnostics.warning("ignoring a stray backslash", { location: token.location });
    } else {
      operands.push(...token.text === "defined" ? definedOperand(token, expander, scope) : [token]);
    }
  }
  return new Evaluator(operands, location, unsignedChar).whole() !== 0;
}

/** Its value, and the operator that stood in place of its `)`, if that was left out. */
function definedOperand({ location }: PpToken, expander: Expander, scope: MacroScope): PpToken[] {
  const first = expander.nextUnexpanded();
  const name = first?.text === "(" ? expander.nextUnexpanded() : first;
  const after = name === first ? undefined : expander.nextUnexpanded();
  if (name?.kind !== "identifier" || after && after.text !== ")" && !OPERATORS.has(after.text)) {
    expander.rest();
    throw new InputError("'defined' takes one macro name", { code: 1031, location });
  }
  const value = makeToken("number", scope.macros.has(name.text) ? "1" : "0", location, false);
  if (name === first || after?.text === ")") return [value];
  scope.diagnostics.warning(`'defined(${name.text}' lacks its ')'`, { location });
  return after ? [value, after] : [value];
}

/** `live` is false in an operand that is not evaluated, where dividing by zero is harmless. */
class Evaluator {
  private position = 0;
  private depth = 0;

  constructor(
    private readonly tokens: readonly PpToken[],
    private readonly location: Location,
    private readonly unsignedChar: boolean,
  ) {}

  whole(): number {
    const { value } = this.conditional(true);
    if (this.position < this.tokens.length) throw this.expected("an operator");
    return value;
  }

  private conditional(live: boolean): Integer {
    const condition = this.binary(1, live);
    if (!this.accept("?")) return condition;
    const chosen = condition.value !== 0;
    const first = this.nested(() => this.conditional(live && chosen));
    if (!this.accept(":")) throw this.expected("':'", 1002);
    const second = this.nested(() => this.conditional(live && !chosen));
    return integer((chosen ? first : second).value, first.unsigned || second.unsigned);
  }

  private binary(lowest: number, live: boolean): Integer {
    let left = this.unary(live);
    for (;;) {
      const token = this.tokens[this.position];
      const operator = OPERATORS.get(token?.text);
      if (!operator || operator[0] < lowest) return left;
      this.position++;
      const decided = token.text === (left.value === 0 ? "&&" : "||");
      const right = this.binary(operator[0] + 1, live && !decided);
      if (live && right.value === 0 && "/%".includes(token.text)) {
        throw new InputError("division by zero in #if", { code: 1029, location: token.location });
      }
      const unsigned = left.unsigned ||
        right.unsigned && token.text !== "<<" && token.text !== ">>";
      const [a, b] = [left, right].map(({ value }) => integer(value, unsigned).value);
      left = integer(operator[1](a, b), unsigned);
    }
  }

  private unary(live: boolean): Integer {
    const token = this.tokens[this.position];
    const operate = UNARY_OPERATORS.get(token?.text);
    if (operate) {
      this.position++;
      const { value, unsigned } = this.nested(() => this.unary(live));
      return integer(operate(value), unsigned);
    }
    if (this.accept("(")) {
      const inner = this.nested(() => this.conditional(live));
      if (!this.accept(")")) throw this.expected("')'", 1002);
      return inner;
    }
    const operand = token && this.operand(token);
    if (!operand) throw this.expected("an integer");
    this.position++;
    return operand;
  }

  private operand({ kind, text }: PpToken): Integer | undefined {
    if (kind === "identifier") return integer(0, false);
    if (kind === "character") {
      const byte = characterValue(text);
      return integer(this.unsignedChar ? byte & 0xFF : byte << 24 >> 24, false);
    }
    const parts = /^(?:(0x[\da-f]+|0b[01]+|[1-9]\d*)|(0[0-7]*)\d*)([ul]*)$/i.exec(text);
    if (!parts) return undefined;
    const [, digits, octal, suffix] = parts;
    const value = Number(BigInt.asUintN(32, BigInt(digits ?? `0o${octal}`)));
    return integer(value, /u/i.test(suffix) || value > 0x7FFFFFFF);
  }

  private nested(parse: () => Integer): Integer {
    checkLimit("expressionDepth", ++this.depth, this.location);
    const result = parse();
    this.depth--;
    return result;
  }

  private accept(text: string): boolean {
    const found = this.tokens[this.position]?.text === text;
    if (found) this.position++;
    return found;
  }

  private expected(what: string, code = 1029): InputError {
    const token = this.tokens[this.position];
    return new InputError(
      `expected ${what} in the condition, not ${token ? `'${token.text}'` : "the end of the line"}`,
      { code, location: token?.location ?? this.location },
    );
  }
}

function characterValue(spelling: string): number {
  const [, hex, octal, escaped, plain] = /^'(?:\\x([\da-fA-F]+)|\\([0-7]{1,3})|\\(.)|(.))/s.exec(
    spelling,
  )!;
  if (hex ?? octal) return hex ? parseInt(hex, 16) : parseInt(octal, 8);
  return (CONTROL_ESCAPES[escaped] ?? escaped ?? plain).charCodeAt(0);
}
