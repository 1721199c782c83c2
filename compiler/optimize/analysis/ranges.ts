/**
 * The range of every value in a function, and which edges can be taken. This is conditional
 * constant propagation over intervals: it starts from "never reached" and widens until nothing
 * changes. A branch narrows the values that it compares, wherever its outcome is known.
 */

import { Dominators } from "../../ir/dominators.ts";
import { COMPARISONS, isCompareOp, isPure } from "../../ir/evaluate.ts";
import type { Block, CompareOp, Func, Instruction, Load, Phi, Value } from "../../ir/ir.ts";
import { bytesOf, constant, maskOf } from "../../ir/values.ts";
import { targetFor } from "../edit/edges.ts";
import { isOp } from "../edit/emitter.ts";
import { objectOf } from "./addresses.ts";
import type { Knowledge } from "./knowledge.ts";
import {
  constrain,
  fullRange,
  join,
  lowObjectRange,
  type Range,
  rangeOf,
  sameRange,
  spanOf,
  tightest,
  unsigned,
} from "./range.ts";
import { transfer } from "./range_transfer.ts";

/** Bounds that keep the work linear. Past them the answer is only less exact. */
const MOST_GUARDS = 12;
const MOST_SWEEPS = 10;
const LAST_SWEEP = 20;
const LONGEST_INNER_CYCLE = 64;
const LARGEST_TABLE = 512;

/** Where growth may stop, so that a counter stays in a narrower width. */
const CEILINGS = [0x7F, 0xFF, 0x7FFF, 0xFFFF, 0x7FFFFFFF];
const FLOORS = [0, -0x80, -0x8000];

/** `subject op other` holds on the edge from `from` to `to`. */
interface Guard {
  readonly subject: Value;
  readonly op: CompareOp;
  readonly other: Value;
  readonly from: Block;
  readonly to: Block;
  /** There is no other way into `to`, so it also holds in all that `to` dominates. */
  readonly lasts: boolean;
}

export class Ranges {
  private readonly dominators: Dominators;
  private readonly ranges: Map<Value, Range>;
  private readonly guards = new Map<Value, Guard[]>();
  private readonly growths = new Map<Phi, number>();
  /** For each block that is reached, the only successor that it goes to, or `all`. */
  private readonly exits = new Map<Block, Block | "all" | "none">();

  constructor(
    func: Func,
    private readonly knowledge: Knowledge,
    parameters: ReadonlyMap<Value, Range> = new Map(),
  ) {
    this.dominators = new Dominators(func);
    this.ranges = new Map(parameters);
    const { order } = this.dominators;
    for (const block of order) this.noteGuards(block);
    this.exits.set(order[0], "none");
    this.solve(0, order.length - 1, 0, Infinity);
  }

  isReached(block: Block): boolean {
    return this.exits.has(block);
  }

  onlySuccessorOf(block: Block): Block | undefined {
    const exit = this.exits.get(block);
    return typeof exit === "object" ? exit : undefined;
  }

  /** False for an instruction that is never reached, or was added since. */
  knows(instruction: Instruction): boolean {
    return this.ranges.has(instruction);
  }

  /** The range of a value anywhere. */
  of(value: Value): Range {
    if (value.kind === "constant") return rangeOf(value.width, value.value, value.value);
    if (value.kind !== "symbol") return this.ranges.get(value) ?? fullRange(value.width);
    const isLow = value.width >= 16 && value.offset >= 0 && this.knowledge.isLowRom(value.name);
    return isLow ? lowObjectRange(value.width) : fullRange(value.width);
  }

  /** The range of a value in `block`, or on the edge from it to `next`. */
  at(value: Value, block: Block, next?: Block, depth = 2): Range {
    let range = this.of(value);
    // `while (n--)` tests the old value after computing the new one.
    const derives = isOp(value, "zext") || isOp(value, "sext") ||
      isOp(value, "add") && value.args[1].kind === "constant";
    if (derives && depth > 0 && this.guards.has(value.args[0])) {
      const [source, step = source] = value.args;
      const operand = this.at(source, block, next, depth - 1);
      const derived = transfer(
        value.op,
        value.width,
        operand,
        step === source ? operand : this.of(step),
      );
      if (spanOf(derived) < spanOf(range)) range = derived;
    }
    for (const { subject, op, other, from, to, lasts } of this.guards.get(value) ?? []) {
      if (!(lasts && this.dominators.dominates(to, block) || from === block && to === next)) {
        continue;
      }
      if (subject === value) {
        range = constrain(range, op, this.of(other));
      } else if (!range.lowObject) {
        const wide = constrain(transfer("zext", subject.width, range, range), op, this.of(other));
        if (wide.low >= 0 && wide.high <= unsigned(range).high && !wide.lowObject) {
          range = rangeOf(value.width, wide.low, wide.high, range.bits);
        }
      }
    }
    return range;
  }

  private noteGuards(from: Block): void {
    const { op, args: [operand], targets, cases } = from.terminator;
    if (op !== "branch" && op !== "switch") return;
    const counts = new Map<Block, number>();
    for (const target of targets) counts.set(target, (counts.get(target) ?? 0) + 1);
    targets.forEach((to, index) => {
      if (counts.get(to)! > 1 || cases && index === 0) return;
      const lasts = this.dominators.predecessorCount(to) === 1;
      const note = (subject: Value, op: CompareOp, other: Value): void => {
        const guard = { subject, op, other, from, to, lasts };
        this.addGuard(subject, guard);
        if (isOp(subject, "zext")) this.addGuard(subject.args[0], guard);
      };
      note(operand, "eq", constant(operand.width, cases ? cases[index - 1] : 1 - index));
      if (cases || operand.kind !== "instruction" || !isCompareOp(operand.op)) return;
      const holding = index === 0 ? operand.op : COMPARISONS[operand.op].negated;
      note(operand.args[0], holding, operand.args[1]);
      note(operand.args[1], COMPARISONS[holding].swapped, operand.args[0]);
    });
  }

  private addGuard(value: Value, guard: Guard): void {
    if (value.kind !== "instruction" && value.kind !== "parameter") return;
    const guards = this.guards.get(value);
    if (!guards) this.guards.set(value, [guard]);
    else if (guards.length < MOST_GUARDS) guards.push(guard);
  }

  /** The last block of the cycles that begin at `start`, or -1. Looks no further than `limit`. */
  private endOfCycles(start: number, limit: number): number {
    const { order } = this.dominators;
    let end = this.dominators.latestPredecessorIndex(order[start]);
    for (let index = start + 1; index <= end && end < limit; index++) {
      end = Math.max(end, this.dominators.latestPredecessorIndex(order[index]));
    }
    return end >= start && end < limit ? end : -1;
  }

  /**
   * Visits the blocks from `start` to `end`, and repeats each cycle within them that is shorter
   * than `longest` until it settles. Otherwise each loop in a row would cost the outer one a sweep.
   */
  private solve(start: number, end: number, sweep: number, longest: number): boolean {
    const { order } = this.dominators;
    let changed = false;
    for (let index = start; index <= end; index++) {
      const last = this.endOfCycles(index, index + longest);
      if (last < 0) {
        changed = this.visit(order[index], sweep) || changed;
        continue;
      }
      for (let turn = 0, again = true; again; turn++) {
        const age = Math.max(sweep, turn);
        again = this.visit(order[index], age);
        again = this.solve(index + 1, last, age, LONGEST_INNER_CYCLE) || again;
        changed ||= again;
      }
      index = last;
    }
    return changed;
  }

  private visit(block: Block, sweep: number): boolean {
    if (!this.isReached(block)) return false;
    let changed = false;
    for (const instruction of block.instructions) {
      if (instruction.width === 0) continue;
      const old = this.ranges.get(instruction);
      if (old === fullRange(instruction.width)) continue;
      const range = instruction.op === "phi"
        ? this.merge(instruction, block, old, sweep)
        : this.compute(instruction, block);
      if (old && sameRange(old, range)) continue;
      this.ranges.set(instruction, range);
      changed = true;
    }

    const { terminator } = block;
    const old = this.exits.get(block);
    if (old === "all") return changed;
    const decides = (terminator.op === "branch" || terminator.op === "switch") &&
      sweep < LAST_SWEEP;
    const operand = decides ? this.at(terminator.args[0], block) : undefined;
    const only = operand && operand.low === operand.high && targetFor(terminator, operand.low);
    const exit = only && (old === "none" || old === only) ? only : "all";
    this.exits.set(block, exit);
    for (const target of exit === "all" ? terminator.targets : [exit]) {
      if (!this.exits.has(target)) this.exits.set(target, "none");
    }
    return changed || exit !== old;
  }

  private compute(instruction: Instruction, block: Block): Range {
    const { args, width } = instruction;
    if (instruction.op === "load") return this.ranges.get(instruction) ?? this.load(instruction);
    if (!isPure(instruction)) return fullRange(width);
    const left = this.at(args[0], block);
    return transfer(instruction.op, width, left, args[1] ? this.at(args[1], block) : left);
  }

  /** A far pointer out of a constant table is known as well as the table's entries. */
  private load({ args: [address], space, width, volatile }: Load): Range {
    const table = width === 24 && !volatile ? objectOf(address) : undefined;
    const contents = typeof table === "string" && this.knowledge.contentsOf(table, space);
    const holdsOnlyLowPointers = contents && contents.addresses.length <= LARGEST_TABLE &&
      contents.addresses.length * bytesOf(width) === contents.bytes.length &&
      contents.addresses.every(({ value }) => value.width === width && this.of(value).lowObject);
    return holdsOnlyLowPointers ? lowObjectRange(width) : fullRange(width);
  }

  private merge(phi: Phi, block: Block, old: Range | undefined, sweep: number): Range {
    if (sweep >= LAST_SWEEP) return fullRange(phi.width);
    let range = old;
    phi.from.forEach((from, index) => {
      const exit = this.exits.get(from);
      if (exit !== "all" && exit !== block) return;
      const arriving = this.at(phi.args[index], from, block);
      range = range ? join(range, arriving) : arriving;
    });
    if (!range || !old || sameRange(range, old)) return range ?? fullRange(phi.width);
    if (sweep >= MOST_SWEEPS) return fullRange(phi.width);
    const growths = (this.growths.get(phi) ?? 0) + 1;
    this.growths.set(phi, growths);
    const closesCycle =
      this.dominators.latestPredecessorIndex(block) >= this.dominators.indexOf(block);
    return closesCycle && growths > 1 && !range.lowObject ? this.widen(phi, old, range) : range;
  }

  /** Jumps ahead to a constant that the loop compares with, or to the edge of a width. */
  private widen(phi: Phi, old: Range, grown: Range): Range {
    const stops = [phi, ...phi.args].flatMap((value) => this.guards.get(value) ?? [])
      .flatMap(({ other }) => {
        const { low, high } = tightest(this.of(other));
        return low === high ? [low - 1, low, low + 1] : [];
      });
    const before = tightest(old);
    let { low, high } = tightest(grown);
    if (low < before.low) {
      low = Math.max(-(2 ** (phi.width - 1)), ...[...stops, ...FLOORS].filter((at) => at <= low));
    }
    if (high > before.high) {
      high = Math.min(maskOf(phi.width), ...[...stops, ...CEILINGS].filter((at) => at >= high));
    }
    return rangeOf(phi.width, low, high);
  }
}
