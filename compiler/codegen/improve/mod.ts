/** The passes over a routine's machine code, in order. They work alike before and after allocation. */

import { isEnabled, type Optimization } from "../../options.ts";
import { markLiveness } from "../machine/liveness.ts";
import type { Routine } from "../machine/routine.ts";
import { removeDeadCode } from "./dead_code.ts";
import { simplifyFlow } from "./flow.ts";
import { forwardMoves } from "./forward_moves.ts";
import { hoistFromArms } from "./hoist.ts";
import { mergeTails } from "./merge_tails.ts";
import { applyPeepholes } from "./peephole.ts";
import { trackValues } from "./track_values.ts";

export { allocate } from "./allocate.ts";

const MOST_ROUNDS = 4;

function runs(routine: Routine, optimization: Optimization): boolean {
  return isEnabled(routine.options, optimization);
}

/** Removes the slack that selection leaves on purpose, so that it can stay simple. */
export function improve(routine: Routine): void {
  for (let round = 0, changed = true; changed && round < MOST_ROUNDS; round++) {
    changed = simplifyFlow(routine);
    changed = removeDeadCode(routine) || changed;
    changed = forwardMoves(routine) || changed;
    changed = applyPeepholes(routine) || changed;
    if (changed) markLiveness(routine);
    if (runs(routine, "trackW")) changed = trackValues(routine) || changed;
  }
  simplifyFlow(routine);
}

/** Moves and shares code between blocks. Wants allocated code, in which more of it is alike. */
export function reshape(routine: Routine): void {
  if (routine.options.unoptimized || routine.options.goal === "debug") return;
  for (let round = 0, changed = true; changed && round < MOST_ROUNDS; round++) {
    changed = runs(routine, "mergeTails") && mergeTails(routine);
    simplifyFlow(routine);
    markLiveness(routine);
    changed = hoistFromArms(routine) || changed;
    if (changed) improve(routine);
  }
}
