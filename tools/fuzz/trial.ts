/** Builds a program one way, and puts into words whatever goes wrong. */

import { setVerifying } from "../../compiler/optimize/mod.ts";
import { buildObject } from "../../driver/build.ts";
import { BuildError, buildInMemory, inMemory } from "../../driver/in_memory.ts";
import type { LinkResult } from "../../driver/link.ts";
import { Simulator } from "../../sim/mod.ts";
import { writeObject } from "../../target/coff/mod.ts";
import { imageOf } from "../../target/image.ts";
import type { Way } from "./options.ts";

export type Sources = Readonly<Record<string, string>>;

/**
 * `kind` is the same for failures that probably have one cause, and reduction holds on to it.
 * A program that is "too large" for the part's memory or stacks says nothing about the compiler.
 */
export interface Verdict {
  readonly outcome: "passed" | "too large" | "endless" | "failed";
  readonly kind?: string;
  readonly detail?: string;
}

/** One random program, with the way to build it and what it must do. */
export interface Trial {
  readonly way: Way;
  sources(): Sources;
  judge(): Promise<Verdict>;
  /** Makes the program smaller for as long as `stillFails` says that it does. */
  reduce(stillFails: () => Promise<boolean>): Promise<void>;
}

export const PASSED: Verdict = { outcome: "passed" };

export function failed(kind: string, detail = ""): Verdict {
  return { outcome: "failed", kind, detail };
}

/** Builds the sources, and gives `check` a way to power the part up. */
export async function judgeBuilt(
  sources: Sources,
  way: Way,
  check: (powerUp: () => Simulator) => Verdict,
): Promise<Verdict> {
  let built: LinkResult;
  setVerifying(way.verifying);
  try {
    built = await buildInMemory(await inputsOf(sources, way), way.flags);
  } catch (error) {
    const { message, stack } = error as Error;
    if (!(error instanceof BuildError)) {
      return failed(`crash: ${message.replace(/\d+/g, "N")}`, stack);
    }
    const { text } = error.diagnostics.find(({ severity }) => severity === "error")!;
    if (/not fit|and the stack has/.test(text)) return { outcome: "too large", kind: text };
    return failed(`refused: ${text.replace(/\d+/g, "N")}`, message);
  } finally {
    setVerifying(false);
  }
  const { device, program, stackUse } = built;
  const image = imageOf(program);
  const parts: Simulator[] = [];
  const verdict = check(() => {
    const options = { program, ramFill: { seed: parts.length }, stopOnWarning: true };
    parts.push(new Simulator(device!, image, options));
    return parts.at(-1)!;
  });
  // The depth of foreign code is only estimated.
  return !way.first?.foreign && judgeStacks(parts, stackUse) || verdict;
}

/** No run may go deeper than the worst case that the build reported. */
function judgeStacks(
  parts: readonly Simulator[],
  reported: LinkResult["stackUse"],
): Verdict | undefined {
  const { returnLevels = Infinity, softwareBytes = Infinity } = reported ?? {};
  const peaks = parts.map(({ stackPeaks }) => stackPeaks)
    .find(({ returnStack, softwareStack }) =>
      returnStack > returnLevels || softwareStack > softwareBytes
    );
  return peaks && failed(
    "deeper than reported",
    `${peaks.returnStack} levels and ${peaks.softwareStack} bytes, not ${returnLevels} and ${softwareBytes}`,
  );
}

async function inputsOf(
  sources: Sources,
  { flags, ballast, first }: Way,
): Promise<Record<string, string | Uint8Array>> {
  if (!first) return { ...sources, ...ballast };
  const [[path], ...others] = Object.entries(sources);
  const object = await inMemory(
    sources,
    [...flags, ...first.flags],
    (workspace, settings) => buildObject(workspace, path, settings, "first.o"),
  );
  const bytes = writeObject(first.foreign ? { ...object, ir: undefined } : object);
  return { "first.o": bytes, ...Object.fromEntries(others), ...ballast };
}

/** What is wrong with the way that a run ended, if anything. */
export function judgeEnding({ warnings }: Simulator, reason: string): Verdict | undefined {
  const warning = warnings.find(({ kind }) => kind !== "not-modelled");
  if (warning && /stack overflow/i.test(warning.text)) {
    return { outcome: "too large", kind: warning.text };
  }
  if (warning) return failed("wrong result", warning.text);
  return reason === "exit" ? undefined : failed("wrong result", `the run ended with: ${reason}`);
}
