/**
 * A scheduler written for C18 gives each task its own copy of the compiler's temporaries, by saving
 * a fixed number of bytes from address 0.
 */

import type { ProgramContext } from "../../program_context.ts";
import { TMPDATA } from "../plan/names.ts";
import type { Setting } from "../routines.ts";
import type { DataSection } from "./data_sections.ts";

/** What the FreeRTOS port saves, as it is shipped. */
const USUALLY_SAVED = 20;

/** Gives those bytes to `.tmpdata` alone, and warns if it needs more. */
export function placeTaskTemporaries(
  sections: readonly DataSection[],
  resultBytes: number,
  { graph, extended }: Setting,
  { planRam, foreign, diagnostics }: ProgramContext,
): void {
  // A handler that the compiler wraps saves the sections whole, wherever they lie.
  const scheduler = graph.nodes.find(({ use, func }) =>
    use.switchesStacks && use.softwareStack && func?.linkage !== "weak" && !func?.interrupt
  );
  if (!scheduler || extended) return;
  const temporaries = sections.find(({ name }) => name === TMPDATA)!;
  const bytes = temporaries.size + resultBytes;
  if (bytes > USUALLY_SAVED) {
    diagnostics.warning(`a task switch must save ${bytes} bytes of the compiler's temporaries`, {
      location: scheduler.func?.location,
      hint: `the map shows them, as .tmpdata and MATH_DATA; FreeRTOS saves ${USUALLY_SAVED} ` +
        "unless you raise portCOMPILER_MANAGED_MEMORY_SIZE and add the moves to match",
    });
  }
  if (foreign.some((object) => object.sections.some(({ name }) => name === TMPDATA))) return;

  const size = Math.max(temporaries.size, USUALLY_SAVED - resultBytes);
  const movable = sections.filter(({ access, members }) =>
    access && members[0]?.variable?.section.address === undefined
  );
  const { gaps } = planRam(sections.filter((section) => !movable.includes(section)));
  if (!gaps.some(({ start, end }) => start === 0 && end >= size)) return;
  for (const section of movable) section.address = undefined;
  Object.assign(temporaries, { address: 0, size });
}
