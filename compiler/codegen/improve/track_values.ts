/**
 * Follows values forward through W, the flags, the pointers and memory, and drops the moves that
 * would change nothing. Nothing is assumed at the head of a loop, so a polled variable is always
 * read again. Needs liveness marks, and spoils them.
 */

import { Resource } from "../../../target/instructions.ts";
import { CORE, type File, FSRS, isAlias, type Literal } from "../machine/files.ts";
import {
  asMove,
  fileOp,
  isObservable,
  literalOp,
  type Op,
  resourcesClobbered,
  resourcesWritten,
  writesFile,
} from "../machine/ops.ts";
import { type Block, forwardOrder, type Routine } from "../machine/routine.ts";
import { type Known, KnownValues } from "./known_values.ts";

const ZN = Resource.Z | Resource.N;
/** These drop their upper bits, so reading one back need not give what was written. */
const NARROW: ReadonlySet<File> = new Set([
  CORE.FSR0H,
  CORE.FSR1H,
  CORE.FSR2H,
  CORE.TBLPTRU,
  CORE.PCLATU,
]);
const CONSTANT_WRITES: Partial<Record<string, number>> = { CLRF: 0, SETF: 0xFF };

export function trackValues(routine: Routine): boolean {
  const atEnd = new Map<Block, KnownValues>();
  let changed = false;
  for (const block of forwardOrder(routine)) {
    const known = routine.fixedFlow ? new KnownValues() : atStart(block, atEnd, routine);
    const kept: Op[] = [];
    for (let index = 0; index < block.ops.length; index++) {
      const original = block.ops[index];
      const chained = chainedTest(original, block.ops[index + 1], known);
      if (chained) index++;
      const op = chained ?? cheapest(original, known);
      changed ||= op !== original;
      if (!op) continue;
      execute(op, known);
      kept.push(op);
    }
    block.ops = kept;
    atEnd.set(block, known);
  }
  return changed;
}

function atStart(
  block: Block,
  atEnd: ReadonlyMap<Block, KnownValues>,
  routine: Routine,
): KnownValues {
  const arrivals = block.previous.map((previous) => atEnd.get(previous));
  if (block === routine.blocks[0] || arrivals.includes(undefined)) return new KnownValues();
  const latest = arrivals.pop()!;
  const known = block.previous.at(-1)!.next.length === 1 ? latest : latest.copy();
  for (const other of arrivals) known.meet(other!);
  return known;
}

function isFollowed(file: File): boolean {
  return file.tracked || file.kind === "memory" && !file.volatile ||
    file.resource >= Resource.W && file !== CORE.BSR;
}

function sameKnown(a: Known | undefined, b: Known | undefined): boolean {
  if (typeof a !== "object" || typeof b !== "object") return a === b && a !== undefined;
  return a.symbol === b.symbol && a.offset === b.offset && a.part === b.part;
}

function addressBytes(address: Literal): Literal[] {
  if (typeof address === "number") return [address & 0xFF, address >> 8];
  return [{ ...address, part: "low" }, { ...address, part: "high" }];
}

/** One XORLW for a load and an XORLW, where W still holds the last such test of the same value. */
function chainedTest(load: Op, test: Op | undefined, known: KnownValues): Op | undefined {
  const { inverted } = known;
  if (!inverted || !load.toW || isObservable(load) || known.get(load.file!) !== inverted.value) {
    return undefined;
  }
  const isTest = load.name === "MOVF" && test?.name === "XORLW" && !test.verbatim &&
    typeof test.literal === "number";
  return isTest
    ? literalOp("XORLW", test.literal as number ^ inverted.mask).replacing(test)
    : undefined;
}

/** `op`, something shorter that does the same here, or nothing. */
function cheapest(op: Op, known: KnownValues): Op | undefined {
  if (op.verbatim) return op;
  const { file, source } = op;
  if (op.name === "MOVFF" && isFollowed(source!) && !NARROW.has(source!) && !op.pinned) {
    const value = known.get(source!);
    if (isFollowed(file!) && sameKnown(value, known.get(file!))) return undefined;
    // Between two of our own bytes the move may yet vanish in allocation, which is better still.
    const mayCoalesce = source!.kind === "temp" && (file!.tracked || file!.resource !== 0);
    if (sameKnown(value, known.w) && !mayCoalesce && !file!.addsW) {
      return fileOp("MOVWF", file!).replacing(op);
    }
  }
  if (isObservable(op)) return op;
  const flagsDead = (op.live & ZN) === 0;
  switch (op.name) {
    case "MOVLW":
      return sameKnown(op.literal, known.w) ? undefined : op;
    case "MOVWF":
      return sameKnown(known.get(file!), known.w) ? undefined : op;
    case "MOVF": {
      const value = NARROW.has(file!) ? undefined : known.get(file!);
      const wDone = !op.toW || (op.live & Resource.W) === 0 && sameKnown(value, known.flags) ||
        sameKnown(value, known.w);
      return value !== undefined && wDone && (flagsDead || sameKnown(value, known.flags))
        ? undefined
        : op;
    }
    case "CLRF":
    case "SETF":
      return flagsDead && known.get(file!) === CONSTANT_WRITES[op.name] ? undefined : op;
    case "LFSR": {
      const wanted = addressBytes(op.literal!);
      const holds = FSRS[op.index].bytes.every((byte, index) =>
        sameKnown(known.get(byte), wanted[index])
      );
      return holds ? undefined : op;
    }
    default:
      return op;
  }
}

function execute(op: Op, known: KnownValues): void {
  if (op.verbatim || op.spec.flow === "call") {
    known.forget(() => true);
    known.flags = known.inverted = undefined;
    return;
  }
  const result = resultOf(op, known);
  const written = resourcesWritten(op);
  if (written & Resource.W) {
    const { value, mask } = known.inverted ?? { value: known.w, mask: 0 };
    const inverts = op.name === "XORLW" && typeof op.literal === "number" && value !== undefined;
    known.inverted = inverts ? { value, mask: mask ^ (op.literal as number) } : undefined;
  }
  if (written >= Resource.W) known.forgetRegisters(written);
  if (written & ZN) {
    const describesResult = (op.spec.writes & ZN) === ZN && op.file !== CORE.STATUS;
    known.flags = describesResult ? result : undefined;
  }
  for (const defined of op.effects?.defines ?? []) known.set(defined, Symbol());

  if (op.name === "LFSR") {
    addressBytes(op.literal!).forEach((byte, index) =>
      known.set(FSRS[op.index].bytes[index], byte)
    );
  } else if (op.file && writesFile(op)) {
    if (isAlias(op.file) || op.file.kind === "memory" && op.file.volatile) {
      known.forget((file) => file.kind === "memory");
    }
    if (isFollowed(op.file)) known.set(op.file, op.pinned && op.file.resource ? Symbol() : result);
  } else if (resourcesClobbered(op) & Resource.W) known.set(CORE.WREG, result);
}

function resultOf(op: Op, known: KnownValues): Known {
  const [, source] = asMove(op) ?? [];
  if (source) return read(source, op, known);
  if (op.name === "MOVF") return read(op.file!, op, known);
  if (op.name === "MOVLW") return op.literal!;
  return CONSTANT_WRITES[op.name] ?? Symbol();
}

function read(file: File, op: Op, known: KnownValues): Known {
  if (!isFollowed(file) || NARROW.has(file) || op.pinned) return Symbol();
  const value = known.get(file) ?? Symbol();
  known.set(file, value);
  return value;
}
