/** Finds the runs of tokens that occur more than once. */

import { groupBy } from "../../../base/group_by.ts";

export interface Repeat {
  readonly length: number;
  /** Ascending. They may overlap. */
  readonly starts: readonly number[];
}

const LONGEST = 96;

/**
 * Refines groups of equal runs one token at a time. A negative token matches nothing. A run is
 * reported at the greatest length that is usable before its group splits.
 */
export function findRepeats(
  tokens: Int32Array,
  mayStart: (index: number) => boolean,
  /** The greatest length, up to the one given, at which a run from `start` can stand alone. */
  usableLength: (start: number, length: number) => number,
): Repeat[] {
  const repeats: Repeat[] = [];
  const pending: Repeat[] = [{ length: 0, starts: [...tokens.keys()].filter(mayStart) }];
  for (let group = pending.pop(); group; group = pending.pop()) {
    const { starts } = group;
    const [first] = starts;
    let { length } = group;
    const extendsAll = (): boolean =>
      tokens[first + length] >= 0 &&
      starts.every((start) => tokens[start + length] === tokens[first + length]);
    while (length > 0 && length < LONGEST && extendsAll()) length++;
    const reported = usableLength(first, length);
    if (reported >= Math.max(group.length, 1)) repeats.push({ length: reported, starts });
    if (length === LONGEST) continue;
    for (const [token, longer] of groupBy(starts, (start) => tokens[start + length] ?? -1)) {
      if (token >= 0 && longer.length > 1) pending.push({ length: length + 1, starts: longer });
    }
  }
  return repeats;
}
