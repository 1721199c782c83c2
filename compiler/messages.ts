/**
 * Every diagnostic's number and meaning, for `--help-message`. The numbers are C18's, except those
 * from 2900 and from 3900, which it did not have.
 */

import table from "./messages.txt" with { type: "text" };

export { severityOf } from "./reporter.ts";

export interface Message {
  readonly summary: string;
  readonly explanation: string;
}

/** In order of number. */
export const MESSAGES: ReadonlyMap<number, Message> = new Map(
  table.trim().split("\n").map((row) => {
    const [code, summary, explanation] = row.trim().split(" | ");
    return [Number(code), { summary, explanation }];
  }),
);
