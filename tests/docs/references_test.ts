/** Whatever the manual points to exists: pages, headings, files and tasks. */

import { posix } from "node:path";
import { assert, assertEquals } from "../support/assert.ts";
import { filesUnder, readText } from "../support/checkout.ts";
import { PAGES } from "./pages.ts";

const FILES = filesUnder("");
const exists = (path) =>
  FILES.some((file) => file === path || file.startsWith(path.replace(/\/?$/, "/")));

/** Asserts that `isGood` holds for the first group of each match, on every page. */
function assertAll(part, pattern, isGood) {
  const found = PAGES.flatMap((page) =>
    [...page[part].matchAll(pattern)].map(([, text]) => [text, page.path])
  );
  assert(found.length > 0);
  assertEquals(found.filter(([text, path]) => !isGood(text, path)), []);
}

function anchorsOf(path) {
  const headings = PAGES.find((page) => page.path === path).prose.match(/(?<=^#+ ).*/gm);
  return headings.map((text) => text.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-"));
}

Deno.test("links lead to a file and a heading", () =>
  assertAll("prose", /\]\((?!https?:)([^)\s]+)\)/g, (link, page) => {
    const [file, anchor] = link.split("#");
    const path = file ? posix.join(posix.dirname(page), file) : page;
    return exists(path) && (anchor === undefined || anchorsOf(path).includes(anchor));
  }));

Deno.test("paths into the project exist", () => {
  const folders = new Set(
    FILES.filter((path) => path.includes("/")).map((path) => path.split("/")[0]),
  );
  assertAll("prose", new RegExp(`\`((?:${[...folders].join("|")})/[\\w./-]*)\``, "g"), exists);
});

Deno.test("the tasks that the manual names are those of deno.json", () => {
  const tasks = Object.keys(JSON.parse(readText("deno.json")).tasks);
  const pattern = /\bdeno(?:@\S+)? task ([a-z][\w:-]*)/g;
  assertAll("text", pattern, (task) => tasks.includes(task));
  const named = PAGES.flatMap(({ text }) => [...text.matchAll(pattern)].map(([, task]) => task));
  assertEquals(tasks.filter((task) => !named.includes(task)), []);
});

Deno.test("the README lists every page", () => {
  const readme = readText("README.md");
  assertEquals(filesUnder("docs/").filter((path) => !readme.includes(`](${path})`)), []);
});
