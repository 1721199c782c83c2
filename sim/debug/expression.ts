/**
 * C expressions over the program's variables and the part's registers, evaluated as they are
 * parsed. Arithmetic is done on exact numbers, not in the width of C's types.
 */

import { InputError } from "../../base/diagnostics.ts";
import { didYouMean } from "../../base/suggest.ts";
import type { DebugType } from "../../target/debug_info.ts";
import { fieldValue, type Scope } from "./scope.ts";
import {
  elementOf,
  load,
  memberOf,
  type Place,
  sizeOf,
  store,
  type StoredValue,
  unsigned,
  type Value,
} from "./value.ts";

const TOKEN =
  /0[xX][\da-fA-F]+|0[bB][01]+|\d+\.\d*(?:e[-+]?\d+)?|\d+|'(?:\\.|[^\\'])'|[$\w]+|->|<<|>>|[<>=!]=|&&|\|\||\S/g;
const MAX_TOKENS = 500;

const LONG: DebugType = { kind: "integer", size: 4, signed: true };

type Operation = (left: number, right: number) => number | boolean;

/** From the loosest binding to the tightest. */
const BINARY: readonly Readonly<Record<string, Operation>>[] = [
  { "||": (a, b) => a !== 0 || b !== 0 },
  { "&&": (a, b) => a !== 0 && b !== 0 },
  { "|": (a, b) => a | b },
  { "^": (a, b) => a ^ b },
  { "&": (a, b) => a & b },
  { "==": (a, b) => a === b, "!=": (a, b) => a !== b },
  { "<": (a, b) => a < b, ">": (a, b) => a > b, "<=": (a, b) => a <= b, ">=": (a, b) => a >= b },
  { "<<": (a, b) => a * 2 ** b, ">>": (a, b) => Math.floor(a / 2 ** b) },
  { "+": (a, b) => a + b, "-": (a, b) => a - b },
  { "*": (a, b) => a * b, "/": (a, b) => a / b, "%": (a, b) => a % b },
];

const UNARY: ReadonlyMap<string, (operand: number) => number> = new Map([
  ["-", (operand: number) => -operand],
  ["~", (operand: number) => ~operand],
  ["!", (operand: number) => Number(operand === 0)],
]);

const CHARACTER_ESCAPES: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t", 0: "\0" };

export function evaluate(text: string, scope: Scope): Value {
  const tokens = text.match(TOKEN) ?? [];
  if (tokens.length > MAX_TOKENS) {
    throw new InputError(`an expression may have at most ${MAX_TOKENS} tokens`);
  }
  return new Evaluator(tokens, scope).whole();
}

/** As `evaluate`, for an expression that must name something in memory. */
export function locate(text: string, scope: Scope): StoredValue {
  const value = evaluate(text, scope);
  if (!value.place) throw new InputError(`'${text}' is not in memory`);
  return value;
}

/** Where a pointer, array, function or plain number points. */
export function pointee(value: Value, { cpu }: Scope): Place {
  const space = value.type.kind === "function" ? "rom" : pointerType(value)?.space ?? "ram";
  return { space, address: load(cpu, value) };
}

class Evaluator {
  private position = 0;

  constructor(private readonly tokens: readonly string[], private readonly scope: Scope) {}

  whole(): Value {
    const value = this.assignment();
    if (this.position < this.tokens.length) throw this.unexpected();
    return value;
  }

  private accept(token: string): boolean {
    if (this.tokens[this.position] !== token) return false;
    this.position++;
    return true;
  }

  private unexpected(): InputError {
    const token = this.tokens[this.position];
    return new InputError(token ? `unexpected '${token}' in expression` : "incomplete expression");
  }

  private load(value: Value): number {
    return load(this.scope.cpu, value);
  }

  private enclosed(closer: string): Value {
    const value = this.assignment();
    if (!this.accept(closer)) throw this.unexpected();
    return value;
  }

  private assignment(): Value {
    const target = this.binary(0);
    if (!this.accept("=")) return target;
    if (!target.place) throw new InputError("the left of '=' is not in memory");
    store(this.scope.cpu, target, this.load(this.assignment()));
    return target;
  }

  private binary(level: number): Value {
    if (level === BINARY.length) return this.unary();
    let left = this.binary(level + 1);
    while (Object.hasOwn(BINARY[level], this.tokens[this.position])) {
      const operator = this.tokens[this.position++];
      left = this.combine(operator, BINARY[level][operator], left, this.binary(level + 1));
    }
    return left;
  }

  private combine(operator: string, operation: Operation, left: Value, right: Value): Value {
    const [a, b] = [this.load(left), this.load(right)];
    const pointer = pointerType(left);
    if (pointer && (operator === "+" || operator === "-")) {
      const size = sizeOf(pointer.target);
      if (pointerType(right)) return { type: LONG, number: Math.trunc((a - b) / size) };
      return { type: pointer, number: Number(operation(a, b * size)) };
    }
    const number = Number(operation(a, b));
    const float = [left, right].find(({ type }) => type.kind === "float");
    if (float) return { type: float.type, number };
    if (!Number.isFinite(number)) throw new InputError("division by zero");
    return { type: LONG, number: Math.trunc(number) };
  }

  private unary(): Value {
    if (this.accept("*")) return this.dereference(this.unary(), 0);
    if (this.accept("sizeof")) return { type: LONG, number: sizeOf(this.unary().type) };
    if (this.accept("&")) {
      const { type, place } = this.unary();
      if (!place) throw new InputError("the operand of '&' is not in memory");
      const size = place.space === "ram" ? 2 : 3;
      return {
        type: { kind: "pointer", space: place.space, size, target: type },
        number: place.address,
      };
    }
    const operation = UNARY.get(this.tokens[this.position]);
    if (!operation) return this.postfix();
    this.position++;
    const operand = this.unary();
    const type = operand.type.kind === "float" ? operand.type : LONG;
    return { type, number: operation(this.load(operand)) };
  }

  private postfix(): Value {
    let value = this.primary();
    for (;;) {
      if (this.accept("[")) value = this.dereference(value, this.load(this.enclosed("]")));
      else if (this.accept(".")) value = this.member(value);
      else if (this.accept("->")) value = this.member(this.dereference(value, 0));
      else return value;
    }
  }

  /** A plain number points at a byte of RAM. */
  private dereference(value: Value, index: number): StoredValue {
    return elementOf(pointee(value, this.scope), pointerType(value)?.target ?? unsigned(1), index);
  }

  private member(value: Value): StoredValue {
    const name = this.tokens[this.position];
    if (name === undefined) throw this.unexpected();
    this.position++;
    const members = "members" in value.type ? value.type.members : [];
    const fields = value.place && value.register?.fields || [];
    const member = members.find((member) => member.name === name);
    if (member && value.place) return memberOf(value, member);
    const field = fields.find((field) => field.name === name);
    if (field && value.place) return fieldValue(value.place.address, field);
    throw new InputError(`there is no member named '${name}'`, {
      hint: didYouMean(name, [...members, ...fields].map(({ name }) => name)),
    });
  }

  private primary(): Value {
    if (this.accept("(")) return this.enclosed(")");
    const token = this.tokens[this.position];
    if (!/^([$\w]|'.)/.test(token ?? "")) throw this.unexpected();
    this.position++;
    if (token[0] === "'") {
      const character = token[1] === "\\" ? CHARACTER_ESCAPES[token[2]] ?? token[2] : token[1];
      return { type: unsigned(1), number: character.charCodeAt(0) };
    }
    if (!/^\d/.test(token)) return this.scope.lookUp(token);
    return { type: token.includes(".") ? { kind: "float" } : LONG, number: Number(token) };
  }
}

/** The type of a pointer, or of the pointer that an array decays to. */
function pointerType({ type, place }: Value): Extract<DebugType, { kind: "pointer" }> | undefined {
  if (type.kind === "pointer") return type;
  if (type.kind !== "array" || !place) return undefined;
  return { kind: "pointer", space: place.space, size: 2, target: type.element };
}
