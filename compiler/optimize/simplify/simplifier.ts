/** What the local rules work with: an emitter that simplifies, and a running count of uses. */

import { isPure } from "../../ir/evaluate.ts";
import type { Func, Instruction, Pure, PureOp, Value, Width } from "../../ir/ir.ts";
import { countUses } from "../../ir/references.ts";
import type { Knowledge } from "../analysis/knowledge.ts";
import { Emitter } from "../edit/emitter.ts";

/** Returns a simpler value for the instruction, if it finds one. */
export type Rule = (instruction: Pure, simplifier: Simplifier) => Value | undefined;

/** Rules call rules through `emit`; past this depth an instruction is emitted as it is. */
const DEEPEST = 24;

export class Simplifier extends Emitter {
  /** Good enough to judge profit. No rule's correctness rests on it. */
  private readonly uses: Map<Value, number>;
  private depth = 0;

  constructor(readonly func: Func, readonly knowledge: Knowledge, private readonly rule: Rule) {
    super();
    this.uses = countUses(func);
  }

  override emit(op: PureOp, width: Width, ...args: Value[]): Value {
    const instruction: Pure = { kind: "instruction", op, width, args, location: this.location };
    this.depth++;
    const simpler = this.depth < DEEPEST ? this.rule(instruction, this) : undefined;
    this.depth--;
    if (simpler) return simpler;
    for (const arg of instruction.args) this.addUses(arg, 1);
    return this.append(instruction);
  }

  isUsedOnce(value: Value): boolean {
    return (this.uses.get(value) ?? 0) <= 1;
  }

  noteReplacement(old: Instruction, replacement: Value): void {
    this.addUses(replacement, this.uses.get(old) ?? 0);
    const dying = [old];
    for (let dead = dying.pop(); dead; dead = dying.pop()) {
      for (const arg of dead.args) {
        if (this.addUses(arg, -1) === 0 && arg.kind === "instruction" && isPure(arg)) {
          dying.push(arg);
        }
      }
    }
  }

  private addUses(value: Value, change: number): number | undefined {
    if (value.kind !== "instruction" && value.kind !== "parameter") return undefined;
    const count = (this.uses.get(value) ?? 0) + change;
    this.uses.set(value, count);
    return count;
  }
}

/** The operands of `value`, if it is `op` with a constant on the right. */
export function withConstant(value: Value, op: PureOp): [Value, number] | undefined {
  if (value.kind !== "instruction" || value.op !== op) return undefined;
  const [left, right] = value.args;
  return right.kind === "constant" ? [left, right.value] : undefined;
}

/** The operand of `value`, if it is the conversion `op`. */
export function converted(value: Value, op: PureOp): Value | undefined {
  return value.kind === "instruction" && value.op === op ? value.args[0] : undefined;
}
