/** Switches: the top byte first, then for each byte a chain of subtractions or a table of branches. */

import { groupBy } from "../../../base/group_by.ts";
import type { Byte, File } from "../machine/files.ts";
import { Op } from "../machine/ops.ts";
import type { Block } from "../machine/routine.ts";
import type { Emitter } from "./emitter.ts";

export interface Case {
  readonly value: number;
  readonly target: Block;
}

interface Range {
  first: number;
  count: number;
  target: Block;
}

/** The words that a table takes beyond its entries, with a share of the routine that indexes it. */
const TABLE_OVERHEAD = 7;
const LONGEST_TABLE = 127;
/** When speed counts, a longer chain is halved by a comparison. */
const LONGEST_FAST_CHAIN = 6;

export function selectSwitch(
  out: Emitter,
  value: readonly Byte[],
  cases: readonly Case[],
  otherwise: Block,
  forSpeed: boolean,
): void {
  const rank = value.length - 1;
  const groups = groupBy(cases, (each) => each.value >>> 8 * rank & 0xFF);
  const byByte = [...groups].map(([byte, group]): Case => ({
    value: byte,
    target: rank === 0 ? group[0].target : out.newBlock(),
  })).sort((a, b) => a.value - b.value);
  const top = value[rank];
  if (typeof top === "number") {
    out.jump(byByte.find((each) => each.value === top)?.target ?? otherwise);
  } else {
    dispatch(
      out,
      out.inFile(out.steady(top)),
      rangesOf(byByte.filter(({ target }) => target !== otherwise)),
      otherwise,
      forSpeed,
    );
  }
  if (rank === 0) return;
  for (const { value: byte, target } of byByte) {
    out.enter(target);
    selectSwitch(out, value.slice(0, rank), groups.get(byte)!, otherwise, forSpeed);
  }
}

function rangesOf(cases: readonly Case[]): Range[] {
  const ranges: Range[] = [];
  for (const { value, target } of cases) {
    const last = ranges.at(-1);
    if (last?.target === target && last.first + last.count === value) last.count++;
    else ranges.push({ first: value, count: 1, target });
  }
  return ranges;
}

function dispatch(
  out: Emitter,
  file: File,
  ranges: readonly Range[],
  otherwise: Block,
  forSpeed: boolean,
): void {
  if (ranges.length === 0 || ranges[0].count === 256) {
    return out.jump(ranges[0]?.target ?? otherwise);
  }
  const { first } = ranges[0];
  const span = ranges.at(-1)!.first + ranges.at(-1)!.count - first;
  const chainWords = ranges.reduce((sum, { count }) => sum + (count > 1 ? 3 : 2), 0);
  out.loadW(file);
  if (span <= LONGEST_TABLE && span + TABLE_OVERHEAD < chainWords) {
    out.literal("ADDLW", -(first + span) & 0xFF);
    out.literal("ADDLW", span);
    out.exitIf(new Op("BNC"), otherwise);
    out.emit(new Op("TABLE"));
    out.block.next = Array.from(
      { length: span },
      (_, index) =>
        ranges.find((range) =>
          index + first >= range.first && index + first < range.first + range.count
        )?.target ?? otherwise,
    );
  } else if (forSpeed && ranges.length > LONGEST_FAST_CHAIN) {
    const halves = [ranges.slice(0, ranges.length >> 1), ranges.slice(ranges.length >> 1)];
    const blocks = [out.newBlock(), out.newBlock()];
    out.literal("ADDLW", -halves[1][0].first & 0xFF);
    out.test(new Op("BNC"), blocks[0], blocks[1]);
    blocks.forEach((block, index) => {
      out.enter(block);
      dispatch(out, file, halves[index], otherwise, forSpeed);
    });
  } else chain(out, ranges, otherwise);
}

/** W holds the value less `taken`, and the Z flag says whether that is zero. */
function chain(out: Emitter, ranges: readonly Range[], otherwise: Block): void {
  let taken = 0;
  for (const { first, count, target } of ranges) {
    if (first !== taken) out.literal("ADDLW", taken - first & 0xFF);
    if (count > 1) out.literal("ADDLW", -count & 0xFF);
    out.exitIf(new Op(count > 1 ? "BNC" : "BZ"), target);
    taken = count > 1 ? first + count : first;
  }
  out.jump(otherwise);
}
