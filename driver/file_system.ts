/** The boundary between the toolchain and files, and a file system that lives in memory. */

import { InputError } from "../base/diagnostics.ts";
import { locationIn } from "../base/source.ts";
import { join } from "./paths.ts";

/** A file to write. Text is written as UTF-8. */
export type Output = readonly [path: string, contents: Uint8Array | string];

/** Takes paths exactly as given; `FileFinder` adds the tolerance. Failures are `InputError`s. */
export interface FileSystem {
  /** The absolute path of the folder that relative paths start from. */
  workingFolder(): string;
  kind(path: string): "file" | "folder" | undefined;
  /** The names in a folder, sorted; none if it cannot be read. */
  list(folder: string): string[];
  read(path: string): Uint8Array;
  /** Writes every file whole, or none of them. Creates folders as needed. */
  write(outputs: Iterable<Output>): void;
  /** Does nothing if there is no such file. */
  remove(path: string): void;
}

export const MAX_FILE_BYTES = 64 << 20;

/** C18's number for a file that cannot be opened. */
export const CANNOT_OPEN = 1500;

export function fileError(path: string, action: string, reason: string): InputError {
  return new InputError(`cannot ${action} the file: ${reason}`, {
    code: CANNOT_OPEN,
    location: locationIn(path),
  });
}

export function bytesOf(contents: Uint8Array | string): Uint8Array {
  return typeof contents === "string" ? new TextEncoder().encode(contents) : contents;
}

export class MemoryFileSystem implements FileSystem {
  private readonly files = new Map<string, Uint8Array>();

  constructor(files: Readonly<Record<string, Uint8Array | string>> = {}) {
    this.write(Object.entries(files));
  }

  workingFolder(): string {
    return "/";
  }

  kind(path: string): "file" | "folder" | undefined {
    if (this.files.has(join("/", path))) return "file";
    return this.list(path).length > 0 ? "folder" : undefined;
  }

  list(folder: string): string[] {
    const prefix = join("/", folder).replace(/\/?$/, "/");
    const inside = [...this.files.keys()].filter((path) => path.startsWith(prefix));
    return [...new Set(inside.map((path) => path.slice(prefix.length).split("/")[0]))].sort();
  }

  read(path: string): Uint8Array {
    const bytes = this.files.get(join("/", path));
    if (!bytes) throw fileError(path, "read", "it does not exist");
    return bytes;
  }

  write(outputs: Iterable<Output>): void {
    for (const [path, contents] of outputs) this.files.set(join("/", path), bytesOf(contents));
  }

  remove(path: string): void {
    this.files.delete(join("/", path));
  }
}

/** The same files, with `folder` as the working folder. */
export function seenFrom(files: FileSystem, folder: string): FileSystem {
  const home = join(files.workingFolder(), folder);
  return {
    workingFolder: () => home,
    kind: (path) => files.kind(join(home, path)),
    list: (path) => files.list(join(home, path)),
    read: (path) => files.read(join(home, path)),
    write: (outputs) =>
      files.write(Array.from(outputs, ([path, contents]) => [join(home, path), contents])),
    remove: (path) => files.remove(join(home, path)),
  };
}
