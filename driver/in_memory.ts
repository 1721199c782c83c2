/** Builds from files held in memory, for the library's interface. Failure is an exception here. */

import { InputError } from "../base/diagnostics.ts";
import { buildFiles, kindOf } from "./build.ts";
import { parseCommandLine } from "./command_line.ts";
import { MemoryFileSystem } from "./file_system.ts";
import { type DiagnosticRecord, formatDiagnostic, recordOf } from "./format_diagnostic.ts";
import type { LinkResult } from "./link.ts";
import { type CompileSettings, compileSettings, MCC18_OPTIONS } from "./mcc18_options.ts";
import { Workspace } from "./workspace.ts";

/** Contents by path. Text is taken as UTF-8. */
export type Files = Readonly<Record<string, string | Uint8Array>>;

/** The input had errors. The message shows them as the command line would. */
export class BuildError extends Error {
  override readonly name = "BuildError";

  constructor(message: string, readonly diagnostics: readonly DiagnosticRecord[]) {
    super(message);
  }
}

/** Runs a stage under the compiler options `flags`. */
export async function inMemory<Result extends object>(
  files: Files,
  flags: readonly string[],
  stage: (workspace: Workspace, settings: CompileSettings) => Promise<Result | undefined>,
): Promise<Result & { readonly diagnostics: readonly DiagnosticRecord[] }> {
  const workspace = new Workspace(new MemoryFileSystem(files));
  const { diagnostics } = workspace;
  try {
    const line = parseCommandLine(flags, MCC18_OPTIONS);
    if (line.operands.length > 0) throw new InputError(`'${line.operands[0]}' is not an option`);
    const result = await stage(workspace, await compileSettings(line, diagnostics));
    if (result && !workspace.failed) {
      return { ...result, diagnostics: diagnostics.all.map(recordOf) };
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    diagnostics.add(error.diagnostic);
  }
  const message = diagnostics.all.map((diagnostic) => formatDiagnostic(diagnostic)).join("\n");
  throw new BuildError(message, diagnostics.all.map(recordOf));
}

/** Builds `paths`, by default every source, object, library and script among `files`. */
export function buildInMemory(
  files: Files,
  flags: readonly string[],
  paths: readonly string[] = Object.keys(files).filter(kindOf),
): Promise<LinkResult & { readonly diagnostics: readonly DiagnosticRecord[] }> {
  return inMemory(
    files,
    flags,
    (workspace, settings) => buildFiles(workspace, paths, settings, "program.cof"),
  );
}
