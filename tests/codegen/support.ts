import { disassembleAt } from "../../target/disassemble.ts";
import { assertEquals } from "../support/assert.ts";
import { buildAndRun } from "../support/program.ts";

/** The ways to build that differ in where variables live and how functions are called. */
export const WAYS = [
  "--opt=size",
  "--opt=speed",
  "-O-",
  "--no-whole-program",
  "--extended",
  "--extended --no-whole-program",
];

/** Asserts that a self-checking program returns 0, and that the simulator saw nothing amiss. */
export async function passes(sources, flags = [], options = {}) {
  const result = await buildAndRun(sources, flags, options);
  assertEquals(
    [result.reason, result.status, result.simulator.warnings],
    ["exit", 0, []],
    `with '${flags}'`,
  );
  return result;
}

export function symbolOf({ program }, name) {
  const symbol = program.symbols.find((each) => each.name === name);
  return symbol && { ...symbol, address: symbol.section.address + symbol.value };
}

/** The mnemonics of a function, or with no name those of all the code. */
export function mnemonicsOf(built, name) {
  const functions = built.program.symbols.filter((each) =>
    each.function && (!name || each.name === name)
  );
  return functions.flatMap(({ section, value, function: { size } }) => {
    const wordAt = (at) => section.data[at] | section.data[at + 1] << 8;
    const mnemonics = [];
    for (let at = value; at < value + size;) {
      const line = disassembleAt(wordAt, at, { extended: built.program.extended });
      mnemonics.push(line.text.split(" ")[0]);
      at += line.size;
    }
    return mnemonics;
  });
}

/** The source for a handler at a vector. */
export function handler(priority, name, body, clauses = "") {
  return `
    void ${name}(void);
    #pragma code ${name}_vector = ${priority === "high" ? "0x08" : "0x18"}
    void ${name}_entry(void) { _asm GOTO ${name} _endasm }
    #pragma code
    #pragma ${priority === "high" ? "interrupt" : "interruptlow"} ${name} ${clauses}
    void ${name}(void) { ${body} }
  `;
}
