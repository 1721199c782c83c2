/** The type of an expression, worked out on demand. */

import { type Dialect, RELATIONS } from "./dialect.ts";
import type { Expression } from "./tree.ts";
import {
  arrayOf,
  CHAR,
  isNumber,
  type NumberType,
  pointerTo,
  type PointerType,
  S16,
  type Signature,
  type Type,
} from "./types.ts";

export class Typing {
  readonly #known = new Map<Expression, Type | undefined>();

  constructor(private readonly dialect: Dialect) {}

  /** Nothing, for `void`. */
  of(expression: Expression): Type | undefined {
    let type = this.#known.get(expression);
    if (!type) this.#known.set(expression, type = this.#find(expression));
    return type;
  }

  /** As a value: an array is a pointer to its first element. */
  decayed(expression: Expression): Type {
    const type = this.of(expression)!;
    return type.kind === "array" ? pointerTo(type.element) : type;
  }

  #find(expression: Expression): Type | undefined {
    const [first, second, third] = expression.operands;
    switch (expression.kind) {
      case "literal":
        return this.dialect.literal(expression.text).type;
      case "string":
        return arrayOf(CHAR, expression.text.length + 1);
      case "variable":
        return expression.variable.type;
      case "function":
        return expression.func.signature;
      case "unary":
        if (expression.operator === "!") return this.dialect.truth;
        return this.dialect.promoted(this.of(first) as NumberType);
      case "binary":
        return this.#ofBinary(expression.operator, first, second);
      case "conditional":
        return isNumber(this.of(second))
          ? this.#ofBinary("+", second, third)
          : this.decayed(second);
      case "assign":
      case "step":
        return this.of(first);
      case "cast":
      case "argument":
        return expression.type;
      case "member":
        return expression.field.type;
      case "index":
      case "dereference":
        return (this.decayed(first) as PointerType).target;
      case "address":
        return pointerTo(this.of(first)!);
      case "call":
        return (this.of(first) as Signature).result;
      case "library":
        return undefined;
    }
  }

  #ofBinary(operator: string, left: Expression, right: Expression): Type {
    if (operator === ",") return this.decayed(right);
    if (operator in RELATIONS || operator === "&&" || operator === "||") return this.dialect.truth;
    const [a, b] = [this.decayed(left), this.decayed(right)];
    if (!isNumber(b)) return S16;
    return isNumber(a) ? this.dialect.workType(operator, a, b) : a;
  }
}
