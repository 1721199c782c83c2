/** Waits until a build's inputs change. */

import { InputError } from "../base/diagnostics.ts";
import { kindOf } from "../driver/build.ts";
import { disk } from "../driver/disk.ts";
import { dirname, extension, join } from "../driver/paths.ts";

export interface Watched {
  readonly files: readonly string[];
  /** A new source or header beside one of them counts too. */
  readonly anyNewFile: boolean;
  /** When the build began, in milliseconds. A change since then has not been built. */
  readonly since: number;
}

/** Editors save in several steps. */
const SETTLING_MILLISECONDS = 100;

export async function waitForChange({ files, anyNewFile, since }: Watched): Promise<void> {
  const paths = new Set(files.map((path) => join(disk.workingFolder(), path)));
  // Watching the folders catches an editor that replaces a file instead of writing to it.
  const folders = [...new Set([...paths].map(dirname))].filter((path) =>
    disk.kind(path) === "folder"
  );
  if (folders.length === 0) throw new InputError("there is nothing to watch");
  const matters = (path: string): boolean =>
    paths.has(join("/", path)) ||
    anyNewFile && (kindOf(path) !== undefined || [".h", ".inc"].includes(extension(path)));
  const watcher = Deno.watchFs(folders, { recursive: false });
  if ([...paths].some((path) => changedBetween(path, since, Date.now()))) {
    watcher.close();
  } else {
    for await (const event of watcher) {
      if (event.kind !== "access" && event.paths.some(matters)) break;
    }
  }
  await new Promise((resolve) => setTimeout(resolve, SETTLING_MILLISECONDS));
}

function changedBetween(path: string, from: number, to: number): boolean {
  const time = disk.kind(path) === "file" ? Deno.statSync(path).mtime?.getTime() : undefined;
  return time !== undefined && from < time && time <= to;
}
