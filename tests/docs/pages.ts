/** The manual's pages, split into prose and fenced blocks. */

import { filesUnder, readText } from "../support/checkout.ts";

const BLOCK = /(?<excuse><!-- not run: .+ -->\n+)?^```(?<language>\w*)\n(?<text>[^]*?)^```$/gm;

export const PAGES = filesUnder("").filter((path) => path.endsWith(".md")).map((path) => {
  const text = readText(path);
  const blocks = [...text.matchAll(BLOCK)].map(({ groups }) => groups);
  return { path, text, blocks, prose: text.replace(BLOCK, "") };
});
