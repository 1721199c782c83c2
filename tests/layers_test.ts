/** Holds the program to the layers that docs/architecture.md describes. */

import { posix } from "node:path";
import { assert, assertEquals } from "./support/assert.ts";
import { LAYERS, programFiles, readText } from "./support/checkout.ts";

const MODULES = programFiles().filter((path) => path.endsWith(".ts")).map((path) => {
  const code = readText(path).replace(/^\s*(?:\/\/|\/?\*).*$/gm, "");
  const imports = code.matchAll(
    /(?:^import |(?:^(?:import|export)\b.*|^\}) from |\bimport\(\s*)"([^"]+)"/gm,
  );
  return { path, code, specifiers: [...imports].map(([, specifier]) => specifier) };
});

const folderOf = (path) => path.split("/")[0];
/** The entry points, which have no folder, are above all layers. */
const layerOf = (path) => LAYERS.findIndex((folders) => folders.includes(folderOf(path)));
const isRelative = (specifier) => specifier.startsWith(".");
const pathsWhere = (test) => MODULES.filter(test).map(({ path }) => path);

const IMPORTS = MODULES.flatMap(({ path, specifiers }) =>
  specifiers.filter(isRelative).map((to) => [path, posix.join(posix.dirname(path), to)])
);

Deno.test("imports point down, so the four tools do not import each other", () => {
  assert(IMPORTS.some(([from, to]) => from === "cli/dispatch.ts" && to === "cli/cc.ts"));
  const allowed = ([from, to]) =>
    folderOf(from) === folderOf(to) || layerOf(to) > layerOf(from) || to === "deps.ts";
  assertEquals(IMPORTS.filter((edge) => !allowed(edge)), []);
});

Deno.test("only the commands and the driver's disk touch Deno", () => {
  const users = pathsWhere(({ path, code }) => folderOf(path) !== "cli" && /\bDeno\b/.test(code));
  assertEquals(users, ["main.ts", "driver/disk.ts"]);
});

Deno.test("only deps.ts names outside packages", () => {
  const isPackage = (specifier) => !isRelative(specifier) && !specifier.startsWith("node:");
  assertEquals(pathsWhere(({ specifiers }) => specifiers.some(isPackage)), ["deps.ts"]);
});

Deno.test("every import names its module outright, so that packaging finds it", () => {
  assertEquals(pathsWhere(({ code }) => /\bimport\(\s*[^"\s]/.test(code)), []);
});
