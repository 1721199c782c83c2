/** The self-checking programs. A line `// flags: ...` gives the options that one needs. */

const folder = new URL("programs/", import.meta.url);
const read = (name) => Deno.readTextFileSync(new URL(name, folder));
const header = read("check.h");

export const PROGRAMS = [...Deno.readDirSync(folder)].map(({ name }) => name)
  .filter((name) => name.endsWith(".c")).sort().map((name) => {
    const text = read(name);
    return { name, text, header, flags: /^\/\/ flags: (.*)/m.exec(text)?.[1].split(" ") ?? [] };
  });
