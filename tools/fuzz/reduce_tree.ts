/** Shrinks a generated program. The model vouches for each step, so the result is still defined. */

import * as c from "./model/build.ts";
import { traceOf } from "./model/interpreter.ts";
import { printProgram } from "./model/print.ts";
import {
  EMPTY,
  type Expression,
  expressionsIn,
  overwrite,
  type Program,
  type Statement,
  statementsIn,
} from "./model/tree.ts";
import { isNumber } from "./model/types.ts";
import { Typing } from "./model/typing.ts";

/** The kinds whose first operand is a place, which no other value can stand for. */
const TAKES_PLACE: ReadonlySet<string> = new Set(["assign", "step", "address", "member"]);

function isEssential(statement: Statement): boolean {
  return statement.kind === "verbatim"
    ? !!statement.essential
    : statementsIn(statement).some(isEssential);
}

export async function reduceTree(
  program: Program,
  stillFails: () => Promise<boolean>,
): Promise<void> {
  const size = (): number => Object.values(printProgram(program)).join("").length;
  let smallest = size();

  const isDefined = (): boolean => {
    try {
      for (const thread of program.threads) traceOf(program, thread);
      return true;
    } catch {
      return false;
    }
  };
  const replaced = async <Node extends Statement | Expression>(
    node: Node,
    choices: readonly Node[],
  ): Promise<boolean> => {
    const original = { ...node };
    for (const choice of choices) {
      overwrite(node, choice);
      if (size() < smallest && isDefined() && await stillFails()) {
        smallest = size();
        return true;
      }
      overwrite(node, original);
    }
    return false;
  };
  const pruneStatement = async (statement: Statement): Promise<void> => {
    if (statement.kind === "empty") return;
    const inner = statement.kind === "block" ? [] : statementsIn(statement);
    const hoisted = statement.kind === "if" ? inner : inner.length > 0 ? [c.block([...inner])] : [];
    if (!isEssential(statement) && await replaced(statement, [EMPTY, ...hoisted])) {
      return await pruneStatement(statement);
    }
    for (const child of statementsIn(statement).toReversed()) await pruneStatement(child);
  };
  const pruneExpression = async (expression: Expression, isPlace: boolean): Promise<void> => {
    const types = new Typing(program.dialect);
    const kindOf = (node: Expression): string | undefined => types.of(node)?.kind;
    if (!isPlace && isNumber(types.of(expression))) {
      const parts = expression.operands.filter((operand) => kindOf(operand) === kindOf(expression));
      if (await replaced(expression, [c.node(1), ...parts, c.node(0)])) {
        return await pruneExpression(expression, false);
      }
    }
    for (const [position, operand] of expression.operands.entries()) {
      await pruneExpression(operand, position === 0 && TAKES_PLACE.has(expression.kind));
    }
  };
  const pruneExpressions = async (statement: Statement): Promise<void> => {
    for (const expression of expressionsIn(statement)) await pruneExpression(expression, false);
    for (const child of statementsIn(statement)) await pruneExpressions(child);
  };

  for (let before = Infinity; smallest < before;) {
    before = smallest;
    for (const { body } of program.functions.toReversed()) await pruneStatement(body);
    for (const { body } of program.functions.toReversed()) await pruneExpressions(body);
  }
}
