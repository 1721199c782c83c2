/**
 * Procedural abstraction: a run of instructions that recurs becomes a subroutine, or a shared ending
 * if it leaves its routine. The best savings go first, counted with each call's real length.
 */

import { CORE } from "../machine/files.ts";
import { keyOf, Op, targetOp } from "../machine/ops.ts";
import { isGuarded, type Listing, subroutine } from "./linearize.ts";
import { densestWindow, NEAR, shortWords, wordsOf } from "./order.ts";
import { findRepeats, type Repeat } from "./repeats.ts";

export interface OutlineRules {
  mayChange(listing: Listing): boolean;
  /** Whether a call may move into a subroutine, which puts all below it one level deeper. */
  mayNest(listing: Listing): boolean;
  newName(): string;
}

/** A label whose users lie farther apart than this is not worth matching. */
const WIDEST_SPAN = 64;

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
  /** How many ops before and after each must go wherever it goes. */
  private readonly reaches: { back: number; ahead: number }[] = [];
  private readonly tokens: Int32Array;
  /** The word at which each op starts, and each listing. */
  private readonly positions: number[] = [0];
  private readonly boundaries: number[] = [];
  private readonly claimed: Uint8Array;
  private readonly calls = new Map<number, { op: Op; length: number }>();
  private readonly added = new Map<number, Listing[]>();

  constructor(private readonly listings: readonly Listing[], private readonly rules: OutlineRules) {
    const starts = new Map<string, number>();
    let words = 0;
    for (const listing of listings) {
      starts.set(listing.name, words);
      words += wordsOf(listing);
    }
    const ids = new Map<string, number>();
    const tokens: number[] = [];
    for (const listing of listings) {
      const [mayChange, mayNest] = [rules.mayChange(listing), rules.mayNest(listing)];
      this.boundaries.push(this.positions.at(-1)!);
      let position = starts.get(listing.name)!;
      const spans = spansOf(listing.ops);
      [...listing.ops, undefined].forEach((op, index) => {
        const guarded = op !== undefined && isGuarded(listing.ops, index);
        const span = typeof op?.target === "object" ? spans.get(op.target) : undefined;
        const reach = span
          ? { back: index - span.first, ahead: span.last - index }
          : { back: 0, ahead: 0 };
        const isMovableHere = op && mayChange && isMovable(op, mayNest) &&
          reach.back + reach.ahead < WIDEST_SPAN;
        // A branch or label is known by where its label lies from it, and not by the label's identity.
        const shape = span && `${op!.name} ${span.label - index} ${reach.back} ${reach.ahead}`;
        const key = isMovableHere ? `${shape ?? keyOf(op)} ${guarded}` : undefined;
        this.reaches.push(reach);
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
    const { guarded } = this;
    /** Repeats by the saving that they last promised. Claims only ever lower it. */
    const queue: Repeat[][] = [];
    const enqueue = (repeat: Repeat, saving: number): void => {
      if (saving > 0) (queue[saving] ??= []).push(repeat);
    };
    const repeats = findRepeats(
      this.tokens,
      (index) => this.tokens[index] >= 0 && !guarded[index],
      (start, length) => this.usableLength(start, length),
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

  /** A run holds all or none of a label's users, and may return early only if it leaves for good. */
  private usableLength(start: number, most: number): number {
    let [usable, needed, returnsEarly] = [0, start, false];
    for (
      let index = start;
      index < start + most && index - this.reaches[index].back >= start;
      index++
    ) {
      const op = this.ops[index]!;
      needed = Math.max(needed, index + this.reaches[index].ahead);
      const endsForGood = leaves(op) && !this.guarded[index];
      returnsEarly ||= leaves(op);
      if (needed <= index && !this.guarded[index + 1] && (endsForGood || !returnsEarly)) {
        usable = index + 1 - start;
      }
    }
    return usable;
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
      op!.with({ location: undefined })
    );
    const isEnding = leaves(ops.at(-1)!);
    const name = this.rules.newName();
    for (const start of starts) {
      const call = targetOp(isEnding ? "GOTO" : "CALL", name);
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
    const listing = subroutine(name, isEnding ? ops : [...ops, new Op("RETURN")], options);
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

/** For each label, where it stands and the first and last op that it involves. */
function spansOf(
  ops: readonly Op[],
): Map<Op["target"], { label: number; first: number; last: number }> {
  const spans = new Map<Op["target"], { label: number; first: number; last: number }>();
  ops.forEach(({ name, target }, index) => {
    if (typeof target !== "object") return;
    const span = spans.get(target) ?? { label: index, first: index, last: index };
    spans.set(target, {
      label: name === "LABEL" ? index : span.label,
      first: span.first,
      last: index,
    });
  });
  return spans;
}

/** Whether the op goes out of its routine, not to come back. */
function leaves({ spec: { flow }, target }: Op): boolean {
  return flow === "return" || flow === "jump" && typeof target === "string";
}

function isMovable(op: Op, mayNest: boolean): boolean {
  if (op.rigid || op.glued || op.verbatim) return false;
  if (op.spec.flow === "call") return mayNest;
  // PCL and the return stack would read differently inside a subroutine.
  const seesPosition = [op.file, op.source].some((file) =>
    file?.kind === "register" && file.offset >= CORE.PCL.offset && !file.resource
  );
  return !seesPosition;
}

/** Whether a subroutine that ends with this op needs a word to return by. */
function needsReturn(last: Op, guarded: boolean): boolean {
  // A last CALL becomes GOTO, and a last MOVLW becomes RETLW.
  return guarded || !(leaves(last) || last.name === "CALL" || last.name === "MOVLW");
}
