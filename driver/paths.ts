/**
 * Paths as project files spell them, on whatever system reads them: either separator, doubled
 * separators and drive letters. Results use `/`, which every system accepts.
 */

const ROOT = /^(?:[A-Za-z]:)?[\\/]/;

export function isAbsolute(path: string): boolean {
  return ROOT.test(path);
}

/** Removes `.`, doubled separators and every `..` that can be removed. */
export function normalize(path: string): string {
  const root = path.startsWith("\\\\") ? "//" : ROOT.exec(path)?.[0].replace("\\", "/") ?? "";
  const kept: string[] = [];
  for (const part of path.slice(root.length).split(/[\\/]/)) {
    if (part === "" || part === ".") continue;
    if (part !== "..") kept.push(part);
    else if (kept.length > 0 && kept.at(-1) !== "..") kept.pop();
    else if (root === "") kept.push(part);
  }
  return root + kept.join("/") || ".";
}

/** `path` as seen from `folder`. An absolute path stays as it is. */
export function join(folder: string, path: string): string {
  return normalize(isAbsolute(path) ? path : `${folder}/${path}`);
}

export function dirname(path: string): string {
  return normalize(`${path}/..`);
}

export function basename(path: string): string {
  return path.slice(Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1);
}

/** In lower case, with its dot; empty if there is none. */
export function extension(path: string): string {
  return /\.[^.\\/]*$/.exec(path)?.[0].toLowerCase() ?? "";
}

export function withExtension(path: string, replacement: string): string {
  return path.slice(0, path.length - extension(path).length) + replacement;
}

/** The file's name without folder or extension. */
export function stem(path: string): string {
  return withExtension(basename(path), "");
}

/** The entries of a `;`-separated list. */
export function splitPathList(list: string): string[] {
  return list.split(";").map((entry) => entry.replaceAll('"', "").trim()).filter(Boolean);
}
