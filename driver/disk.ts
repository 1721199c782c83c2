/** The real file system. */

import { bytesOf, fileError, type FileSystem, MAX_FILE_BYTES, type Output } from "./file_system.ts";
import { dirname, normalize } from "./paths.ts";

const REASONS: Readonly<Record<string, string>> = {
  NotFound: "it does not exist",
  PermissionDenied: "permission is denied",
  IsADirectory: "it is a folder",
  NotADirectory: "part of its path is not a folder",
  AlreadyExists: "part of its path is not a folder",
};

function attempt<Result>(path: string, action: string, operation: () => Result): Result {
  try {
    return operation();
  } catch (error) {
    const { name, message } = error as Error;
    throw fileError(path, action, REASONS[name] ?? message);
  }
}

function statusOf(path: string): Deno.FileInfo | undefined {
  try {
    return Deno.statSync(path);
  } catch {
    return undefined;
  }
}

/** Reads to the end without trusting the size, which a pipe or a device does not have. */
function readLimited(path: string): Uint8Array {
  using file = Deno.openSync(path);
  let bytes = new Uint8Array(Math.min(file.statSync().size, MAX_FILE_BYTES) + 1);
  for (let length = 0;;) {
    const count = file.readSync(bytes.subarray(length));
    if (count === null) return bytes.subarray(0, length);
    length += count;
    if (length > MAX_FILE_BYTES) {
      throw new Error(`it is over the limit of ${MAX_FILE_BYTES >> 20} MB`);
    }
    if (length < bytes.length) continue;
    const larger = new Uint8Array(length * 2);
    larger.set(bytes);
    bytes = larger;
  }
}

/** Writes each file beside its place, and renames them only once all are complete. */
function writeAll(outputs: Iterable<Output>): void {
  const staged: { draft: string; path: string }[] = [];
  try {
    for (const [path, contents] of outputs) {
      attempt(path, "write", () => {
        const existing = statusOf(path);
        if (existing?.isDirectory) throw new Error(REASONS.IsADirectory);
        // A device such as /dev/null must be written to, not replaced.
        if (existing && !existing.isFile) return Deno.writeFileSync(path, bytesOf(contents));
        Deno.mkdirSync(dirname(path), { recursive: true });
        const draft = `${path}.${Math.random().toString(36).slice(2)}.tmp`;
        staged.push({ draft, path });
        Deno.writeFileSync(draft, bytesOf(contents), { createNew: true });
      });
    }
    for (const { draft, path } of staged) {
      attempt(path, "write", () => Deno.renameSync(draft, path));
    }
  } catch (error) {
    for (const { draft } of staged) disk.remove(draft);
    throw error;
  }
}

export const disk: FileSystem = {
  workingFolder: () => normalize(Deno.cwd()),

  kind(path: string): "file" | "folder" | undefined {
    const status = statusOf(path);
    return status && (status.isDirectory ? "folder" : "file");
  },

  list(folder: string): string[] {
    try {
      return Array.from(Deno.readDirSync(folder), ({ name }) => name).sort();
    } catch {
      return [];
    }
  },

  read: (path) => attempt(path, "read", () => readLimited(path)),

  write: writeAll,

  remove(path: string): void {
    if (statusOf(path)?.isFile) attempt(path, "remove", () => Deno.removeSync(path));
  },
};
