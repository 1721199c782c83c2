/** Machine instructions, and what each reads and writes, derived from the instruction table. */

import type { Location } from "../../../base/source.ts";
import {
  FLAGS,
  FSR1,
  INSTRUCTIONS,
  type InstructionSpec,
  type Mnemonic,
  Resource,
} from "../../../target/instructions.ts";
import { CORE, type File, FSRS, type Literal } from "./files.ts";
import type { Block } from "./routine.ts";

export const ALL_RESOURCES = Resource.Other * 2 - 1;

const pseudo = (reads: number, writes: number, words: number): InstructionSpec => ({
  ...INSTRUCTIONS.NOP,
  reads,
  writes,
  words,
  cycles: words,
});

const PSEUDO_OPS = {
  /** No code: it only has `effects`, such as defining the parameters on entry. */
  NOTE: pseudo(0, 0, 0),
  /** In linear code, where `target` starts. */
  LABEL: pseudo(0, 0, 0),
  /** Becomes the padding that makes a delay loop take `literal` cycles a turn. */
  PACE: pseudo(0, Resource.W | Resource.Other, 0),
  /** The simulator's exit marker. */
  EXIT: pseudo(Resource.W, Resource.Other, 1),
  /** Goes to the successor that W numbers. */
  TABLE: pseudo(Resource.W, Resource.W | FLAGS | Resource.Other, 1),
};

export type OpName = Mnemonic | keyof typeof PSEUDO_OPS;

const SPECS: Readonly<Record<OpName, InstructionSpec>> = { ...INSTRUCTIONS, ...PSEUDO_OPS };

/** What a call, return or note does beyond its instruction. */
export interface Effects {
  uses: File[];
  defines: File[];
  reads: number;
  writes: number;
  /** Cells left with junk. */
  clobbers?: ReadonlySet<File>;
}

export interface CallSite {
  /** The call graph's name for what it reaches, which for a call through a pointer is not `target`. */
  readonly callee: string;
  /** Bytes that the caller has on the software stack during the call. */
  readonly stackBytes: number;
}

export class Op {
  readonly spec: InstructionSpec;
  /** The file operand; for MOVFF, the destination. */
  file?: File;
  /** MOVFF's source. */
  source?: File;
  toW = false;
  /** A bit's number, an FSR's number or the fast flag. */
  index = 0;
  literal?: Literal;
  /** A block in the same routine, or a symbol. `literal` is then an offset from it. */
  target?: Block | string;
  effects?: Effects;
  call?: CallSite;
  /** The program asked for this very access. */
  pinned = false;
  /** Emitted exactly as written, and assumed to read and change everything. */
  verbatim = false;
  /** A verbatim op's access operand, where it is not ours to choose. */
  banked?: boolean;
  /** Nothing may come between it and the op before. */
  glued = false;
  /** Neither shared with other code nor moved to a subroutine. */
  rigid = false;
  /** It is in a loop within a loop. Set in linear code. */
  isHot = false;
  location?: Location;

  /** What is live after it: resources, and whether `file` and `source` are. Set by liveness. */
  live = ALL_RESOURCES;
  fileLive = true;
  sourceLive = true;

  constructor(readonly name: OpName) {
    this.spec = SPECS[name];
  }

  /** Takes the place of `old`, which ended the code that it stands for. */
  replacing(old: Op): this {
    this.location = old.location;
    this.pinned ||= old.pinned;
    this.live = old.live;
    return this;
  }

  /** The same operands under another name. */
  renamed(name: OpName): Op {
    return Object.assign(new Op(name), this, { name, spec: SPECS[name] });
  }

  /** A copy that differs in `changes`. */
  with(changes: Partial<Op>): Op {
    return Object.assign(this.renamed(this.name), changes);
  }
}

export function fileOp(name: Mnemonic, file: File, toW = false): Op {
  const op = new Op(name);
  op.file = file;
  op.toW = toW;
  return op;
}

export function bitOp(name: Mnemonic, file: File, bit: number): Op {
  const op = fileOp(name, file);
  op.index = bit;
  return op;
}

export function literalOp(name: OpName, literal: Literal, index = 0): Op {
  const op = new Op(name);
  op.literal = literal;
  op.index = index;
  return op;
}

export function moveOp(destination: File, source: File): Op {
  const op = fileOp("MOVFF", destination);
  op.source = source;
  return op;
}

export function targetOp(name: OpName, target: Block | string): Op {
  const op = new Op(name);
  op.target = target;
  return op;
}

export function withEffects(op: Op, effects: Partial<Effects>): Op {
  op.effects = { uses: [], defines: [], reads: 0, writes: 0, ...effects };
  return op;
}

export function readsFile(op: Op): boolean {
  const use = op.spec.fileUse;
  return use === "read" || use === "modify" || use === "result" || op.verbatim;
}

export function writesFile(op: Op): boolean {
  const use = op.spec.fileUse;
  return use === "result" ? !op.toW : use === "write" || use === "modify" || op.name === "MOVFF";
}

/** The resources that the file operand is: one flag, for a bit of STATUS. */
function fileResource(op: Op, file: File): number {
  return file === CORE.STATUS && op.spec.operands[1]?.kind === "bit"
    ? 1 << op.index & FLAGS
    : file.resource;
}

function addressReads(file: File): number {
  return file.kind === "indexed" ? FSRS[2].resources : file.pointer | (file.addsW ? Resource.W : 0);
}

/** The resources that reading `file` depends on. */
export function dependencies(file: File): number {
  return file.resource | addressReads(file);
}

export function resourcesRead(op: Op): number {
  if (op.verbatim) return ALL_RESOURCES;
  const { file, source, effects } = op;
  let reads = op.spec.reads;
  if (file) {
    reads |= addressReads(file);
    const setsFlag = file === CORE.STATUS && (op.name === "BCF" || op.name === "BSF");
    if (readsFile(op) && !setsFlag) reads |= fileResource(op, file);
  }
  if (source) reads |= dependencies(source);
  if (op.name === "ADDFSR" || op.name === "SUBFSR") reads |= FSRS[op.index].resources;
  if (effects) {
    reads = effects.uses.reduce((sum, used) => sum | used.resource, reads | effects.reads);
  }
  return reads;
}

/** What it writes by its own nature, whichever files its operands are. */
export function resourcesClobbered(op: Op): number {
  const { file, source } = op;
  let writes = op.spec.writes | (op.effects?.writes ?? 0);
  if (op.toW) writes |= Resource.W;
  if (file?.steps) writes |= file.pointer;
  if (source?.steps) writes |= source.pointer;
  if (op.spec.operands[0]?.kind === "fsr") writes |= FSRS[op.index].resources;
  return writes;
}

export function resourcesWritten(op: Op): number {
  let writes = resourcesClobbered(op);
  if (op.file && writesFile(op)) writes |= fileResource(op, op.file);
  if (op.effects) {
    for (const defined of op.effects.defines) writes |= defined.resource;
  }
  return writes;
}

/** Whether the program can tell that it ran, and when, by more than the values that it computes. */
export function isObservable(op: Op): boolean {
  return op.pinned || op.verbatim || op.file?.volatile === true || op.source?.volatile === true;
}

/** Whether it writes a byte that liveness does not follow. */
export function writesMemory(op: Op): boolean {
  return op.file !== undefined && !op.file.tracked && op.file.resource === 0 && writesFile(op);
}

/** Whether it must stay even if nothing uses its results. */
export function hasEffect(op: Op): boolean {
  return isObservable(op) || writesMemory(op) || op.spec.flow !== "next" || op.name === "NOTE" ||
    (resourcesWritten(op) & (Resource.Other | Resource.BSR | FSR1)) !== 0;
}

/**
 * Whether the op may name POSTINC and its kin. The hardware lets any, but gpsim gets these three
 * wrong, and code that it can judge is worth the rare extra word.
 */
export function mayStep(name: OpName): boolean {
  return name !== "ADDWF" && name !== "BSF" && name !== "BCF";
}

/** A skip or conditional branch that ends its block. */
export function isTest(op: Op | undefined): op is Op {
  return op !== undefined && !op.verbatim && (op.spec.flow === "skip" || op.spec.flow === "branch");
}

/** Assembly that branches by a number of words, across which nothing may be added or dropped. */
export function branchesByCount({ verbatim, spec, target }: Op): boolean {
  return verbatim && spec.operands[0]?.kind === "relative" && target === undefined;
}

/** If it only copies a byte, where to and where from. */
export function asMove(op: Op): [File, File] | undefined {
  if (op.verbatim) return undefined;
  if (op.name === "MOVFF") return [op.file!, op.source!];
  if (op.name === "MOVWF") return [op.file!, CORE.WREG];
  if (op.name === "MOVF" && op.toW) return [CORE.WREG, op.file!];
  return undefined;
}

const OPPOSITE_PAIRS: readonly [Mnemonic, Mnemonic][] = [
  ["BTFSC", "BTFSS"],
  ["DECFSZ", "DCFSNZ"],
  ["INCFSZ", "INFSNZ"],
  ["BZ", "BNZ"],
  ["BC", "BNC"],
  ["BN", "BNN"],
  ["BOV", "BNOV"],
];
const OPPOSITES = new Map<OpName, Mnemonic>(OPPOSITE_PAIRS.flatMap(([a, b]) => [[a, b], [b, a]]));

/** The test with the other outcome, where the instruction set has one. */
export function inverted(test: Op): Op | undefined {
  const opposite = OPPOSITES.get(test.name);
  return opposite && test.renamed(opposite);
}

/** Equal for ops that are the same instruction with the same operands. */
export function keyOf(op: Op): string {
  const { literal, target } = op;
  const value = typeof literal === "object"
    ? `${literal.part} ${literal.symbol}+${literal.offset}`
    : literal;
  const destination = typeof target === "object" ? target.id : target;
  const operands = `${op.file?.id} ${op.source?.id} ${+op.toW} ${op.index}`;
  return `${op.name} ${operands} ${value} ${destination} ${op.call?.callee}`;
}
