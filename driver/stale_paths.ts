/**
 * Finds the files of a project that has moved since its paths were written, by the longest tail of
 * each path. The search starts in the working folder and may widen to the folders above it, but it
 * stays inside the repository and out of other projects.
 */

import { InputError } from "../base/diagnostics.ts";
import type { Location } from "../base/source.ts";
import { type FileFinder, fold } from "./file_finder.ts";
import { extension, join, normalize } from "./paths.ts";

const REPOSITORY_MARKS = [".git", ".hg"];
const MAX_ENTRIES = 50_000;
const MAX_DEPTH = 16;

export class StalePaths {
  /** For each level of the search, the paths there by their last part. */
  private readonly indexes: Map<string, string[]>[] = [];

  constructor(private readonly finder: FileFinder, private readonly levelsAbove: number) {}

  /** Throws if several fit equally well. */
  find(path: string, location?: Location): string | undefined {
    const candidates = this.candidates(path, "file");
    if (candidates.length <= 1) return candidates[0];
    throw new InputError(`'${path}' does not exist, and several files could be meant`, {
      location,
      hint: `correct the path to one of ${candidates.map((each) => `'${each}'`).join(", ")}`,
    });
  }

  /** The best matches at the nearest level that has any. */
  candidates(path: string, kind: "file" | "folder"): string[] {
    const wanted = partsFromEnd(path);
    const { files } = this.finder;
    for (let level = 0, top = "."; level <= this.levelsAbove; level++, top = join(top, "..")) {
      const index = this.indexes[level] ??= this.index(top);
      const named = index.get(wanted[0])?.filter((each) => files.kind(each) === kind) ?? [];
      const scores = named.map((each) => {
        const parts = partsFromEnd(join(files.workingFolder(), each));
        return [...wanted, undefined].findIndex((part, at) => !part || part !== parts[at]);
      });
      const best = Math.max(...scores);
      if (best >= this.leastMatch(level)) return named.filter((_, at) => scores[at] === best);
      if (this.finder.list(top).some((name) => REPOSITORY_MARKS.includes(name))) break;
    }
    return [];
  }

  /**
   * Outside the project a bare name proves nothing, unless the project file lies apart from all
   * its sources.
   */
  private leastMatch(level: number): number {
    const isApart = level === 1 &&
      ![...this.indexes[0].keys()].some((name) => /\.(?:c|asm)$/.test(name));
    return level === 0 || isApart ? 1 : 2;
  }

  private index(top: string): Map<string, string[]> {
    const { finder } = this;
    const home = `${finder.files.workingFolder()}/`;
    const index = new Map<string, string[]>();
    const queue = [{ folder: top, depth: 0 }];
    for (const { folder, depth } of queue) {
      const names = finder.list(folder).filter((name) => !name.startsWith("."));
      const ours = top === "." || depth === 0 || home.startsWith(`${join(home, folder)}/`);
      if (!ours && names.some(marksProject)) continue;
      for (const name of names) {
        const path = join(folder, name);
        index.set(fold(name), [...index.get(fold(name)) ?? [], path]);
        const descend = depth < MAX_DEPTH && queue.length < MAX_ENTRIES && index.size < MAX_ENTRIES;
        if (descend && finder.files.kind(path) === "folder") {
          queue.push({ folder: path, depth: depth + 1 });
        }
      }
    }
    return index;
  }
}

function marksProject(name: string): boolean {
  return extension(name) === ".mcp" || name === "nbproject";
}

function partsFromEnd(path: string): string[] {
  return fold(normalize(path)).split("/").filter((part) => part !== ".." && part !== ".").reverse();
}
