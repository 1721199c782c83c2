/**
 * Gives every temp a place. Temps joined by a move are merged when they are never live together,
 * with each other, with the cells of a callee's arguments, or with W, PROD and the pointers. The
 * rest take the lowest cell that is free, so the same few cells serve the whole program.
 */

import { groupBy } from "../../../base/group_by.ts";
import { FLAGS, Resource } from "../../../target/instructions.ts";
import { CORE, type File } from "../machine/files.ts";
import { computeLiveness, forEachDefined, Live } from "../machine/liveness.ts";
import {
  ALL_RESOURCES,
  asMove,
  type Op,
  readsFile,
  resourcesClobbered,
  resourcesWritten,
  writesFile,
} from "../machine/ops.ts";
import { mapFiles, type Routine } from "../machine/routine.ts";

export interface Allocation {
  /** The routine's `index`th cell. */
  cell(index: number): File;
  /** The core registers that may hold a temp, as resources. */
  registers: number;
  /**
   * Parameters and results take the first cells in every function that can manage it. Then one call's
   * result is the next one's argument where it lies, and calls of different functions look alike.
   */
  parameters: readonly File[];
  result: readonly File[];
  /** The parameters take them even at the cost of moves within the routine. */
  insists: boolean;
}

/** A set of files that will share one place. */
class Web {
  merged?: Web;
  readonly neighbours = new Set<Web>();
  /** Resources that are written while it is live, or live when it is written. */
  blocked = 0;
  /** The cells of the calls that it lives through. */
  readonly clobbers = new Set<ReadonlySet<File>>();
  weight = 0;
  /** Something reads all eight of its bits, which the high byte of an FSR does not keep. */
  needsAllBits = false;

  constructor(public place?: File) {}

  get root(): Web {
    return this.merged ? this.merged = this.merged.root : this;
  }
}

interface Affinity {
  a: Web;
  b: Web;
  gain: number;
}

/** These keep only their low bits. */
const POINTER_HIGH_BYTES: readonly (File | undefined)[] = [CORE.FSR0H, CORE.FSR2H, CORE.TBLPTRU];

export function allocate(routine: Routine, allocation: Allocation): void {
  const graph = new InterferenceGraph(routine, allocation.registers);
  graph.affinities.sort((x, y) => y.gain - x.gain);
  const prefer = (temps: readonly File[]): void =>
    temps.forEach((temp, index) =>
      mergeIfApart(graph.webOf(temp).root, graph.webOf(allocation.cell(index)))
    );
  if (allocation.insists) prefer(allocation.parameters);
  for (const { a, b } of graph.affinities) mergeIfApart(a.root, b.root);
  prefer(allocation.parameters);
  prefer(allocation.result);
  const unplaced = [...graph.webs.values()].filter((web) => !web.merged && !web.place);
  for (const web of unplaced.sort((a, b) => b.weight - a.weight)) {
    const taken = new Set<File | undefined>();
    for (const neighbour of web.neighbours) taken.add(neighbour.place);
    for (let index = 0; !web.place; index++) {
      const cell = allocation.cell(index);
      if (!taken.has(cell) && survivesCallsIn(web, cell)) web.place = cell;
    }
  }
  mapFiles(routine, (file) => file.kind === "temp" ? graph.webOf(file).root.place! : file);
}

function survivesCallsIn(web: Web, cell: File): boolean {
  for (const clobbers of web.clobbers) if (clobbers.has(cell)) return false;
  return true;
}

function mergeIfApart(a: Web, b: Web): void {
  const [kept, other] = b.place || !a.place && b.neighbours.size > a.neighbours.size
    ? [b, a]
    : [a, b];
  if (kept === other || other.place || kept.neighbours.has(other)) return;
  const { place } = kept;
  if (place && (other.blocked & place.resource || !survivesCallsIn(other, place))) return;
  if (other.needsAllBits && POINTER_HIGH_BYTES.includes(place)) return;
  other.merged = kept;
  for (const neighbour of other.neighbours) {
    neighbour.neighbours.delete(other);
    neighbour.neighbours.add(kept);
    kept.neighbours.add(neighbour);
  }
  for (const clobbers of other.clobbers) kept.clobbers.add(clobbers);
  kept.blocked |= other.blocked;
  kept.weight += other.weight;
  kept.needsAllBits ||= other.needsAllBits;
}

class InterferenceGraph {
  readonly webs = new Map<File, Web>();
  readonly affinities: Affinity[] = [];
  /** Copies between temps: what the target needs of its bits, the source needs too. */
  private readonly copies: [Web, Web][] = [];

  constructor(routine: Routine, private readonly registers: number) {
    computeLiveness(routine);
    for (const block of routine.blocks) {
      const live = new Live(block);
      const frequency = block.weight(routine.options);
      for (let index = block.ops.length - 1; index >= 0; index--) {
        const op = block.ops[index];
        this.addConflicts(op, live);
        live.stepBack(op);
        this.addAffinities(op, block.ops[index - 1], block.ops[index - 2], frequency);
        this.noteReads(op, block.ops[index + 1], frequency);
      }
    }
    this.spreadNeedForAllBits();
  }

  webOf(file: File): Web {
    let web = this.webs.get(file);
    if (!web) this.webs.set(file, web = new Web(file.kind === "temp" ? undefined : file));
    return web;
  }

  private addConflicts(op: Op, live: Live): void {
    // The two ends of a move hold the same value, so they may share.
    const [target, source] = asMove(op) ?? [];
    const written = op.verbatim ? ALL_RESOURCES : resourcesWritten(op);
    const clobbers = op.effects?.clobbers;
    const defined: File[] = [];
    forEachDefined(op, (file) => defined.push(file));
    for (const file of live.files) {
      if (defined.includes(file) && !op.verbatim) continue;
      const web = this.webOf(file);
      web.blocked |= file === source ? written & ~target!.resource : written;
      if (clobbers) web.clobbers.add(clobbers);
      if (file !== source) {
        for (const other of defined) this.connect(web, this.webOf(other));
      }
    }
    const alsoDefined = op.effects?.defines.reduce((sum, file) => sum | file.resource, 0) ?? 0;
    for (const file of defined) {
      const web = this.webOf(file);
      web.blocked |= live.resources & ~(source?.resource ?? 0) | alsoDefined;
      for (const other of defined) this.connect(web, this.webOf(other));
    }
    // Only MOVF may load W from a file, and it sets flags.
    if (op.name === "MOVFF" && op.file!.tracked && live.resources & (Resource.Z | Resource.N)) {
      this.webOf(op.file!).blocked |= Resource.W;
    }
    // An operand cannot be the register that its instruction steps or fills as a side effect.
    const sideEffects = op.verbatim ? ALL_RESOURCES : resourcesClobbered(op) & ~CORE.WREG.resource;
    for (const file of [op.file, op.source]) {
      if (file?.tracked) this.webOf(file).blocked |= sideEffects;
    }
  }

  private connect(a: Web, b: Web): void {
    if (a === b) return;
    a.neighbours.add(b);
    b.neighbours.add(a);
  }

  private addAffinities(
    op: Op,
    before: Op | undefined,
    earlier: Op | undefined,
    frequency: number,
  ): void {
    const move = asMove(op);
    if (!move || op.pinned) return;
    this.addAffinity(move[0], move[1], op.spec.words * frequency);
    // A result that shares its operand's place can be computed in place.
    if (op.name !== "MOVWF" || !before || asMove(before) && before.name !== "MOVF") return;
    if (before.toW) this.addAffinity(op.file!, before.file!, 0.9 * frequency);
    if (earlier?.name === "MOVF" && before.name !== "MOVLW") {
      this.addAffinity(op.file!, earlier.file!, 0.8 * frequency);
    }
  }

  private addAffinity(a: File, b: File, gain: number): void {
    const mayShare = (file: File): boolean =>
      file.tracked || (file.resource & this.registers) !== 0;
    if (!mayShare(a) || !mayShare(b)) return;
    // Temps merge first: a register taken by one of them is often closed to the rest.
    const bias = a.kind === "temp" && b.kind === "temp" ? 1.05 : 1;
    this.affinities.push({ a: this.webOf(a), b: this.webOf(b), gain: gain * bias });
  }

  private noteReads(op: Op, after: Op | undefined, frequency: number): void {
    for (const file of op.effects?.uses ?? []) {
      if (file.tracked) this.webOf(file).needsAllBits = true;
    }
    const { file, source } = op;
    if (source?.tracked) {
      if (file!.kind === "temp") this.copies.push([this.webOf(file!), this.webOf(source)]);
      else if (!POINTER_HIGH_BYTES.includes(file)) this.webOf(source).needsAllBits = true;
    }
    if (!file?.tracked) return;
    const web = this.webOf(file);
    web.weight += frequency;
    if (!readsFile(op)) return;
    // The low bits of a sum depend only on the low bits of what is added.
    const adds = /^(ADD|SUBWF)/.test(op.name) && (op.live & FLAGS) === 0;
    const isStored = after?.name === "MOVWF" && (after.live & Resource.W) === 0;
    const storedIn = isStored ? after.file : undefined;
    const sum = writesFile(op) ? file : storedIn;
    if (adds && sum?.kind === "temp") this.copies.push([this.webOf(sum), web]);
    else if (!adds || !POINTER_HIGH_BYTES.includes(sum)) web.needsAllBits = true;
  }

  private spreadNeedForAllBits(): void {
    const sources = groupBy(this.copies, ([target]) => target);
    const pending = [...sources.keys()].filter((web) => web.needsAllBits);
    for (let web = pending.pop(); web; web = pending.pop()) {
      for (const [, source] of sources.get(web) ?? []) {
        if (!source.needsAllBits) pending.push(source);
        source.needsAllBits = true;
      }
    }
  }
}
