/** Short ways to make nodes. A number stands for its decimal literal, and a variable for its use. */

import type { Block, Expression, Func, Loop, Statement, Variable } from "./tree.ts";
import type { Field, Type } from "./types.ts";

export type Operand = Expression | Variable | number;

export function node(operand: Operand): Expression {
  if (typeof operand === "number") {
    return operand < 0 ? unary("-", -operand) : literal(String(operand));
  }
  return "kind" in operand ? operand : { kind: "variable", variable: operand, operands: [] };
}

/** A place gets a node of its own, since one that is also read may be overwritten by a number. */
function own(place: Operand): Expression {
  return { ...node(place) };
}

export function literal(text: string): Expression {
  return { kind: "literal", text, operands: [] };
}

export function hex(value: number): Expression {
  return literal(`0x${(value >>> 0).toString(16).toUpperCase()}`);
}

export function unary(operator: string, operand: Operand): Expression {
  return { kind: "unary", operator, operands: [node(operand)] };
}

export function binary(left: Operand, operator: string, right: Operand): Expression {
  return { kind: "binary", operator, operands: [node(left), node(right)] };
}

export function assign(target: Operand, operator: string, value: Operand): Expression {
  return { kind: "assign", operator, operands: [own(target), node(value)] };
}

export function step(target: Operand, operator: "++" | "--", postfix = true): Expression {
  return { kind: "step", operator, postfix, operands: [own(target)] };
}

export function cast(type: Type, operand: Operand): Expression {
  return { kind: "cast", type, operands: [node(operand)] };
}

export function member(record: Operand, field: Field): Expression {
  return { kind: "member", field, operands: [node(record)] };
}

export function conditional(test: Operand, ifTrue: Operand, ifFalse: Operand): Expression {
  return { kind: "conditional", operands: [test, ifTrue, ifFalse].map(node) };
}

export function index(base: Operand, position: Operand): Expression {
  return { kind: "index", operands: [node(base), node(position)] };
}

export function dereference(pointer: Operand): Expression {
  return { kind: "dereference", operands: [node(pointer)] };
}

export function address(place: Operand): Expression {
  return { kind: "address", operands: [own(place)] };
}

export function named(func: Func): Expression {
  return { kind: "function", func, operands: [] };
}

export function call(callee: Expression, args: readonly Operand[]): Expression {
  return { kind: "call", operands: [callee, ...args.map(node)] };
}

export function run(value: Expression): Statement {
  return { kind: "expression", value };
}

export function set(target: Operand, operator: string, value: Operand): Statement {
  return run(assign(target, operator, value));
}

export function block(body: Statement[], locals: readonly Variable[] = []): Block {
  return { kind: "block", locals, body };
}

export function when(test: Operand, ...arms: Statement[]): Statement {
  return { kind: "if", test: node(test), body: arms };
}

export function loop(kind: "while" | "do", test: Operand, ...body: Statement[]): Loop {
  return { kind, test: node(test), body };
}

export function countUp(counter: Variable, limit: Operand, ...body: Statement[]): Loop {
  const [start, test] = [assign(counter, "=", 0), binary(counter, "<", limit)];
  return { kind: "for", start, test, next: step(counter, "++"), body };
}
