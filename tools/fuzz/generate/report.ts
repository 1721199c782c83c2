/** Code that sends a thread's variables to its output register, where the result is read. */

import * as c from "../model/build.ts";
import type { Func, Placement, Statement, Variable } from "../model/tree.ts";
import {
  isInteger,
  isPlainData,
  isRecord,
  POINTER_SIZE,
  pointerTo,
  type Qualifier,
  type Type,
  U16,
  U32,
  U8,
} from "../model/types.ts";
import { newLocal, type Scope } from "./scope.ts";

const BYTES = pointerTo(U8, "volatile");

/** Two functions: one sends a number, and one a run of bytes. */
export function reporters(scope: Scope, output: Variable, placement: () => Placement): Func[] {
  const define = (parameters: Variable[], body: Statement[]): Func => ({
    name: scope.freshName("send"),
    signature: {
      kind: "function",
      name: "Send",
      size: POINTER_SIZE,
      parameters: parameters.map(({ type }) => type),
    },
    parameters,
    place: placement(),
    body: c.block(body),
  });
  const [value, start, count] = [U32, BYTES, U16].map((type) => newLocal(scope, type));
  return [
    define(
      [value],
      [0, 8, 16, 24].map((shift) => c.set(output, "=", c.binary(value, ">>", shift))),
    ),
    define([start, count], [
      c.loop("while", c.step(count, "--"), c.set(output, "=", c.dereference(c.step(start, "++")))),
    ]),
  ];
}

export function reportOf(
  scope: Scope,
  [sendNumber, sendBytes]: readonly Func[],
  variable: Variable,
): Statement {
  const { dice, registers } = scope;
  const send = (node: c.Operand, type: Type, qualifier: Qualifier): Statement[] => {
    if (isInteger(type)) {
      return [
        type.size === 1
          ? c.set(registers!.output, "=", node)
          : c.run(c.call(c.named(sendNumber), [node])),
      ];
    }
    if (type.kind === "function") return [];
    if (type.kind === "pointer") {
      return isInteger(type.target) ? send(c.dereference(node), type.target, type.qualifier) : [];
    }
    // Taking an address hides a variable from the optimiser, so small ones often go by their parts.
    const isWhole = type.kind === "float" ||
      isPlainData(type) && (type.size > 8 || dice.chance(50));
    if (isWhole && !qualifier.endsWith("rom")) {
      const start = type.kind === "array" ? node : c.address(node);
      return [c.run(c.call(c.named(sendBytes), [c.cast(BYTES, start), type.size]))];
    }
    if (isRecord(type)) {
      return type.fields.slice(0, 5).flatMap((field) =>
        send(c.member(node, field), field.type, qualifier)
      );
    }
    if (type.kind !== "array") return [];
    const position = newLocal(scope, U8);
    return [
      c.block([
        c.countUp(position, type.length, ...send(c.index(node, position), type.element, qualifier)),
      ], [position]),
    ];
  };
  return c.block(send(variable, variable.type, variable.qualifier));
}
