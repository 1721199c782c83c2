/**
 * Procedural abstraction: a run of instructions that recurs becomes a subroutine, or a shared ending
 * if it leaves its routine. The best savings go first, counted with each call's real length.
 */

import { keyOf, Op, targetOp } from "../machine/ops.ts";
import { isGuarded, type Listing } from "./linearize.ts";
import { densestWindow, NEAR, shortWords } from "./order.ts";
import { findRepeats, type Repeat } from "./repeats.ts";

export interface OutlineRules {
  mayChange(listing: Listing): boolean;
  /** Whether a call may move into a subroutine, which puts all below it one level deeper. */
  mayNest(listing: Listing): boolean;
  newName(): string;
}

/** One copy of a run, and the places that will use it. */
interface Copy {
  starts: number[];
  /** It goes before the listing of this index. */
  before: number;
}

/** One pass over the routines of a section. Returns them in order with the new ones. */
export function outline(listings: readonly Listing[], rules: OutlineRules): Listing[] {
  return new Outliner(listings, rules).run();
}

class Outliner {
  /** All ops in a row, with a gap after each listing. */
  private readonly ops: (Op | undefined)[] = [];
  private readonly guarded: boolean[] = [];
  private readonly tokens: Int32Array;
  /** The word at which each op starts, and each listing. */
  private readonly positions: number[] = [0];
  private readonly boundaries: number[] = [];
  private readonly claimed: Uint8Array;
  private readonly calls = new Map<number, { op: Op; length: number }>();
  private readonly added = new Map<number, Listing[]>();

  constructor(private readonly listings: readonly Listing[], private readonly rules: OutlineRules) {
    const starts = new Map<string, number>();
    listings.reduce(
      (
        start,
        { name, ops },
      ) => (starts.set(name, start), ops.reduce((sum, op) => sum + shortWords(op), start)),
      0,
    );
    const ids = new Map<string, number>();
    const tokens: number[] = [];
    for (const listing of listings) {
      const [mayChange, mayNest] = [rules.mayChange(listing), rules.mayNest(listing)];
      this.boundaries.push(this.positions.at(-1)!);
      let position = starts.get(listing.name)!;
      [...listing.ops, undefined].forEach((op, index) => {
        const guarded = op !== undefined && isGuarded(listing.ops, index);
        const key = op && mayChange && isMovable(op, guarded, mayNest)
          ? `${keyOf(op)} ${guarded}`
          : undefined;
        if (key !== undefined && !ids.has(key)) ids.set(key, ids.size);
        tokens.push(key === undefined ? -1 : ids.get(key)!);
        this.ops.push(op);
        this.guarded.push(guarded);
        const isFar = typeof op?.target === "string" &&
          !(Math.abs(starts.get(op.target)! - position) < NEAR);
        position += op ? shortWords(op) : 0;
        this.positions.push(this.positions.at(-1)! + (isFar ? 2 : op ? shortWords(op) : 0));
      });
    }
    this.boundaries.push(this.positions.at(-1)!);
    this.tokens = Int32Array.from(tokens);
    this.claimed = new Uint8Array(tokens.length);
  }

  run(): Listing[] {
    const { ops, guarded } = this;
    /** Repeats by the saving that they last promised. Claims only ever lower it. */
    const queue: Repeat[][] = [];
    const enqueue = (repeat: Repeat, saving: number): void =>
      void (saving > 0 && (queue[saving] ??= []).push(repeat));
    const repeats = findRepeats(
      this.tokens,
      (index) => this.tokens[index] >= 0 && !guarded[index],
      (index) => ops[index]!.spec.flow !== "skip",
    );
    for (const repeat of repeats) enqueue(repeat, this.plan(repeat).saving);
    for (let promised = queue.length - 1; promised > 0; promised--) {
      for (const repeat of queue[promised] ?? []) {
        const { saving, copies } = this.plan(repeat);
        if (saving < promised) enqueue(repeat, saving);
        else for (const copy of copies) this.extract(copy, repeat.length);
      }
    }
    return this.rewritten();
  }

  private plan({ starts, length }: Repeat): { saving: number; copies: Copy[] } {
    const { positions } = this;
    let free: number[] = [];
    for (const start of starts) {
      const overlaps = free.length > 0 && free.at(-1)! + length > start;
      if (!overlaps && !this.claimed.subarray(start, start + length).includes(1)) free.push(start);
    }
    const copies: Copy[] = [];
    if (free.length < 2) return { saving: 0, copies };
    const wordsAt = (start: number): number => positions[start + length] - positions[start];
    const body = Math.max(...free.slice(0, 8).map(wordsAt)) +
      Number(needsReturn(this.ops[free[0] + length - 1]!, this.guarded[free[0] + length - 1]));
    let saving = 0;
    // Each crowd of places gets a copy near it, if that beats far calls to the first copy.
    while (free.length > 0) {
      const before = this.boundaryNear(densestWindow(free.map((start) => positions[start])).centre);
      const isNear = (start: number): boolean =>
        Math.abs(positions[start] - this.boundaries[before]) < NEAR;
      const near = free.filter(isNear);
      const gain = near.reduce((sum, start) => sum + wordsAt(start) - 1, 0) - body;
      const gainIfFar = near.reduce((sum, start) => sum + Math.max(wordsAt(start) - 2, 0), 0);
      if (copies.length > 0 && gain <= gainIfFar) break;
      copies.push({ starts: near, before });
      saving += gain;
      free = free.filter((start) => !isNear(start));
    }
    for (const start of free.filter((each) => wordsAt(each) > 2)) {
      copies[0].starts.push(start);
      saving += wordsAt(start) - 2;
    }
    return { saving, copies };
  }

  private boundaryNear(position: number): number {
    const { boundaries } = this;
    // Nothing goes before the first listing, which may be the one at a section's fixed address.
    let [low, high] = [1, boundaries.length - 1];
    while (low < high) {
      const middle = low + high >> 1;
      if (boundaries[middle] < position) low = middle + 1;
      else high = middle;
    }
    return low > 1 && position - boundaries[low - 1] < boundaries[low] - position ? low - 1 : low;
  }

  private extract({ starts, before }: Copy, length: number): void {
    const ops = this.ops.slice(starts[0], starts[0] + length).map((op) =>
      Object.assign(op!.renamed(op!.name), { location: undefined })
    );
    const { flow } = ops.at(-1)!.spec;
    const leaves = flow === "jump" || flow === "return";
    const name = this.rules.newName();
    for (const start of starts) {
      const call = targetOp(leaves ? "GOTO" : "CALL", name);
      const inner = this.ops.slice(start, start + length).flatMap((op) =>
        op!.call?.stackBytes ?? []
      );
      call.call = { callee: name, stackBytes: Math.max(0, ...inner) };
      call.location = this.ops[start]!.location;
      this.calls.set(start, { op: call, length });
      this.claimed.fill(1, start, start + length);
    }
    for (const op of ops) op.call &&= { ...op.call, stackBytes: 0 };
    const { options } = this.listings.find((listing) => this.rules.mayChange(listing))!;
    const listing = {
      name,
      ops: leaves ? ops : [...ops, new Op("RETURN")],
      options,
      fixedFlow: false,
      stackBytes: 0,
    };
    this.added.set(before, [...this.added.get(before) ?? [], listing]);
  }

  private rewritten(): Listing[] {
    let at = 0;
    const result = this.listings.flatMap((listing, index) => {
      const ops: Op[] = [];
      while (this.ops[at]) {
        const call = this.calls.get(at);
        ops.push(call?.op ?? this.ops[at]!);
        at += call?.length ?? 1;
      }
      at++;
      return [...this.added.get(index) ?? [], { ...listing, ops }];
    });
    return [...result, ...this.added.get(this.listings.length) ?? []];
  }
}

function isMovable(op: Op, guarded: boolean, mayNest: boolean): boolean {
  if (op.rigid || op.glued || op.verbatim || op.spec.words === 0 || typeof op.target === "object") {
    return false;
  }
  const { flow } = op.spec;
  if (flow === "return" || flow === "jump") return !guarded;
  if (flow === "call") return mayNest;
  const usesCounter = [op.file, op.source].some((file) =>
    file?.kind === "register" && file.offset >= 0xFF9 && !file.resource
  );
  return !usesCounter;
}

/** Whether a subroutine that ends with this op needs a word to return by. */
function needsReturn(last: Op, guarded: boolean): boolean {
  return guarded ||
    !(last.spec.flow === "jump" || last.spec.flow === "return" || last.name === "CALL" ||
      last.name === "MOVLW");
}
