/** The deepest that the two stacks can get, over every path and with interrupts on top. */

import { reversePostorder } from "../../ir/cfg.ts";
import type { StackUse } from "../../program_context.ts";
import type { CallGraph } from "../plan/call_graph.ts";
import type { Contexts } from "../plan/contexts.ts";
import type { Listing } from "./linearize.ts";

/** The 31st push fills the stack, which resets a part that is configured as it comes. */
export const USABLE_RETURN_LEVELS = 30;
/** Allowances for a section of foreign code, whose inner calls and frames are not followed. */
const FOREIGN = { levels: 2, bytes: 16 };
/** The two priorities. */
const MOST_NESTED_INTERRUPTS = 2;

interface Depth {
  levels: number;
  bytes: number;
}

/** The depths with each recursion taken once. */
export interface Depths extends Depth {
  isBounded: boolean;
}

export function measureStacks(
  listings: readonly Listing[],
  graph: CallGraph,
  contexts: Contexts,
  savedBytes: ReadonlyMap<string, number>,
): Depths {
  const byName = new Map(listings.map((listing) => [listing.name, listing]));
  const canonical = (name: string): string => byName.has(name) ? name : graph.node(name).name;
  const edges = new Map<string, (Depth & { callee: string })[]>();
  const edgesOf = (name: string): (Depth & { callee: string })[] => {
    const listing = byName.get(name);
    const node = listing ? undefined : graph.node(name);
    const found = node
      ? [...node.callees].map((callee) => ({
        callee: callee.name,
        ...node.isPointer ? { levels: 0, bytes: 0 } : FOREIGN,
      }))
      : listing!.ops.flatMap((op) => {
        const callee = op.call?.callee ?? op.target;
        const isVectorOrRestart = op.verbatim && typeof callee === "string" && listing!.func &&
          !graph.node(name).callees.has(graph.node(callee));
        if (typeof callee !== "string" || isVectorOrRestart) return [];
        return [{
          callee: canonical(callee),
          levels: Number(op.spec.flow === "call"),
          bytes: op.call?.stackBytes ?? 0,
        }];
      });
    edges.set(name, found);
    return found;
  };
  const [main, interrupts] = [contexts.mainRoots, contexts.interruptRoots].map((roots) =>
    roots.map(({ name }) => name)
  );
  const depths = new Map<string, Depth>();
  let isBounded = contexts.nesting.size === 0;
  const calleesOf = (name: string): string[] => edgesOf(name).map(({ callee }) => callee);
  for (const name of reversePostorder([...main, ...interrupts], calleesOf).reverse()) {
    const isForeign = !byName.has(name) && graph.node(name).foreign;
    const depth = isForeign
      ? { ...FOREIGN }
      : { levels: 0, bytes: byName.get(name)?.stackBytes ?? 0 };
    for (const { callee, levels, bytes } of edges.get(name)!) {
      const below = depths.get(callee);
      isBounded &&= below !== undefined;
      depth.levels = Math.max(depth.levels, levels + (below?.levels ?? 0));
      depth.bytes = Math.max(depth.bytes, bytes + (below?.bytes ?? 0));
    }
    depth.bytes += savedBytes.get(name) ?? 0;
    depths.set(name, depth);
  }
  const total = (part: keyof Depth): number => {
    const handlers = interrupts.map((name) => depths.get(name)![part] + Number(part === "levels"))
      .filter((_, index) =>
        contexts.interruptRoots[index].isInterrupt ||
        contexts.interruptRoots[index].callees.size > 0
      );
    const deepest = handlers.sort((a, b) => b - a).slice(0, MOST_NESTED_INTERRUPTS);
    return deepest.reduce(
      (sum, each) => sum + each,
      Math.max(0, ...main.map((name) => depths.get(name)![part])),
    );
  };
  return { levels: total("levels"), bytes: total("bytes"), isBounded };
}

/**
 * How deep calls may nest once code is shared. Each level taken is one that a recursion loses, and
 * the flatter a program is otherwise, the deeper its recursion may be meant to go.
 */
export function returnLevelBudget({ levels, isBounded }: Depths): number {
  return Math.min(USABLE_RETURN_LEVELS, isBounded ? Infinity : Math.floor(1.5 * levels) + 1);
}

export function asStackUse({ levels, bytes, isBounded }: Depths): StackUse {
  return isBounded ? { returnLevels: levels, softwareBytes: bytes } : {};
}
