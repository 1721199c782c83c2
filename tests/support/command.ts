/** Runs the program as a process, with no more permissions than it is installed with. */

import { ROOT } from "./checkout.ts";
import { runProgram } from "./judges.ts";

/** The arguments that make Deno start it. */
export const PIC18 = ["run", "--allow-read", "--allow-write", "--allow-env", `${ROOT}main.ts`];

/** `line` is a list of words, or one string of them. Gives what `runProgram` does. */
export function runPic18(line, options) {
  const words = typeof line === "string" ? line.split(" ") : line;
  return runProgram(Deno.execPath(), [...PIC18, ...words], options);
}
