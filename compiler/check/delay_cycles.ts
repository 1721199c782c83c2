/** How long C18's code takes for one turn of a delay loop. */

import type { Loop } from "./tree.ts";

export function cyclesPerTurn(loop: Loop): number {
  return loop.testsFirst ? 12 : 10;
}
