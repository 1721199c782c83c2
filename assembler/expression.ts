/** Evaluates an expression as it reads it, by precedence climbing. */

import { isName, LITERAL, NAME } from "./lines.ts";
import { literalValue } from "./literals.ts";
import { Code, Fault, LIMITS } from "./messages.ts";
import { applyBinary, BINARY_OPERATORS, UNARY_OPERATORS, UNKNOWN, type Value } from "./value.ts";

export interface Environment {
  readonly radix: number;
  symbolValue(name: string): Value;
  /** The value of `$`. */
  here(): Value;
}

const TOKEN = new RegExp(String.raw`${LITERAL}|${NAME}|<<|>>|[<>=!]=|&&|\|\||\S`, "g");
const LITERAL_START = /^(?:\.?\d|"|[A-Za-z]?'.)/;

export function evaluate(text: string, environment: Environment): Value {
  const tokens: readonly string[] = text.match(TOKEN) ?? [];
  let next = 0;

  function binary(lowest: number, depth: number): Value {
    let left = unary(depth);
    for (;;) {
      const operator = tokens[next];
      const precedence = BINARY_OPERATORS.get(operator)?.[0] ?? -1;
      if (precedence < lowest) return left;
      next++;
      left = applyBinary(operator, left, binary(precedence + 1, depth + 1));
    }
  }

  function unary(depth: number): Value {
    if (depth > LIMITS.expressionDepth) {
      const text = `the expression nests deeper than the limit of ${LIMITS.expressionDepth}`;
      throw new Fault(Code.TooComplex, text);
    }
    const token: string | undefined = tokens[next++];
    if (token === undefined) throw new Fault(Code.MissingArgument, "a value is missing");
    const operator = UNARY_OPERATORS.get(token.toLowerCase());
    if (operator && (!isName(token) || startsOperand(tokens[next]))) {
      const operand = unary(depth + 1);
      return operand === UNKNOWN ? UNKNOWN : operator(operand);
    }
    if (token === "(") {
      const value = binary(0, depth + 1);
      if (next === tokens.length) throw new Fault(Code.UnmatchedOpen, "'(' is never closed", "(");
      if (tokens[next] !== ")") throw unexpected(tokens[next]);
      next++;
      return value;
    }
    if (token === "$") return environment.here();
    if (LITERAL_START.test(token)) return { number: literalValue(token, environment.radix) };
    if (isName(token)) return environment.symbolValue(token);
    if (token !== ")" && !BINARY_OPERATORS.has(token)) throw unexpected(token);
    throw new Fault(Code.MissingSymbol, `a value is missing before '${token}'`, token);
  }

  const value = binary(0, 0);
  if (next < tokens.length) throw unexpected(tokens[next]);
  return value;
}

function startsOperand(token: string | undefined): boolean {
  return token !== undefined && token !== ")" &&
    (UNARY_OPERATORS.has(token) || !BINARY_OPERATORS.has(token));
}

function unexpected(token: string): Fault {
  if (token === ")") return new Fault(Code.UnmatchedClose, "')' closes nothing", token);
  if (token === "(" || token === "$" || isName(token) || LITERAL_START.test(token)) {
    return new Fault(Code.MissingOperator, `an operator is missing before ${token}`, token);
  }
  const shown = token > " " ? `'${token}'` : `the character with code ${token.charCodeAt(0)}`;
  return new Fault(Code.IllegalCharacter, `${shown} cannot stand here`, token);
}
