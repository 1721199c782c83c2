/** Opens the files that `disasm` and `size` look into, and finds the sources that they name. */

import { decodeText } from "../driver/command_line.ts";
import type { FileFinder } from "../driver/file_finder.ts";
import { basename, dirname, extension } from "../driver/paths.ts";
import { InputError } from "../base/diagnostics.ts";
import { readObject } from "../target/coff/mod.ts";
import { type Device, deviceNameOfProcessor, loadDevice } from "../target/devices/mod.ts";
import { isLibrary, readLibraryObjects } from "../target/library.ts";
import type { ListingOptions } from "../target/listing.ts";
import type { ObjectFile } from "../target/object.ts";

const SOURCE_EXTENSIONS = [".c", ".h", ".asm", ".inc", ".s"];

export function onlyOperand(command: string, operands: readonly string[]): string {
  if (operands.length === 1) return operands[0];
  throw new InputError(`${command} takes one file, not ${operands.length}`, {
    hint: `'pic18 ${command} --help' gives examples`,
  });
}

/** A library's members, or else the one object or program. */
export function readObjects(finder: FileFinder, path: string): ObjectFile[] {
  const bytes = finder.read(path);
  return isLibrary(bytes) ? readLibraryObjects(path, bytes) : [readObject(path, bytes)];
}

/** The part that the user names, or else that of the object. */
export async function deviceFor(
  part: string | undefined,
  object: ObjectFile | undefined,
): Promise<Device | undefined> {
  const name = part ?? (object?.processor && deviceNameOfProcessor(object.processor));
  return name ? await loadDevice(name) : undefined;
}

/** Reads source lines from where the binary says they were, or else from beside the binary. */
export function sourceReader(finder: FileFinder, binary: string): ListingOptions["sourceLine"] {
  const files = new Map<string, string[] | undefined>();
  const linesOf = (path: string): string[] | undefined => {
    if (!SOURCE_EXTENSIONS.includes(extension(path))) return undefined;
    const found = finder.search(path, [".", dirname(binary)]) ??
      finder.search(basename(path), [dirname(binary)]);
    try {
      return found === undefined ? undefined : decodeText(finder.read(found)).split("\n");
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  };
  return (path, line) => {
    if (!files.has(path)) files.set(path, linesOf(path));
    return files.get(path)?.[line - 1];
  };
}
