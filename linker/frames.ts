/** Refuses a program with a function whose frame alone would overflow the software stack. */

import type { Diagnostics } from "../base/diagnostics.ts";
import { locationIn } from "../base/source.ts";
import { sizeOfType } from "../target/debug_info.ts";
import type { ObjectFile } from "../target/object.ts";

/** A frame that C18 allowed may belong to a task with a stack of its own, or never be used. */
const LARGEST_C18_FRAME = 120;

export function checkFrames(
  objects: readonly ObjectFile[],
  stackSize: number,
  diagnostics: Diagnostics,
): void {
  for (const { name, path, function: info } of objects.flatMap(({ symbols }) => symbols)) {
    const ends = info?.locals.map(({ place, type }) =>
      "frameOffset" in place ? place.frameOffset + sizeOfType(type) : 0
    ) ?? [];
    const size = ends.reduce((most, end) =>
      Math.max(most, end), 0);
    if (size <= Math.max(stackSize, LARGEST_C18_FRAME)) continue;
    diagnostics.error(
      `the frame of '${name}' takes ${size} bytes, and the stack has ${stackSize}`,
      {
        location: path === undefined ? undefined : locationIn(path),
        hint:
          "build it as part of a whole program; or raise STACK SIZE, and compile every file with -ls",
      },
    );
  }
}
