/**
 * Which temps, cells and processor resources hold a value that is still needed. Files are followed
 * one at a time back from their uses, so the cost is that of the live ranges, not of a matrix.
 */

import type { File } from "./files.ts";
import { type Op, readsFile, resourcesRead, resourcesWritten, writesFile } from "./ops.ts";
import { type Block, linkBlocks, type Routine } from "./routine.ts";

/** What is live at one point, moved backward an op at a time. */
export class Live {
  readonly files: Set<File>;
  resources: number;

  /** At the end of `block`. */
  constructor(block: Block) {
    this.files = new Set(block.liveOut);
    this.resources = block.resourcesOut;
  }

  has(file: File): boolean {
    if (file.tracked) return this.files.has(file);
    return file.resource === 0 || (this.resources & file.resource) !== 0;
  }

  /** Records on `op` what is live after it, and moves to before it. */
  stepBack(op: Op): void {
    op.live = this.resources;
    if (op.file) op.fileLive = this.has(op.file);
    if (op.source) op.sourceLive = this.has(op.source);
    this.resources = this.resources & ~resourcesWritten(op) | resourcesRead(op);
    forEachDefined(op, (file) => this.files.delete(file));
    forEachUsed(op, (file) => this.files.add(file));
  }
}

function forEachUsed(op: Op, visit: (file: File) => void): void {
  if (op.file?.tracked && readsFile(op)) visit(op.file);
  if (op.source?.tracked) visit(op.source);
  if (op.effects) {
    for (const file of op.effects.uses) if (file.tracked) visit(file);
  }
}

export function forEachDefined(op: Op, visit: (file: File) => void): void {
  if (op.file?.tracked && writesFile(op)) visit(op.file);
  if (op.effects) {
    for (const file of op.effects.defines) if (file.tracked) visit(file);
  }
}

/** Sets `liveOut`, `resourcesOut` and `previous` on every block. */
export function computeLiveness(routine: Routine): void {
  linkBlocks(routine);
  computeLiveFiles(routine.blocks);
  computeLiveResources(routine.blocks);
}

/** As `computeLiveness`, and marks every op too. */
export function markLiveness(routine: Routine): void {
  computeLiveness(routine);
  for (const block of routine.blocks) liveAtStart(block);
}

export function liveAtStart(block: Block): Live {
  const live = new Live(block);
  for (let index = block.ops.length - 1; index >= 0; index--) live.stepBack(block.ops[index]);
  return live;
}

interface Occurrences {
  /** Blocks that use the file before defining it. */
  exposed: Block[];
  defining: Block[];
}

function computeLiveFiles(blocks: readonly Block[]): void {
  const occurrences = new Map<File, Occurrences>();
  const of = (file: File): Occurrences => {
    let found = occurrences.get(file);
    if (!found) occurrences.set(file, found = { exposed: [], defining: [] });
    return found;
  };
  for (const block of blocks) {
    block.liveOut = [];
    const use = (file: File): void => {
      const { exposed, defining } = of(file);
      if (defining.at(-1) !== block && exposed.at(-1) !== block) exposed.push(block);
    };
    const define = (file: File): void => {
      const { defining } = of(file);
      if (defining.at(-1) !== block) defining.push(block);
    };
    for (const op of block.ops) {
      forEachUsed(op, use);
      forEachDefined(op, define);
    }
  }
  for (const [file, { exposed: pending, defining }] of occurrences) {
    if (pending.length === 0) continue;
    const barriers = new Set(defining);
    for (let block = pending.pop(); block; block = pending.pop()) {
      for (const previous of block.previous) {
        if (previous.liveOut.at(-1) === file) continue;
        previous.liveOut.push(file);
        if (!barriers.has(previous)) pending.push(previous);
      }
    }
  }
}

function computeLiveResources(blocks: readonly Block[]): void {
  const transfers = new Map<Block, { reads: number; writes: number }>();
  for (const block of blocks) {
    let [reads, writes] = [0, 0];
    for (const op of block.ops) {
      reads |= resourcesRead(op) & ~writes;
      writes |= resourcesWritten(op);
    }
    transfers.set(block, { reads, writes });
    block.resourcesOut = 0;
  }
  const pending = [...blocks];
  for (let block = pending.pop(); block; block = pending.pop()) {
    const { reads, writes } = transfers.get(block)!;
    const liveIn = reads | block.resourcesOut & ~writes;
    for (const previous of block.previous) {
      if ((liveIn & ~previous.resourcesOut) === 0) continue;
      previous.resourcesOut |= liveIn;
      pending.push(previous);
    }
  }
}
