/**
 * Makes less of variables whose every access is in sight. One that a single function writes before
 * it reads becomes a local. One whose upper bytes only extend its lower ones loses them.
 *
 * Needs: a fresh survey. Preserves: variables that escape, are volatile or lie in a named section,
 * and every access to one that an interrupt shares, though it may be narrowed.
 */

import { predecessorsOf } from "../../ir/cfg.ts";
import type { Block, Func, Instruction, Slot, Value, Variable } from "../../ir/ir.ts";
import { forEachUser } from "../../ir/references.ts";
import { bytesOf, slotAddress, widthOf } from "../../ir/values.ts";
import { type MemoryAccess, sizeOfAccess } from "../analysis/addresses.ts";
import { readInitial } from "../analysis/contents.ts";
import { type Emitter, newLoad, rewriteInstructions } from "../edit/emitter.ts";
import type { Survey } from "./survey.ts";
import { formFor } from "./trim_signatures.ts";
import type { VariableUse } from "./variable_uses.ts";

const LARGEST_SCALAR = 4;
/** Blocks searched for one variable, so that many in one huge function take linear time. */
const LONGEST_SEARCH = 300;

type Edits = Map<Instruction, (emitter: Emitter) => Value | undefined>;

export function trimVariables(survey: Survey): Set<Func> {
  const edits: Edits = new Map();
  const edited = new Set<Func>();
  const locals = new Map<string, Slot>();
  const layouts = new Map<Func, Layout>();
  for (const variable of survey.module.variables.values()) {
    const use = survey.uses.of(variable.name);
    if (!survey.seesAllAccesses(variable) || use.reads.length === 0) continue;
    const isPrivate = survey.sharingOf(variable.name) === "private";
    const [user] = use.users;
    const isLocal = isPrivate && use.users.size === 1 && !survey.graph.recursive.has(user) &&
      isScalar(variable, use) && !isLiveOnEntry(use, variable.size, layoutOf(user, layouts));
    if (isLocal) {
      const slot = { size: variable.size, volatile: false };
      locals.set(variable.name, slot);
      user.slots.push(slot);
    } else if (!isScalar(variable, use) || !narrow(variable, use, edits)) {
      continue;
    }
    for (const func of use.users) edited.add(func);
  }

  for (const func of edited) {
    rewriteInstructions(func, (instruction, emitter) => edits.get(instruction)?.(emitter));
    forEachUser(func, (user) => {
      user.args = user.args.map((arg) =>
        arg.kind === "symbol" && locals.has(arg.name)
          ? slotAddress(locals.get(arg.name)!, arg.offset)
          : arg
      );
    });
  }
  return edited;
}

function isScalar({ size }: Variable, { reads, writes }: VariableUse): boolean {
  return size <= LARGEST_SCALAR &&
    [...reads, ...writes].every(({ op, args }) =>
      (op === "load" || op === "store") && args[0].kind === "symbol" && args[0].width === 16
    );
}

function offsetOf({ args: [address] }: MemoryAccess): number {
  return address.kind === "symbol" ? address.offset : 0;
}

interface Layout {
  readonly entry: Block;
  readonly predecessors: Map<Block, Block[]>;
  readonly positions: Map<Instruction, { block: Block; index: number }>;
}

function layoutOf(func: Func, layouts: Map<Func, Layout>): Layout {
  if (!layouts.has(func)) {
    const positions: Layout["positions"] = new Map();
    for (const block of func.blocks) {
      block.instructions.forEach((each, index) => positions.set(each, { block, index }));
    }
    layouts.set(func, { entry: func.blocks[0], predecessors: predecessorsOf(func), positions });
  }
  return layouts.get(func)!;
}

/** Whether some read can come before any write of the whole variable. */
function isLiveOnEntry({ reads, writes }: VariableUse, size: number, layout: Layout): boolean {
  const firstWrites = new Map<Block, number>();
  for (const write of writes.toReversed()) {
    const { block, index } = layout.positions.get(write)!;
    if (sizeOfAccess(write) === size) firstWrites.set(block, index);
  }
  const live = new Set<Block>();
  for (const read of reads) {
    const { block, index } = layout.positions.get(read)!;
    if (index < (firstWrites.get(block) ?? Infinity)) live.add(block);
  }
  for (const block of live) {
    if (block === layout.entry || live.size > LONGEST_SEARCH) return true;
    for (const earlier of layout.predecessors.get(block)!) {
      if (!firstWrites.has(earlier)) live.add(earlier);
    }
  }
  return false;
}

function narrow(variable: Variable, { reads, writes }: VariableUse, edits: Edits): boolean {
  const full = widthOf(variable.size);
  const { initial } = variable;
  const isWhole = (access: MemoryAccess): boolean => sizeOfAccess(access) === variable.size;
  if (!writes.every(isWhole) || reads.some(offsetOf) || initial?.addresses.length) return false;
  const values = writes.map(({ args }) => args[1]);
  if (initial) values.push(readInitial(initial, 0, full)!);
  const wanted = widthOf(reads.reduce((most, read) => Math.max(most, sizeOfAccess(read)), 1));
  const form = formFor(values, full, wanted);
  // One fixed value and no initial one is a signature that tells a warm start from a cold one.
  if (!form || form.fixed) return false;

  const { width, extension } = form;
  for (const read of reads) {
    edits.set(read, (emitter) => {
      const value = emitter.append(newLoad(width, read.args[0]));
      return emitter.resize(value, read.width, extension);
    });
  }
  for (const write of writes) {
    edits.set(write, (emitter) => {
      write.args[1] = emitter.resize(write.args[1], width);
      return undefined;
    });
  }
  variable.size = bytesOf(width);
  variable.initial &&= { bytes: initial!.bytes.slice(0, variable.size), addresses: [] };
  variable.type &&= { kind: "integer", size: variable.size, signed: extension === "sext" };
  return true;
}
