/** The RAM that is still free, in pieces that each lie within one bank. */

import { byBank, lengthOf } from "../../../target/address_ranges.ts";
import type { AddressRange } from "../../../target/object.ts";

export interface Gap {
  start: number;
  end: number;
  /** Reached without selecting a bank. */
  readonly fast: boolean;
}

/** In order of address, with address 0 apart. RAM below `fastEnd` needs no bank. */
export function gapsOf(free: readonly AddressRange[], fastEnd: number): Gap[] {
  const regions = [[0, 1], [1, fastEnd], [Math.max(1, fastEnd), Infinity]];
  return byBank(free.toSorted((a, b) => a.start - b.start)).flatMap((piece) =>
    regions.map(([from, to]) => {
      const start = Math.max(piece.start, from);
      return { start, end: Math.min(piece.end, to), fast: start < fastEnd };
    }).filter((gap) => lengthOf(gap) > 0)
  );
}

/** Takes `size` bytes from the top of the tightest run of neighbouring gaps, and returns their address. */
export function takeRun(gaps: readonly Gap[], size: number): number | undefined {
  const runs: Gap[][] = [];
  for (const gap of gaps.filter((each) => lengthOf(each) > 0 && each.start > 0)) {
    if (runs.at(-1)?.at(-1)?.end === gap.start) runs.at(-1)!.push(gap);
    else runs.push([gap]);
  }
  const length = (run: readonly Gap[]): number => run.at(-1)!.end - run[0].start;
  const slowLength = (run: readonly Gap[]): number =>
    run.reduce((sum, gap) => sum + (gap.fast ? 0 : lengthOf(gap)), 0);
  const fitting = runs.filter((run) => length(run) >= size);
  const [run] = fitting.sort((a, b) =>
    Number(slowLength(a) < size) - Number(slowLength(b) < size) || length(a) - length(b)
  );
  if (!run) return undefined;
  const address = run.at(-1)!.end - size;
  for (const gap of run) gap.end = Math.max(gap.start, Math.min(gap.end, address));
  return address;
}
