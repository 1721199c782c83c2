/**
 * Replaces short runs of ops with shorter ones. Needs liveness marks. A rule may not make anything
 * live before its run that was not, so that one sweep can apply many.
 */

import { FLAGS, type Mnemonic, Resource } from "../../../target/instructions.ts";
import { CORE, type File } from "../machine/files.ts";
import {
  bitOp,
  fileOp,
  isObservable,
  literalOp,
  mayStep,
  type Op,
  type OpName,
  writesFile,
} from "../machine/ops.ts";
import type { Routine } from "../machine/routine.ts";
import { loadPointer, stepPointer } from "./pointer_idioms.ts";

const { W, Z, N } = Resource;
const { WREG } = CORE;

/** Operations whose operands may swap, with the form that takes a literal. */
const COMMUTATIVE: Partial<Record<OpName, Mnemonic | null>> = {
  ADDWF: "ADDLW",
  ANDWF: "ANDLW",
  IORWF: "IORLW",
  XORWF: "XORLW",
  ADDWFC: null,
  MULWF: "MULLW",
};
const FILE_FORMS: Partial<Record<OpName, Mnemonic>> = {
  ADDLW: "ADDWF",
  ANDLW: "ANDWF",
  IORLW: "IORWF",
  XORLW: "XORWF",
};
const FOLDS: Partial<Record<OpName, (a: number, b: number) => number>> = {
  ADDLW: (a, b) => a + b & 0xFF,
  ANDLW: (a, b) => a & b,
  IORLW: (a, b) => a | b,
  XORLW: (a, b) => a ^ b,
};
/** With the literal that changes nothing, from which a one-bit mask differs in that bit. */
const BIT_FORMS: Partial<Record<OpName, [Mnemonic, number]>> = {
  ANDWF: ["BCF", 0xFF],
  IORWF: ["BSF", 0],
  XORWF: ["BTG", 0],
};

/** Whether nothing after `op` reads any of `resources`. */
const dead = (op: Op, resources: number): boolean => (op.live & resources) === 0;
const loadsW = (op: Op): boolean => op.name === "MOVF" && op.toW;
const computesW = (op: Op): boolean => op.toW && op.spec.flow === "next";
const computesInPlace = (op: Op): boolean => op.spec.fileUse === "result" && !op.toW;
const setsZN = (op: Op): boolean => (op.spec.writes & N) !== 0;
/** Naming it twice, or once, means the same byte. */
const isSteady = (file: File): boolean => !file.steps && !file.addsW;
const endsItsFile = (op: Op): boolean => op.file!.tracked && !op.fileLive;

/** The one instruction for `file = file op literal`, where there is one. */
export function inPlaceWithLiteral(name: OpName, file: File, literal: number): Op | undefined {
  if (name === "ADDWF" && literal === 1) return fileOp("INCF", file);
  if (name === "ADDWF" && literal === 0xFF || name === "SUBWF" && literal === 1) {
    return fileOp("DECF", file);
  }
  if (name === "XORWF" && literal === 0xFF) return fileOp("COMF", file);
  const [bitName, identity] = BIT_FORMS[name] ?? [];
  const bit = Math.log2(literal ^ (identity ?? 0));
  return bitName && Number.isInteger(bit) ? bitOp(bitName, file, bit) : undefined;
}

/**
 * Given a run of ops, returns what replaces it, if the rule applies. In the comments `OP f,W` leaves
 * its result in W and `OP f` in the file, `OPLW k` is its form with a literal, and MOVFF's source
 * comes first.
 */
type Rule = (first: Op, second: Op, third: Op) => Op[] | false | undefined;

const SINGLES: Rule[] = [
  // MOVFF f,f => nothing
  (op) =>
    op.name === "MOVFF" && op.file === op.source && !isObservable(op) && !op.file!.steps && [],
  // MOVFF WREG,f => MOVWF f
  (op) =>
    op.name === "MOVFF" && op.source === WREG && !op.file!.addsW && [fileOp("MOVWF", op.file!)],
  // MOVFF f,WREG => MOVF f,W
  (op) => op.name === "MOVFF" && op.file === WREG && [fileOp("MOVF", op.source!, true)],
  // MOVWF WREG => nothing
  (op) => op.name === "MOVWF" && op.file === WREG && [],
  // MOVF WREG => nothing
  (op) => op.name === "MOVF" && op.file === WREG && dead(op, Z | N) && [],
  // CLRF WREG => MOVLW 0
  (op) => op.name === "CLRF" && op.file === WREG && dead(op, Z) && [literalOp("MOVLW", 0)],
  // SETF WREG => MOVLW 0xFF
  (op) => op.name === "SETF" && op.file === WREG && [literalOp("MOVLW", 0xFF)],
  // OP WREG => OP WREG,W, the form that the other rules know
  (op) => op.file === WREG && computesInPlace(op) && [fileOp(op.name as Mnemonic, WREG, true)],
  // ANDLW 0xFF, or another OPLW 0 => nothing
  (op) =>
    FOLDS[op.name] && op.literal === (op.name === "ANDLW" ? 0xFF : 0) && dead(op, FLAGS) && [],
];

const PAIRS: Rule[] = [
  // OP f,W; MOVWF f => OP f
  (a, b) =>
    computesW(a) && a.name !== "MOVF" && storesBack(a, b) && [fileOp(a.name as Mnemonic, a.file!)],
  // OP f; MOVF f,W => OP f,W
  (a, b) =>
    reloads(a, b) && a.spec.flow === "next" && endsItsFile(b) && (setsZN(a) || dead(b, Z | N)) &&
    [fileOp(a.name as Mnemonic, a.file!, true)],
  // MOVF f,W; XORLW 0 => MOVF f,W
  (a, b) => loadsW(a) && b.name === "XORLW" && b.literal === 0 && [a],
  // MOVLW 0; ADDWF f,W => MOVF f,W
  (a, b) =>
    a.name === "MOVLW" && a.literal === 0 && b.name === "ADDWF" && b.toW && dead(b, FLAGS) &&
    !b.file!.addsW && [fileOp("MOVF", b.file!, true)],
  // OP f; MOVF f,W => OP f, where the load was only for the flags
  (a, b) => reloads(a, b) && setsZN(a) && a.file!.kind === "memory" && dead(b, W) && [a],
  // MOVF f,W; OP WREG,W => OP f,W, and likewise for a test
  (a, b) =>
    loadsW(a) && b.file === WREG && (b.spec.reads & W) === 0 &&
    (b.toW || !writesFile(b) && dead(b, W)) && dead(b, (Z | N) & ~b.spec.writes) &&
    [b.with({ file: a.file, fileLive: true })],
  // MOVWF f; OP f,W => OP WREG,W, and likewise for a test
  (a, b) =>
    a.name === "MOVWF" && b.file === a.file && b.spec.fileUse !== "none" && !writesFile(b) &&
    endsItsFile(b) && [b.with({ file: WREG, fileLive: true })],
  // MOVLW j; OPLW k => MOVLW j op k, and OPLW j; OPLW k => OPLW j op k
  (a, b) =>
    FOLDS[b.name] && (a.name === b.name || a.name === "MOVLW") &&
    typeof a.literal === "number" && typeof b.literal === "number" &&
    dead(b, a.name === "MOVLW" || a.name === "ADDLW" ? FLAGS : 0) &&
    [literalOp(a.name, FOLDS[b.name]!(a.literal, b.literal))],
  // MOVF f,W; ADDLW 1 => INCF f,W, and DECF for 0xFF
  (a, b) =>
    loadsW(a) && b.name === "ADDLW" && (b.literal === 1 || b.literal === 0xFF) &&
    [fileOp(b.literal === 1 ? "INCF" : "DECF", a.file!, true)],
  // MOVLW 0; MOVWF f => CLRF f, and SETF for 0xFF
  (a, b) =>
    a.name === "MOVLW" && b.name === "MOVWF" &&
    (a.literal === 0xFF || a.literal === 0 && dead(b, Z)) &&
    dead(b, W) && !b.file!.addsW && b.file !== CORE.STATUS &&
    [fileOp(a.literal ? "SETF" : "CLRF", b.file!)],
  // MOVFF f,g; MOVF f,W (or g,W) => MOVF f,W; MOVWF g
  (a, b) =>
    a.name === "MOVFF" && loadsW(b) && isPlainCopy(a, b.file!) &&
    [fileOp("MOVF", a.source!, true), fileOp("MOVWF", a.file!)],
  // MOVFF f,g; MOVFF f,h (or g,h) => MOVF f,W; MOVWF g; MOVWF h
  (a, b) =>
    a.name === "MOVFF" && b.name === "MOVFF" && isPlainCopy(a, b.source!) &&
    dead(a, W) && dead(b, W | Z | N) &&
    a.file!.kind !== "temp" && b.file!.kind !== "temp" && b.file!.resource === 0 &&
    [fileOp("MOVF", a.source!, true), fileOp("MOVWF", a.file!), fileOp("MOVWF", b.file!)],
];

/** Whether `file` can be read after `move` without that being an access of its own. */
function isPlainCopy(move: Op, file: File): boolean {
  const [target, source] = [move.file!, move.source!];
  return (file === target || file === source) && !file.volatile && file.pointer === 0 &&
    !move.pinned &&
    target.resource === 0 && source.resource !== FLAGS && !target.addsW &&
    !(file === source && target.pointer);
}

const TRIPLES: Rule[] = [
  // MOVF f,W; OPLW k; MOVWF f => one op on f, or else MOVLW k; OP f
  (a, b, c) => {
    const name = FILE_FORMS[b.name];
    if (!name || !loadsW(a) || !storesBack(a, c)) return;
    const single = typeof b.literal === "number" && inPlaceWithLiteral(name, a.file!, b.literal);
    if (single && dead(c, FLAGS & ~single.spec.writes)) return [single];
    return [literalOp("MOVLW", b.literal!), fileOp(name, a.file!)];
  },
  // MOVF f,W; OP g,W; MOVWF f => MOVF g,W; OP f
  (a, b, c) =>
    loadsW(a) && b.name in COMMUTATIVE && b.toW && storesBack(a, c) &&
    !(isObservable(a) && isObservable(b)) &&
    b.file !== WREG && !b.file!.addsW &&
    !(b.file!.pointer & (a.file!.pointer | a.file!.resource)) &&
    [fileOp("MOVF", b.file!, true), fileOp(b.name as Mnemonic, a.file!)],
  // MOVWF f; MOVF g,W; OP f,W => OP g,W, or OPLW k for MOVLW k. The store stays if f lives on.
  (a, b, c) => {
    const toProduct = c.name === "MULWF" && dead(c, W | Z | N);
    if (a.name !== "MOVWF" || c.file !== a.file || !a.file!.tracked) return;
    if (!(c.name in COMMUTATIVE) || !(c.toW || toProduct)) return;
    const store = c.fileLive ? [a] : [];
    const literalForm = COMMUTATIVE[c.name];
    if (b.name === "MOVLW" && literalForm) return [...store, literalOp(literalForm, b.literal!)];
    return loadsW(b) && !b.file!.addsW && (mayStep(c.name) || !b.file!.steps) &&
      b.file !== a.file && b.file !== WREG &&
      [...store, fileOp(c.name as Mnemonic, b.file!, c.toW)];
  },
];

/** Whether `load` fetches the result that `op` has just left in its file. */
function reloads(op: Op, load: Op): boolean {
  return computesInPlace(op) && loadsW(load) && load.file === op.file;
}

/** Whether `store` puts W, for its last use, in the byte that `reader` read. */
function storesBack(reader: Op, store: Op): boolean {
  return store.name === "MOVWF" && store.file === reader.file && isSteady(reader.file!) &&
    reader.file !== CORE.STATUS && dead(store, W);
}

const RULES: readonly (readonly Rule[])[] = [SINGLES, PAIRS, TRIPLES];

export function applyPeepholes(routine: Routine): boolean {
  let changed = false;
  for (const block of routine.blocks) {
    const done: Op[] = [];
    for (const op of block.ops) {
      done.push(op);
      while (rewriteEnd(done) || stepPointer(done) || loadPointer(done)) changed = true;
    }
    block.ops = done;
  }
  return changed;
}

function rewriteEnd(ops: Op[]): boolean {
  for (let length = 1; length <= RULES.length && length <= ops.length; length++) {
    const start = ops.length - length;
    const first = ops[start];
    if (first.verbatim || first.effects || first.pinned && first.file?.resource) return false;
    for (const rule of RULES[length - 1]) {
      const replacement = rule(first, ops[start + 1], ops[start + 2]);
      if (!replacement) continue;
      const run = ops.slice(start);
      const last = run[length - 1];
      const pinned = run.some((op) => op.pinned);
      for (const op of replacement) {
        op.location ??= last.location;
        op.pinned ||= pinned && op.file !== undefined;
      }
      replacement.at(-1)?.replacing(last);
      ops.splice(-length, length, ...replacement);
      return true;
    }
  }
  return false;
}
