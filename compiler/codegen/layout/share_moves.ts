/**
 * Moving a wide value takes two words a byte. Where many moves differ only in the address at one
 * end, as do the loads of a helper's operand, they become that address in W and a call.
 */

import { groupBy } from "../../../base/group_by.ts";
import { FSR0, Resource } from "../../../target/instructions.ts";
import { CORE, type File } from "../machine/files.ts";
import { fileOp, literalOp, moveOp, Op, targetOp } from "../machine/ops.ts";
import type { Routine } from "../machine/routine.ts";
import type { DataLayout } from "./data_sections.ts";
import { isGuarded, type Listing, subroutine } from "./linearize.ts";

const LONGEST_RUN = 4;
/** A site takes a MOVLW and a call, which is far about as often as not. */
const SITE_WORDS = 2.5;

interface Run {
  readonly listing: Listing;
  readonly start: number;
  /** Which end of the moves walks through memory. */
  readonly walks: "source" | "file";
  readonly address: number;
  /** The other end of each move. */
  readonly files: readonly File[];
}

export interface MoveRules {
  readonly layout: DataLayout;
  /** Whether the routine's callers expect it to change W and FSR0. */
  mayClobber(listing: Listing): boolean;
  newName(): string;
}

/** Whether a routine has enough such moves that its callers should leave it FSR0 for them. */
export function hasWideMoves({ blocks, options }: Routine): boolean {
  const isOfVariable = ({ name, file, source }: Op): boolean =>
    name === "MOVFF" && (file!.kind === "memory" || source!.kind === "memory");
  return options.goal === "size" &&
    blocks.flatMap(({ ops }) => ops.filter(isOfVariable)).length >= LONGEST_RUN;
}

/** Returns the listings, with the new subroutines after them. */
export function shareMoves(listings: readonly Listing[], rules: MoveRules): Listing[] {
  const copies = listings.map((listing) => ({ ...listing, ops: [...listing.ops] }));
  const runs = copies.filter(rules.mayClobber).flatMap((listing) => runsIn(listing, rules.layout));
  const groups = [
    ...groupBy(
      runs,
      ({ walks, address, files }) => `${walks} ${address >> 8} ${files.map(({ id }) => id)}`,
    ).values(),
  ];
  const claimed = new Set<Op>();
  const replaced = new Map<Op, Op[]>();
  const added: Listing[] = [];
  const opsOf = ({ listing, start, files }: Run): Op[] =>
    listing.ops.slice(start, start + files.length);
  for (const group of groups.sort((a, b) => savingOf(b) - savingOf(a))) {
    const free = group.filter((run) => !opsOf(run).some((op) => claimed.has(op)));
    if (savingOf(free) <= 0) continue;
    const name = rules.newName();
    added.push(subroutine(name, movesFor(free[0]), free[0].listing.options));
    for (const run of free) {
      const [first] = opsOf(run);
      if (opsOf(run).some((op) => claimed.has(op))) continue;
      const call = Object.assign(targetOp("CALL", name), { call: { callee: name, stackBytes: 0 } });
      replaced.set(
        first,
        [literalOp("MOVLW", run.address & 0xFF), call].map((op) =>
          Object.assign(op, { location: first.location })
        ),
      );
      for (const op of opsOf(run)) claimed.add(op);
    }
  }
  for (const listing of copies) {
    listing.ops = listing.ops.flatMap((op) => replaced.get(op) ?? (claimed.has(op) ? [] : [op]));
  }
  return [...copies, ...added];
}

/** Against outlining each address's own moves, which costs a word a site and a copy of the moves. */
function savingOf(runs: readonly Run[]): number {
  if (runs.length === 0) return 0;
  const words = 2 * runs[0].files.length;
  const gains = [...groupBy(runs, ({ address }) => address).values()].map(({ length }) =>
    Math.min(length * words, length * (SITE_WORDS - 1) + words + 1) -
    Math.min(length * SITE_WORDS, length * (SITE_WORDS - 1) + SITE_WORDS)
  );
  return gains.reduce((sum, gain) => sum + gain, 0) - words - 4;
}

function runsIn(listing: Listing, layout: DataLayout): Run[] {
  const { ops } = listing;
  const runs: Run[] = [];
  const isMove = (op: Op | undefined): op is Op =>
    op?.name === "MOVFF" && !op.rigid && !op.pinned && !op.isHot;
  for (const [walks, other] of [["source", "file"], ["file", "source"]] as const) {
    const addressOf = (op: Op): number | undefined =>
      op[walks]!.kind === "memory" ? layout.addressOfFile(op[walks]!) : undefined;
    const isPlain = (file: File): boolean =>
      file.kind !== "indexed" && !file.addsW &&
      ((file.resource | file.pointer) & (FSR0 | Resource.W)) === 0;
    ops.forEach((first, start) => {
      const address = isMove(first) && !isGuarded(ops, start) ? addressOf(first) : undefined;
      if (address === undefined) return;
      const files: File[] = [];
      for (
        let op = first;
        isMove(op) && addressOf(op) === address + files.length && isPlain(op[other]!) &&
        files.length < LONGEST_RUN;
        op = ops[start + files.length]
      ) {
        files.push(op[other]!);
        if (files.length > 1 && (op.live & (FSR0 | Resource.W)) === 0) {
          runs.push({ listing, start, walks, address, files: [...files] });
        }
      }
    });
  }
  return runs;
}

function movesFor({ walks, address, files }: Run): Op[] {
  return [
    fileOp("MOVWF", CORE.FSR0L),
    literalOp("MOVLW", address >> 8),
    fileOp("MOVWF", CORE.FSR0H),
    ...files.map((file) =>
      walks === "source" ? moveOp(file, CORE.POSTINC0) : moveOp(CORE.POSTINC0, file)
    ),
    new Op("RETURN"),
  ];
}
