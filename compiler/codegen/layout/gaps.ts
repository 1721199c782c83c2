/** The RAM that is still free, in pieces that each lie within one bank. */

import { BANK_SIZE } from "../../../target/core_registers.ts";
import type { AddressRange } from "../../../target/object.ts";

export interface Gap {
  start: number;
  end: number;
  /** Reached without selecting a bank. */
  readonly fast: boolean;
}

export function sizeOf({ start, end }: Gap): number {
  return end - start;
}

/** What is left of `free` without `taken`. */
export function without(
  free: readonly AddressRange[],
  taken: readonly AddressRange[],
): AddressRange[] {
  return taken.reduce(
    (left: AddressRange[], cut) =>
      left.flatMap(({ start, end }) =>
        [{ start, end: Math.min(end, cut.start) }, { start: Math.max(start, cut.end), end }].filter(
          (part) => part.start < part.end,
        )
      ),
    [...free],
  );
}

/** In order of address, with address 0 apart. RAM below `fastEnd` needs no bank. */
export function gapsOf(free: readonly AddressRange[], fastEnd: number): Gap[] {
  const gaps: Gap[] = [];
  for (const { start, end } of free.toSorted((a, b) => a.start - b.start)) {
    for (let from = start; from < end;) {
      const bankEnd = (Math.floor(from / BANK_SIZE) + 1) * BANK_SIZE;
      const regionEnd = from < fastEnd ? fastEnd : bankEnd;
      const limit = from === 0 ? 1 : regionEnd;
      gaps.push({ start: from, end: Math.min(end, limit), fast: from < fastEnd });
      from = gaps.at(-1)!.end;
    }
  }
  return gaps;
}

/** Takes `size` bytes from the top of the tightest run of neighbouring gaps, and returns their address. */
export function takeRun(gaps: readonly Gap[], size: number): number | undefined {
  const runs: Gap[][] = [];
  for (const gap of gaps.filter((each) => sizeOf(each) > 0 && each.start > 0)) {
    if (runs.at(-1)?.at(-1)?.end === gap.start) runs.at(-1)!.push(gap);
    else runs.push([gap]);
  }
  const length = (run: readonly Gap[]): number => run.at(-1)!.end - run[0].start;
  const slowLength = (run: readonly Gap[]): number =>
    run.reduce((sum, gap) => sum + (gap.fast ? 0 : sizeOf(gap)), 0);
  const fitting = runs.filter((run) => length(run) >= size);
  const [run] = fitting.sort((a, b) =>
    Number(slowLength(a) < size) - Number(slowLength(b) < size) || length(a) - length(b)
  );
  if (!run) return undefined;
  const address = run.at(-1)!.end - size;
  for (const gap of run) gap.end = Math.max(gap.start, Math.min(gap.end, address));
  return address;
}
