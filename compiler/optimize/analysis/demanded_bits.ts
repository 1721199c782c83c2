/** Which bits of each result anything depends on, found backwards from effects and branches. */

import { blocksInOrder } from "../../ir/cfg.ts";
import { isPure } from "../../ir/evaluate.ts";
import type { Func, Instruction, Value } from "../../ir/ir.ts";
import { shiftLeft, shiftRight, signBitOf, smear, trailingZeros } from "../../ir/possible_bits.ts";
import { maskOf } from "../../ir/values.ts";

const ALL = 0xFFFFFFFF;

export function demandedBits(func: Func): Map<Value, number> {
  const demanded = new Map<Value, number>();
  // Last first, so that outside loops each instruction is seen once, after all its users.
  const pending = new Set(blocksInOrder(func).flatMap((block) => block.instructions).reverse());
  const demand = (value: Value, bits: number): void => {
    if (value.kind !== "instruction") return;
    const old = demanded.get(value) ?? 0;
    const more = ((old | bits) & maskOf(value.width)) >>> 0;
    if (more === old) return;
    demanded.set(value, more);
    pending.add(value);
  };

  for (const { terminator } of func.blocks) for (const arg of terminator.args) demand(arg, ALL);
  for (const user of pending) {
    pending.delete(user);
    const bits = user.op === "phi" || isPure(user) ? demanded.get(user) : ALL;
    if (!bits) continue;
    for (let index = 0; index < user.args.length; index++) {
      demand(user.args[index], operandDemand(user, index, bits));
    }
  }
  return demanded;
}

/** The bits of one operand on which the `wanted` bits of the result depend. */
function operandDemand(user: Instruction, index: number, wanted: number): number {
  const [left, right] = user.args;
  const fixed = right?.kind === "constant" ? right.value : undefined;
  switch (user.op) {
    case "phi":
    case "xor":
    case "zext":
    case "trunc":
      return wanted;
    case "sext":
      return wanted > maskOf(left.width) ? wanted | signBitOf(left.width) : wanted;
    case "and":
      return wanted & (fixed ?? ALL);
    case "or":
      return wanted & ~(fixed ?? 0);
    case "add":
    case "sub":
    case "offset":
      return smear(wanted);
    case "mul":
      return shiftRight(smear(wanted), trailingZeros(fixed ?? 1));
    case "shl":
      return index === 1 ? ALL : fixed === undefined ? smear(wanted) : shiftRight(wanted, fixed);
    case "lshr":
    case "ashr": {
      if (fixed === undefined) return ALL;
      const copiesSign = user.op === "ashr" && wanted > shiftRight(maskOf(user.width), fixed);
      return shiftLeft(wanted, fixed) | (copiesSign ? signBitOf(user.width) : 0);
    }
    case "storeBits":
      return index === 1 ? (1 << user.bits) - 1 : ALL;
    default:
      return ALL;
  }
}
