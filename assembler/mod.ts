/**
 * The MPASM language for PIC18. The source is read in passes until every name that was used before
 * its definition has settled; only the last pass's code and diagnostics count.
 */

import type { Diagnostics } from "../base/diagnostics.ts";
import { isBuiltIn, type SourceFile } from "../base/source.ts";
import type { ObjectFile } from "../target/object.ts";
import { Interpreter } from "./interpreter.ts";
import { renderCrossReference } from "./listing.ts";
import { Code, FatalFault, Fault, LIMITS } from "./messages.ts";
import { buildObject } from "./object_builder.ts";
import type { AssembleOptions, Assembly } from "./options.ts";
import { PartNeeded, Parts } from "./parts.ts";
import { Pass } from "./pass.ts";

export type { AssembleOptions, Assembly, ErrorLevel, ListingOptions, Radix } from "./options.ts";

/** Assembles one file. Gives nothing if there were errors. */
export async function assemble(
  source: SourceFile,
  options: AssembleOptions,
  diagnostics: Diagnostics,
): Promise<Assembly | undefined> {
  const { pass, object } = await lastPass(source, withRememberedIncludes(options));
  for (const diagnostic of pass.reporter.diagnostics()) diagnostics.add(diagnostic);
  if (object) writeTables(pass, object);
  if (!object || pass.reporter.counts.error > 0) return undefined;
  const { processor, includes, hexFormat } = pass;
  return { object, device: processor?.device, includes: [...includes], hexFormat };
}

async function lastPass(
  source: SourceFile,
  options: AssembleOptions,
): Promise<{ pass: Pass; object?: ObjectFile }> {
  const parts = new Parts();
  let earlier: Pass | undefined;
  for (let count = 1;;) {
    const pass = new Pass(source, options, parts, earlier?.symbols.all);
    try {
      new Interpreter(pass).run();
      const [unsettled] = pass.symbols.misjudged();
      if (unsettled !== undefined && count++ < LIMITS.passes) {
        earlier = pass;
        continue;
      }
      if (unsettled !== undefined) {
        const text = `the value of '${unsettled}' depends on itself, and changes with every pass`;
        const line = pass.symbols.all.get(unsettled)?.line;
        pass.reportFault(new Fault(Code.DuplicateLabel, text, unsettled), line);
      }
      return { pass, object: buildObject(pass) };
    } catch (reason) {
      if (reason instanceof PartNeeded) await parts.load(reason.name);
      else if (reason instanceof FatalFault) {
        pass.reporter.keepOnly({ fault: reason, line: pass.line, caller: pass.caller });
        return { pass };
      } else throw reason;
    }
  }
}

/** Every pass asks for the same files, which are found and read once. */
function withRememberedIncludes(options: AssembleOptions): AssembleOptions {
  const found = new Map<string, SourceFile | undefined>();
  return {
    ...options,
    findInclude(name, from): SourceFile | undefined {
      const key = `${from.path}\n${name}`;
      if (!found.has(key)) found.set(key, options.findInclude?.(name, from));
      return found.get(key);
    },
  };
}

function writeTables(pass: Pass, object: ObjectFile): void {
  const { listing, uses, options } = pass;
  if (!listing && !uses) return;
  const symbols = [...pass.symbols.all.values()]
    .filter(({ name, line }) => uses?.has(name) || !isBuiltIn(line.file))
    .sort((a, b) => a.name < b.name ? -1 : 1);
  if (listing) options.listing!.onListing(listing.render(object, symbols, pass.reporter.counts));
  if (uses) options.onCrossReference!(renderCrossReference(symbols, uses));
}
