/** One project's build as a unit of work whose request and result can cross between threads. */

import type { Diagnostic } from "../../base/diagnostics.ts";
import { locationIn } from "../../base/source.ts";
import type { FileSystem, Output } from "../file_system.ts";
import { diagnosticOf } from "../format_diagnostic.ts";
import { type ProgramUsage, removeOutputs, writeOutputs } from "../outputs.ts";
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

/** Never throws. The outputs do not depend on where the project lies or where the caller is. */
export async function runJob(files: FileSystem, job: Job): Promise<JobResult> {
  const { projectFile, project, outputStem, overrides, time } = job;
  const workspace = new Workspace(files, { time });
  const product = await workspace.within(
    folderOfProject(projectFile),
    (inner) => buildProject(inner, project, overrides),
  );
  const outputs = product?.outputs.map((
    [extension, contents],
  ): Output => [outputStem + extension, contents]);
  const extensions = project.product === "library" ? [".lib"] : [".hex", ".cof", ".map"];
  try {
    if (outputs) writeOutputs(workspace, outputs);
    else removeOutputs(workspace, extensions.map((extension) => outputStem + extension));
  } catch (error) {
    workspace.diagnostics.add(diagnosticOf(error));
  }
  const made = workspace.failed ? undefined : outputs;
  return {
    succeeded: made !== undefined,
    outputs: made?.map(([path]) => path) ?? [],
    usage: made && product?.usage,
    inputs: [projectFile, ...workspace.finder.used],
    diagnostics: workspace.diagnostics.all.map((each) => ({
      ...each,
      location: each.location ?? locationIn(projectFile),
    })),
  };
}
