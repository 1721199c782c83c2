/** One project's build as a unit of work whose request and result can cross between threads. */

import type { Diagnostic } from "../../base/diagnostics.ts";
import { isBuiltIn, locationIn } from "../../base/source.ts";
import { type FileSystem, seenFrom } from "../file_system.ts";
import { diagnosticOf } from "../format_diagnostic.ts";
import { type ProgramUsage, removeOutputs, writeOutputs } from "../outputs.ts";
import { join } from "../paths.ts";
import { Workspace } from "../workspace.ts";
import { buildProject, type Overrides } from "./build_project.ts";
import { folderOfProject } from "./discover.ts";
import type { Project } from "./project.ts";

/** Its paths, and those of its result, start from the caller's working folder. */
export interface Job {
  readonly projectFile: string;
  readonly project: Project;
  /** The outputs' path without an extension. */
  readonly outputStem: string;
  readonly overrides: Overrides;
  readonly time?: Date;
}

export interface JobResult {
  readonly succeeded: boolean;
  readonly diagnostics: readonly Diagnostic[];
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  readonly usage?: ProgramUsage;
}

const OUTPUT_EXTENSIONS = [".hex", ".cof", ".map", ".lib"];

/** Never throws. The outputs do not depend on where the project lies or where the caller is. */
export async function runJob(files: FileSystem, job: Job): Promise<JobResult> {
  const { projectFile, project, outputStem, overrides, time } = job;
  const folder = folderOfProject(projectFile);
  const workspace = new Workspace(seenFrom(files, folder), { project: true, time });
  const absoluteStem = join(files.workingFolder(), outputStem);
  let thrown: Diagnostic[] = [];
  let made: Pick<JobResult, "outputs" | "usage"> | undefined;
  try {
    const product = await buildProject(workspace, project, absoluteStem, overrides);
    if (product) {
      writeOutputs(workspace, product.outputs);
      const outputs = product.outputs.map(([path]) => outputStem + path.slice(absoluteStem.length));
      made = { outputs, usage: product.usage };
    }
  } catch (error) {
    thrown = [diagnosticOf(error)];
  }
  try {
    if (!made) {
      removeOutputs(
        workspace,
        OUTPUT_EXTENSIONS.map((extension) => absoluteStem + extension),
      );
    }
  } catch (error) {
    thrown.push(diagnosticOf(error));
  }
  return {
    succeeded: made !== undefined,
    outputs: [],
    ...made,
    inputs: [projectFile, ...Array.from(workspace.finder.used, (path) => join(folder, path))],
    diagnostics: [...workspace.diagnostics.all, ...thrown].map(({ location, ...rest }) => {
      if (!location) return { ...rest, location: locationIn(projectFile) };
      const { file } = location;
      const path = isBuiltIn(file) ? file.path : join(folder, file.path);
      return { ...rest, location: { ...location, file: { ...file, path } } };
    }),
  };
}
