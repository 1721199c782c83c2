/** The project's own files, for the tests that look at them. */

import { fileURLToPath } from "node:url";

/** The top folder, with a closing separator. */
export const ROOT = fileURLToPath(new URL("../../", import.meta.url));

const NOT_OURS = /^(?:\.git|node_modules|dist|out|pic18-out|fuzz-failures)$/;

/** The paths, from the top folder, of all files below `folder`: `""` or the like of `"cli/"`. */
export function filesUnder(folder) {
  return [...Deno.readDirSync(ROOT + folder)]
    .filter(({ name }) => !NOT_OURS.test(name))
    .flatMap(({ name, isDirectory }) =>
      isDirectory ? filesUnder(`${folder}${name}/`) : [folder + name]
    ).sort();
}

export const readText = (path) => Deno.readTextFileSync(ROOT + path);

/** The folders of the program itself, from the top layer down. */
export const LAYERS = [
  ["cli"],
  ["driver"],
  ["compiler", "assembler", "linker", "sim"],
  ["runtime"],
  ["target"],
  ["base"],
];

/** Every module and built-in file of the program. */
export function programFiles() {
  const files = LAYERS.flat().flatMap((folder) => filesUnder(`${folder}/`));
  return ["main.ts", "mod.ts", "deps.ts", ...files];
}
