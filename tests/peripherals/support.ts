import { assertEquals } from "../support/assert.ts";
import { buildProgram, simulatorOf } from "../support/program.ts";

/** A simulator at power-on for a `main` of these statements, in which `CHECK` may be used. */
export async function firmware(part, header, statements, definitions = "", flags = []) {
  const source = `#include <${header}>
    #define CHECK(condition) if (!(condition)) return __LINE__
    ${definitions}
    int main(void) { ${statements} return 0; }`;
  return simulatorOf(await buildProgram(source, [`-p=${part}`, ...flags]));
}

export function assertPasses(simulator) {
  const { reason, status } = simulator.run({ maxCycles: 2_000_000 });
  assertEquals({ reason, status }, { reason: "exit", status: 0 });
}
