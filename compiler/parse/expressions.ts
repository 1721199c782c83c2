/** Expressions, by precedence climbing. */

import { initializerList, startsTypeName, typeName } from "./declarations.ts";
import { isName, type Parser } from "./parser.ts";
import type { Expression, TypeName } from "./syntax.ts";

const PRECEDENCE: ReadonlyMap<string, number> = new Map(
  ["||", "&&", "|", "^", "&", "== !=", "< > <= >=", "<< >>", "+ -", "* / %"].flatMap((row, level) =>
    row.split(" ").map((operator): [string, number] => [operator, level + 1])
  ),
);
const ASSIGNMENT_OPERATORS = new Set("= *= /= %= += -= <<= >>= &= ^= |=".split(" "));
const UNARY_OPERATORS = new Set("& * + - ~ !".split(" "));
const POSTFIX_OPERATORS = new Set("[ ( . -> ++ --".split(" "));

export function expression(p: Parser): Expression {
  let left = assignmentExpression(p);
  while (p.at(",")) {
    const { location } = p.next();
    left = { kind: "binary", location, operator: ",", left, right: assignmentExpression(p) };
  }
  return left;
}

export function assignmentExpression(p: Parser): Expression {
  const left = conditionalExpression(p);
  if (!ASSIGNMENT_OPERATORS.has(p.token.text)) return left;
  const { text: operator, location } = p.next();
  return { kind: "assignment", location, operator, left, right: nested(p, assignmentExpression) };
}

export function conditionalExpression(p: Parser): Expression {
  const test = binaryExpression(p, 1);
  if (!p.at("?")) return test;
  const { location } = p.next();
  const ifTrue = nested(p, expression);
  p.expect(":");
  return { kind: "conditional", location, test, ifTrue, ifFalse: nested(p, conditionalExpression) };
}

function nested(p: Parser, parse: (p: Parser) => Expression): Expression {
  p.descend();
  const result = parse(p);
  p.depth--;
  return result;
}

function binaryExpression(p: Parser, lowest: number): Expression {
  let left = castExpression(p);
  for (;;) {
    const precedence = PRECEDENCE.get(p.token.text) ?? 0;
    if (precedence < lowest) return left;
    const { text: operator, location } = p.next();
    p.descend();
    left = { kind: "binary", location, operator, left, right: binaryExpression(p, precedence + 1) };
    p.depth--;
  }
}

function castExpression(p: Parser): Expression {
  const { location } = p.token;
  const type = parenthesizedType(p);
  if (!type) return unaryExpression(p);
  if (p.at("{")) return compoundLiteral(p, type);
  return { kind: "cast", location, type, operand: nested(p, castExpression) };
}

function parenthesizedType(p: Parser): TypeName | undefined {
  if (!p.at("(") || !startsTypeName(p, p.peek())) return undefined;
  p.next();
  const type = typeName(p);
  p.expect(")");
  return type;
}

function compoundLiteral(p: Parser, type: TypeName): Expression {
  const list = initializerList(p);
  return postfixOperators(p, { kind: "compoundLiteral", location: list.location, type, list });
}

function unaryExpression(p: Parser): Expression {
  const { text: operator, location } = p.token;
  if (UNARY_OPERATORS.has(operator)) {
    p.next();
    return { kind: "unary", location, operator, operand: nested(p, castExpression) };
  }
  if (p.accept("++") || p.accept("--")) {
    const operand = nested(p, castExpression);
    return { kind: "increment", location, operator, postfix: false, operand };
  }
  if (p.accept("sizeof")) {
    const type = parenthesizedType(p);
    if (type && !p.at("{")) return { kind: "sizeofType", location, type };
    const operand = type ? compoundLiteral(p, type) : nested(p, unaryExpression);
    return { kind: "sizeofValue", location, operand };
  }
  return postfixOperators(p, primaryExpression(p));
}

function postfixOperators(p: Parser, primary: Expression): Expression {
  const { depth } = p;
  let operand = primary;
  while (POSTFIX_OPERATORS.has(p.token.text)) {
    p.descend();
    const { text: operator, location } = p.next();
    if (operator === "[") {
      operand = { kind: "index", location, array: operand, index: expression(p) };
      p.expect("]");
    } else if (operator === "(") {
      const args = argumentList(p);
      operand = { kind: "call", location: operand.location, callee: operand, args };
    } else if (operator === "." || operator === "->") {
      const { text: name, location } = p.name("a member's name");
      operand = { kind: "member", location, record: operand, arrow: operator === "->", name };
    } else {
      operand = { kind: "increment", location, operator, postfix: true, operand };
    }
  }
  p.depth = depth;
  return operand;
}

function argumentList(p: Parser): Expression[] {
  const args: Expression[] = [];
  if (!p.at(")")) {
    do args.push(assignmentExpression(p)); while (p.continuesArguments(args.length));
  }
  p.expect(")");
  return args;
}

function primaryExpression(p: Parser): Expression {
  const { kind, text, location } = p.token;
  if (kind === "number" || kind === "character") {
    p.next();
    return { kind, location, text };
  }
  if (kind === "string") {
    const pieces: string[] = [];
    while (p.token.kind === "string") pieces.push(p.next().text);
    return { kind, location, pieces };
  }
  if (isName(p.token)) {
    p.next();
    return { kind: "name", location, text };
  }
  if (!p.accept("(")) p.expected("an expression");
  const inner = nested(p, expression);
  p.expect(")");
  return inner;
}
