/**
 * Overlays the static slots of functions that are never active together. Within a context, a
 * function's slots start above those of everything that it may call.
 */

import { BANK_SIZE } from "../../../target/core_registers.ts";
import type { CallGraph, Node } from "../plan/call_graph.ts";
import type { Contexts } from "../plan/contexts.ts";
import type { Compiled } from "../routines.ts";
import type { Member } from "./data_sections.ts";

/** Each group of slots must lie together; the groups may go anywhere. */
export function overlayFrames(
  graph: CallGraph,
  contexts: Contexts,
  compiled: ReadonlyMap<Node, Compiled>,
): Member[][] {
  // Slots larger than a bank have an area of their own, so that no other ever spans two.
  return [false, true].flatMap((isLarge) => overlay(graph, contexts, compiled, isLarge));
}

function overlay(
  graph: CallGraph,
  contexts: Contexts,
  compiled: ReadonlyMap<Node, Compiled>,
  isLarge: boolean,
): Member[][] {
  const areas = new Map<string, Member[]>();
  const ends = new Map<Node, number>();
  for (const component of graph.components) {
    let end = 0;
    for (const node of component) {
      for (const callee of node.callees) end = Math.max(end, ends.get(callee) ?? 0);
    }
    for (const node of component) {
      const slots = [...compiled.get(node)?.plan.staticSlots ?? []].filter(([{ size }]) =>
        size > BANK_SIZE === isLarge
      ).sort(([a], [b]) => a.size - b.size);
      for (const [{ size }, name] of slots) {
        const crossesBank = !isLarge && end % BANK_SIZE + size > BANK_SIZE;
        const offset = crossesBank ? Math.ceil(end / BANK_SIZE) * BANK_SIZE : end;
        const area = contexts.of(node);
        if (!areas.has(area)) areas.set(area, []);
        areas.get(area)!.push({ name, offset, size });
        end = offset + size;
      }
    }
    for (const node of component) ends.set(node, end);
  }
  return [...areas.values()].flatMap(splitWhereFree);
}

/** Cuts an area wherever no slot spans the cut. */
function splitWhereFree(slots: readonly Member[]): Member[][] {
  const groups: Member[][] = [];
  let [start, end] = [0, 0];
  for (const slot of slots.toSorted((a, b) => a.offset - b.offset)) {
    if (slot.offset >= end || groups.length === 0) {
      groups.push([]);
      start = slot.offset;
    }
    groups.at(-1)!.push({ ...slot, offset: slot.offset - start });
    end = Math.max(end, slot.offset + slot.size);
  }
  return groups;
}
