/** Random IR does the same on the simulator as in the IR interpreter, however it is compiled. */

import { parseModule } from "../../compiler/ir/mod.ts";
import { compileObject } from "../../compiler/mod.ts";
import { DEFAULT_OPTIONS } from "../../compiler/options.ts";
import { writeObject } from "../../target/coff/mod.ts";
import { loadDevice } from "../../target/devices/mod.ts";
import { observe } from "../optimize/interpreter.ts";
import { randomProgram } from "../optimize/random_ir.ts";
import { assert, assertEquals } from "../support/assert.ts";
import { buildProgram, simulatorOf, TEST_PART } from "../support/program.ts";

/** Arguments after `--` choose other seeds: the first, and how many. */
const [FIRST = 0, COUNT = 28] = Deno.args.map(Number);
const PORT = 0xF00;
/** The port is RAM, so variables must be kept out of the bytes that a program does not name. */
const RESERVE_PORT = `#pragma udata port = ${PORT}\nchar port[4];`;
const device = await loadDevice(TEST_PART);

const WAYS = [
  {},
  { unoptimized: true },
  { extended: true },
  {},
  { separate: true },
  { separate: true, extended: true },
  { crowded: true },
];

/** Leaves the access bank too small, so that temporaries and variables need banks. */
const CROWD =
  "#pragma udata access crowd\nnear char crowd[108];\n#pragma udata far_off\nchar off[200];";

async function writesOf(text, { unoptimized, extended = false, separate, crowded }) {
  const module = parseModule(
    text.replace("external @PORT\n", "").replaceAll("@PORT", `${PORT}:16`),
  );
  for (const func of module.functions.values()) func.options = { ...func.options, unoptimized };
  const object = compileObject(module, { ...DEFAULT_OPTIONS, device, extended });
  const built = await buildProgram(
    { "random.o": writeObject(object), "port.c": RESERVE_PORT, ...crowded && { "crowd.c": CROWD } },
    [...extended ? ["--extended"] : [], ...separate ? ["--no-whole-program"] : []],
  );
  const simulator = simulatorOf(built);
  const writes = [];
  simulator.observe(
    ({ address, value }) => writes.push([address - PORT, value]),
    [0, 1, 2, 3].map((byte) => PORT + byte),
  );
  assertEquals(simulator.run({ maxCycles: 20_000_000 }).reason, "exit");
  return writes;
}

function bytesWritten(trace) {
  return trace.flatMap((line) => {
    const [, size = 0, value] = /^PORT\/(\d) = (\d+)/.exec(line) ?? [];
    return Array.from({ length: size }, (_, byte) => [byte, value >>> 8 * byte & 0xFF]);
  });
}

Deno.test("random programs write what the IR says they write", async () => {
  let compared = 0;
  for (let seed = FIRST; seed < FIRST + COUNT; seed++) {
    const text = randomProgram(seed).replaceAll("load @PORT", "load @input")
      .replace("\n", "\nvariable @input size=4 bytes=A5C3817E\n");
    const trace = observe(parseModule(text), 20_000);
    if (!trace) continue;
    const writes = await writesOf(text, WAYS[seed % WAYS.length]).catch((cause) => {
      throw new Error(`seed ${seed}`, { cause });
    });
    assertEquals(writes, bytesWritten(trace), `seed ${seed}`);
    compared++;
  }
  assert(compared > COUNT / 2);
});
