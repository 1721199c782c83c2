/** Sorts routines into sections, and shares the code that repeats within each. */

import { groupBy } from "../../../base/group_by.ts";
import { isEnabled } from "../../options.ts";
import type { CodeSection } from "../emit/object.ts";
import { CORE } from "../machine/files.ts";
import { fileOp, literalOp, Op } from "../machine/ops.ts";
import { POINTER_CALL, TABLE_JUMP } from "../plan/names.ts";
import type { Listing } from "./linearize.ts";
import { orderByCalls } from "./order.ts";
import { outline } from "./outline.ts";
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

const OUTLINED = "__pa_";

export interface CodeRules {
  /** The section that a routine goes to. */
  headerOf(listing: Listing): Omit<CodeSection, "listings">;
  /** Whether the routines of a section may be put in any order. */
  mayReorder(section: CodeSection): boolean;
  /** Whether the return stack holds out with these routines. */
  fitsReturnStack(listings: readonly Listing[]): boolean;
  /** Routines below a recursion, where each level taken is one that the recursion loses. */
  readonly belowRecursion: ReadonlySet<string>;
}

export function arrangeCode(listings: readonly Listing[], rules: CodeRules): CodeSection[] {
  const sections = [...groupBy(listings, (listing) => rules.headerOf(listing).name).values()]
    .map((group): CodeSection => ({ ...rules.headerOf(group[0]), listings: group }));
  const reorder = (): void => {
    for (const section of sections) {
      if (rules.mayReorder(section)) section.listings = orderByCalls(section.listings);
    }
  };
  addStubs(sections);
  reorder();
  shareRepeats(sections, rules);
  reorder();
  return sections;
}

function addStubs(sections: readonly CodeSection[]): void {
  for (const [name, make] of Object.entries(STUBS)) {
    const users = sections.filter(({ listings }) =>
      listings.some(({ ops }) => ops.some(({ target }) => target === name))
    );
    if (users.length === 0) continue;
    const { listings } = users.find(({ address }) => address === undefined) ?? users[0];
    listings.push({
      name,
      ops: make(),
      options: listings[0].options,
      fixedFlow: true,
      stackBytes: 0,
    });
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
    return sentOn(
      Object.assign(op.renamed(op.name), { target, call: { ...op.call!, callee: target } }),
    );
  };
  return listings.filter(({ name }) => !onward.has(name)).map((listing) => ({
    ...listing,
    ops: listing.ops.map(sentOn),
  }));
}

function shareRepeats(sections: readonly CodeSection[], rules: CodeRules): void {
  let count = 0;
  const passes = Math.max(
    0,
    ...sections.flatMap(({ listings }) => listings.map(({ options }) => options.outlinePasses)),
  );
  for (let pass = 0, nests = true; pass < passes; pass++) {
    const before = count;
    const outlined = sections.map(({ listings }) => {
      const result = outline(listings, {
        mayChange: ({ options, fixedFlow, func, name }) =>
          isEnabled(options, "outline") && options.goal === "size" &&
          pass < options.outlinePasses && !fixedFlow &&
          !func?.interrupt && !func?.assembly &&
          !(pass > 0 && rules.belowRecursion.size > 0 && (!func || rules.belowRecursion.has(name))),
        mayNest: ({ name }) => nests && !rules.belowRecursion.has(name),
        newName: () => `${OUTLINED}${count++}`,
      });
      result.forEach(tidy);
      return withoutForwarders(result);
    });
    if (count === before) return;
    if (rules.fitsReturnStack(outlined.flat())) {
      sections.forEach((section, index) => section.listings = outlined[index]);
    } else if (nests) [nests, pass] = [false, pass - 1];
    else return;
  }
}
