/** Sorts routines into sections, and shares the code that repeats within each. */

import { groupBy } from "../../../base/group_by.ts";
import { isEnabled } from "../../options.ts";
import type { CodeSection } from "../emit/object.ts";
import { CORE } from "../machine/files.ts";
import { fileOp, literalOp, Op } from "../machine/ops.ts";
import { POINTER_CALL, TABLE_JUMP } from "../plan/names.ts";
import { type Listing, subroutine } from "./linearize.ts";
import { NEAR, orderByCalls, wordsOf } from "./order.ts";
import { outline } from "./outline.ts";
import { relax } from "./relax.ts";
import { type MoveRules, shareMoves } from "./share_moves.ts";
import { tidy } from "./tidy.ts";

/** The routines that generated code calls, too small and too odd to be written in C. */
const STUBS: Readonly<Record<string, () => Op[]>> = {
  [POINTER_CALL]: () => [fileOp("MOVWF", CORE.PCL)],
  [TABLE_JUMP]: () => [
    fileOp("RLNCF", CORE.WREG, true),
    fileOp("ADDWF", CORE.TOSL),
    literalOp("MOVLW", 0),
    fileOp("ADDWFC", CORE.TOSH),
    fileOp("ADDWFC", CORE.TOSU),
    new Op("RETURN"),
  ],
};

/** Code of this many bytes ends below 64 KB, with as much data before it. */
const SURELY_LOW = 0x8000;
/** An interrupt handler of fewer instructions has little to gain, and its time counts. */
const LONG_HANDLER = 256;
const OUTLINED = "__pa_";

export interface CodeRules extends Omit<MoveRules, "newName"> {
  /** The section that a routine goes to. */
  headerOf(listing: Listing): Omit<CodeSection, "listings">;
  /** Whether the routines of a section may be put in any order. */
  mayReorder(section: CodeSection): boolean;
  /** Whether the return stack holds out with these routines. */
  fitsReturnStack(listings: readonly Listing[]): boolean;
  isRecursive(listing: Listing): boolean;
  /** The most bytes that one section can have. */
  readonly largestGap?: number;
  /** Whether a routine should lie low in flash, where a 16-bit pointer reaches it. */
  comesFirst?(listing: Listing): boolean;
}

export function arrangeCode(listings: readonly Listing[], rules: CodeRules): CodeSection[] {
  // Each file's share of an overlay section starts at the section's address.
  const keyOf = (listing: Listing): string => {
    const { name, overlay } = rules.headerOf(listing);
    return overlay ? `${name} ${listing.func?.location?.file.path}` : name;
  };
  const sections = [...groupBy(listings, keyOf).values()]
    .map((group): CodeSection => ({ ...rules.headerOf(group[0]), listings: group }));
  const reorder = (): void => {
    for (const section of sections) {
      if (rules.mayReorder(section)) section.listings = orderByCalls(section.listings);
    }
  };
  addStubs(sections);
  shareRepeats(sections, rules, reorder);
  reorder();
  return sections.flatMap((section) =>
    rules.mayReorder(section) ? fitted(section, rules) : [section]
  );
}

/** The section, cut up if flash has no gap for the whole of it. */
function fitted(
  section: CodeSection,
  { largestGap = Infinity, comesFirst }: CodeRules,
): CodeSection[] {
  const bytes = 2 * relax(section.listings).positions.at(-1)!;
  const low = comesFirst && bytes > SURELY_LOW ? section.listings.filter(comesFirst) : [];
  const listings = [...new Set([...low, ...section.listings])];
  if (bytes <= largestGap) return [{ ...section, listings }];
  let words = 0;
  const parts = groupBy(listings, (listing) => Math.floor((words += wordsOf(listing)) / NEAR));
  return [...parts.values()].map((listings, index) => ({
    ...section,
    name: `${section.name}_${index}`,
    listings,
  }));
}

function addStubs(sections: readonly CodeSection[]): void {
  for (const [name, make] of Object.entries(STUBS)) {
    const users = sections.filter(({ listings }) =>
      listings.some(({ ops }) => ops.some(({ target }) => target === name))
    );
    if (users.length === 0) continue;
    const { listings } = users.find(({ address }) => address === undefined) ?? users[0];
    listings.push({ ...subroutine(name, make(), listings[0].options), fixedFlow: true });
  }
}

/** Drops each made-up routine that has become a mere jump, and sends its callers on. */
function withoutForwarders(listings: readonly Listing[]): Listing[] {
  const forwarders = listings.filter(({ func, name, ops }) =>
    !func && name.startsWith(OUTLINED) && ops.length === 1 && ops[0].name === "GOTO" &&
    ops[0].call?.callee === ops[0].target
  );
  const onward = new Map<Op["target"], Op["target"]>(
    forwarders.map(({ name, ops }) => [name, ops[0].target]),
  );
  const sentOn = (op: Op): Op => {
    if (!onward.has(op.target)) return op;
    const target = onward.get(op.target) as string;
    return sentOn(op.with({ target, call: { ...op.call!, callee: target } }));
  };
  return listings.filter(({ name }) => !onward.has(name)).map((listing) => ({
    ...listing,
    ops: listing.ops.map(sentOn),
  }));
}

function mayShare({ options, fixedFlow, func, ops }: Listing): boolean {
  return isEnabled(options, "outline") && options.goal === "size" && options.outlinePasses > 0 &&
    !fixedFlow && !(func?.interrupt && ops.length < LONG_HANDLER) && func?.assembly !== "managed";
}

function shareRepeats(
  sections: readonly CodeSection[],
  rules: CodeRules,
  reorder: () => void,
): void {
  let count = 0;
  const newName = (): string => `${OUTLINED}${count++}`;
  /** Applies a change to every section, unless it finds nothing to do or makes calls nest too deep. */
  const attempt = (
    change: (listings: readonly Listing[]) => Listing[],
  ): "done" | "nothing" | "too deep" => {
    const before = count;
    const changed = sections.map(({ listings }) => change(listings));
    if (count === before) return "nothing";
    if (!rules.fitsReturnStack(changed.flat())) return "too deep";
    sections.forEach((section, index) => section.listings = changed[index]);
    return "done";
  };
  const mayClobber = (listing: Listing): boolean =>
    mayShare(listing) && !listing.func?.interrupt && rules.mayClobber(listing);
  attempt((listings) => shareMoves(listings, { layout: rules.layout, mayClobber, newName }));
  reorder();
  for (let pass = 0, nests = true;;) {
    const outcome = attempt((listings) => {
      const result = outline(listings, {
        mayChange: (listing) => mayShare(listing) && pass < listing.options.outlinePasses,
        mayNest: (listing) => nests && !rules.isRecursive(listing),
        newName,
      });
      result.forEach(tidy);
      return withoutForwarders(result);
    });
    if (outcome === "done") pass++;
    else if (outcome === "too deep" && nests) nests = false;
    else return;
  }
}
