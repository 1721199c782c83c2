/** Generated sources for measuring builds: an ordinary project, and shapes that grow one way each. */

import { DECLARATIONS, DEFINITIONS, lines, Statements } from "./statements.ts";

/** Contents by file name. */
export type Sources = Record<string, string>;

const FUNCTIONS_PER_FILE = 20;

function header(name: string): string {
  return `u16 ${name}(u16 a, u8 b)`;
}

/** Function `index` of a call tree in which each calls the next four, and some a shared leaf. */
function treeFunction(make: Statements, index: number, count: number, length: number): string {
  const callees = [1, 2, 3, 4].map((step) => 4 * index + step).filter((each) => each < count);
  if (index < count / 2) callees.push(make.between(count >> 1, count - 1));
  return `${header(`f${index}`)} {
u8 c = input, i;
${lines(length, () => make.any())}
${callees.map((each) => `if (${make.condition()}) a += f${each}(${make.name()}, c);`).join("\n")}
return a + b + c;
}
`;
}

function callTree(count: number, length: number): Sources {
  const make = new Statements(1);
  const prototypes = lines(count, (index) => `${header(`f${index}`)};`);
  const files: Sources = {
    "project.h": `${DECLARATIONS}${prototypes}\n`,
    "main.c":
      `#include "project.h"\n${DEFINITIONS}int main(void) { for (;;) output = f0(input, input); }\n`,
  };
  for (let index = 0; index < count; index++) {
    const name = `part${Math.floor(index / FUNCTIONS_PER_FILE)}.c`;
    files[name] ??= '#include "project.h"\n';
    files[name] += treeFunction(make, index, count, length);
  }
  return files;
}

/** Over 5,000 lines in thirteen files. */
export function project(): Sources {
  return callTree(240, 6);
}

function oneFunction(body: (make: Statements) => string, before = ""): Sources {
  const text = `${DECLARATIONS}${DEFINITIONS}${before}
int main(void) {
u16 a = input;
u8 b = input, c = input, i;
for (;;) {
${body(new Statements(2))}
output = a + b + c;
}
}
`;
  return { "main.c": text };
}

function numbered(prefix: string, count: number): string[] {
  return Array.from({ length: count }, (_, index) => `${prefix}${index}`);
}

/** At `scale` 10 each still fits the largest part. */
export const SHAPES: Readonly<Record<string, (scale: number) => Sources>> = {
  "many functions": (scale) => callTree(60 * scale, 3),
  "straight line": (scale) => oneFunction((make) => lines(600 * scale, () => make.assignment())),
  "branches": (scale) => oneFunction((make) => lines(250 * scale, () => make.branch())),
  "switch": (scale) => oneFunction((make) => make.selection(300 * scale)),
  "loops": (scale) => oneFunction((make) => lines(120 * scale, () => make.loop())),
  "locals": (scale) =>
    oneFunction((make) => {
      const names = make.names = numbered("v", 100 * scale);
      return [
        "{",
        ...names.map((name) => `u8 ${name} = input;`),
        lines(100 * scale, () => make.chance(20) ? make.branch() : make.assignment()),
        ...names.map((name) => `output = ${name};`),
        "}",
      ].join("\n");
    }),
  "globals and calls": (scale) => {
    const names = numbered("g", 200 * scale);
    const make = new Statements(3);
    make.names = names;
    const callees = lines(
      20 * scale,
      (index) => `void f${index}(u8 x) {\n${make.branch()}\n${make.name()} += x;\n}`,
    );
    const step = (index: number): string =>
      `${names[index]} += ${make.operand()};\nf${make.below(20 * scale)}(${make.name()});`;
    return oneFunction(() => lines(names.length, step), `u8 ${names.join(", ")};\n${callees}`);
  },
};
