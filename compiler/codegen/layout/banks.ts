/**
 * Inserts MOVLB, following BSR through the whole program: what each function leaves in it, callees
 * first, and then what it holds when each is entered, callers first.
 */

import { FLAGS, Resource } from "../../../target/instructions.ts";
import { isEnabled } from "../../options.ts";
import { acceptsMovff, type File } from "../machine/files.ts";
import { markLiveness } from "../machine/liveness.ts";
import {
  branchesByCount,
  isTest,
  literalOp,
  moveOp,
  type Op,
  resourcesWritten,
} from "../machine/ops.ts";
import { type Block, forwardOrder, opsOf, type Routine } from "../machine/routine.ts";
import type { CallGraph, Node } from "../plan/call_graph.ts";
import type { Bank, DataLayout } from "./data_sections.ts";

/** Whatever BSR held on entry to the routine. */
const AS_ENTERED = Symbol("as entered");
const UNKNOWN = Symbol("unknown");
type State = Bank | typeof AS_ENTERED | typeof UNKNOWN;

function meet(a: State | undefined, b: State): State {
  return a === undefined || a === b ? b : UNKNOWN;
}

export function selectBanks(
  graph: CallGraph,
  routines: ReadonlyMap<Node, Routine>,
  layout: DataLayout,
  isOpen: boolean,
): void {
  const banking = new Banking(layout, graph);
  const nodes = graph.components.flat().filter((node) => routines.has(node));
  for (const node of nodes) {
    const routine = routines.get(node)!;
    banking.avoidBanks(routine);
    banking.anticipate(routine);
    if (!isOpen && !node.isRecursive) banking.summarize(node, routine);
  }
  for (const node of nodes.toReversed()) {
    const hasKnownCallers = !isOpen && !node.isExposed && !node.isRecursive && !node.isInterrupt &&
      node.func?.section.address === undefined;
    banking.insert(
      routines.get(node)!,
      hasKnownCallers ? banking.onEntry.get(node) ?? UNKNOWN : UNKNOWN,
    );
  }
}

class Banking {
  readonly onEntry = new Map<Node, State>();
  private readonly onExit = new Map<Node, State>();
  /** The MOVLBs placed ahead of need, which go again if they prove redundant. */
  private readonly early = new Map<Op, Bank>();

  constructor(private readonly layout: DataLayout, private readonly graph: CallGraph) {}

  private needOf(op: Op): Bank | undefined {
    const isBanked = op.file && op.spec.fileUse !== "none" && op.banked !== false &&
      !(op.banked && op.file.kind === "register" && op.file.offset <= 0xFF);
    return isBanked ? this.layout.bankOf(op.file!) : undefined;
  }

  /** The file whose bank must be selected before `ops[index]`, for it or an op glued to it. */
  private fileNeeded(ops: readonly Op[], index: number): File | undefined {
    if (ops[index].glued && (ops[index].verbatim || this.needOf(ops[index]) === undefined)) {
      return undefined;
    }
    for (let at = index; at === index || ops[at]?.glued; at++) {
      if (resourcesWritten(ops[at]) & Resource.BSR && ops[at].verbatim) break;
      if (this.needOf(ops[at]) !== undefined) return ops[at].file;
    }
    return undefined;
  }

  private after(ops: readonly Op[], index: number, state: State): State {
    const op = ops[index];
    if (op.verbatim && op.spec.flow === "call") return UNKNOWN;
    if (op.call && !op.verbatim) {
      const exit = this.onExit.get(this.graph.node(op.call.callee)) ?? UNKNOWN;
      return exit === AS_ENTERED ? state : exit;
    }
    if (resourcesWritten(op) & Resource.BSR) return this.early.get(op) ?? UNKNOWN;
    const file = this.fileNeeded(ops, index);
    // Its MOVLB may have been left out, where a branch counts the words.
    if (file && op.verbatim) return UNKNOWN;
    return file ? this.layout.bankOf(file)! : state;
  }

  private statesOnArrival(routine: Routine, entry: State): Map<Block, State> {
    const states = new Map<Block, State>([[routine.blocks[0], entry]]);
    // Assembly may branch by a count of words, to any place.
    if (
      routine.fixedFlow &&
      opsOf(routine).some((op) => this.needOf(op) !== undefined || this.changesBank(op))
    ) {
      for (const block of routine.blocks) states.set(block, UNKNOWN);
    }
    const pending = new Set(forwardOrder(routine));
    for (const block of pending) {
      pending.delete(block);
      if (!states.has(block)) continue;
      const state = this.atEnd(block, states.get(block)!);
      for (const next of block.next) {
        const merged = meet(states.get(next), state);
        if (merged !== states.get(next)) pending.add(next);
        states.set(next, merged);
      }
    }
    return states;
  }

  private atEnd({ ops }: Block, start: State): State {
    return ops.reduce((state: State, _, index) => this.after(ops, index, state), start);
  }

  /** A move through W becomes MOVFF, which needs no bank. */
  avoidBanks(routine: Routine): void {
    markLiveness(routine);
    for (const block of routine.blocks) {
      const kept: Op[] = [];
      for (const store of block.ops) {
        const load = kept.at(-1);
        const isMove = load?.name === "MOVF" && load.toW && store.name === "MOVWF" && !load.rigid &&
          !store.rigid &&
          (store.live & (Resource.W | FLAGS)) === 0 && acceptsMovff(store.file!) &&
          !store.file!.pointer &&
          load.file!.kind !== "indexed" && !(load.file!.pointer & store.file!.resource);
        if (!isMove || (this.needOf(load) ?? this.needOf(store)) === undefined) kept.push(store);
        else kept.splice(-1, 1, moveOp(store.file!, load.file!).replacing(load).replacing(store));
      }
      block.ops = kept;
    }
  }

  /** Selects a bank before a fork that needs it both ways or in a skipped op, and before a loop. */
  anticipate(routine: Routine): void {
    if (routine.fixedFlow || !isEnabled(routine.options, "banking")) return;
    const wanted = new Map<Block, File | undefined>();
    for (const block of forwardOrder(routine).toReversed()) {
      const ahead = block.next.flatMap((next) => wanted.get(next) ?? []);
      const [file] = ahead;
      const isOneBank = ahead.every((each) =>
        this.layout.bankOf(each) === this.layout.bankOf(file)
      );
      const agreed = isOneBank ? file : undefined;
      const gains = ahead.length > 1 ||
        block.next.some((next) =>
          wanted.get(next) &&
          (next.loopDepth > block.loopDepth ||
            block.next.length > 1 && next.ops.length === 1 && next.previous.length === 1)
        );
      const ending = block.last?.name === "TABLE" || isTest(block.last) ? block.last : undefined;
      if (agreed && gains && !(ending && (ending.glued || this.needOf(ending) !== undefined))) {
        const op = literalOp("MOVLB", this.layout.bankLiteral(agreed));
        op.location = block.last?.location;
        this.early.set(op, this.layout.bankOf(agreed)!);
        // Before the op that sets the test's flags too, if possible, as the two may become one skip.
        const setter = ending?.spec.flow === "branch" ? block.ops.at(-2) : undefined;
        const passesSetter = setter && !setter.call && !setter.glued &&
          this.needOf(setter) === undefined;
        block.ops.splice(block.ops.length - (passesSetter ? 2 : ending ? 1 : 0), 0, op);
      }
      const first = block.ops.findIndex((op) =>
        this.needOf(op) !== undefined || this.changesBank(op)
      );
      const passesOn = first < 0 || this.early.has(block.ops[first]);
      wanted.set(block, passesOn ? agreed : this.fileNeeded(block.ops, first));
    }
  }

  private changesBank(op: Op): boolean {
    if (op.call) return this.onExit.get(this.graph.node(op.call.callee)) !== AS_ENTERED;
    return (resourcesWritten(op) & Resource.BSR) !== 0;
  }

  summarize(node: Node, routine: Routine): void {
    const states = this.statesOnArrival(routine, AS_ENTERED);
    let exit: State | undefined = node.func?.assembly === "verbatim" ? UNKNOWN : undefined;
    for (const [block, state] of states) {
      if (block.last?.spec.flow === "return") exit = meet(exit, this.atEnd(block, state));
    }
    this.onExit.set(node, exit ?? AS_ENTERED);
  }

  insert(routine: Routine, entry: State): void {
    const optimizes = isEnabled(routine.options, "banking");
    const states = this.statesOnArrival(routine, entry);
    const isCounted = opsOf(routine).some(branchesByCount);
    for (const block of routine.blocks) {
      let state = states.get(block) ?? UNKNOWN;
      const { ops } = block;
      block.ops = ops.flatMap((op, index) => {
        const before = state;
        state = this.after(ops, index, state);
        if (op.call) {
          const callee = this.graph.node(op.call.callee);
          this.onEntry.set(callee, meet(this.onEntry.get(callee), before));
        }
        if (this.early.get(op) === before) return [];
        if (op.verbatim && isCounted) return [op];
        const file = this.fileNeeded(ops, index);
        if (!file || this.layout.bankOf(file) === before && (optimizes || op.glued)) return [op];
        const select = literalOp("MOVLB", this.layout.bankLiteral(file));
        [select.location, select.rigid] = [op.location, op.glued];
        return [select, op];
      });
    }
  }
}
