/** The text of `--help-message` and its two relatives. */

import { InputError } from "../base/diagnostics.ts";
import { MESSAGES, severityOf } from "../compiler/messages.ts";

/** Describes one diagnostic, or with no `code` all of them. */
export function explainMessages(code: number | undefined, withExplanations: boolean): string {
  if (code !== undefined && !MESSAGES.has(code)) {
    throw new InputError(`there is no diagnostic ${code}`, {
      hint: "--help-message-list lists them",
    });
  }
  return [...MESSAGES].filter(([each]) => code === undefined || each === code)
    .map(([each, { summary, explanation }]) => {
      const heading = `${each} ${severityOf(each)}: ${summary}`;
      return withExplanations ? `${heading}\n${wrapped(explanation)}` : heading;
    })
    .join(withExplanations ? "\n\n" : "\n");
}

function wrapped(text: string): string {
  return text.match(/\S.{0,74}(?=\s|$)|\S+/g)!.map((line) => `    ${line}`).join("\n");
}
