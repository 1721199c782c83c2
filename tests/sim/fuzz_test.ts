/** Whatever firmware does to the registers, the simulator neither fails nor hangs. */

import { Simulator } from "../../sim/mod.ts";
import { deviceNames, loadDevice } from "../../target/devices/mod.ts";
import { assert, assertEquals } from "../support/assert.ts";
import { Random } from "../support/random.ts";
import { imageOfWords, wordsOf } from "./support.ts";

const SEEDS = Number(Deno.env.get("PIC18_SIM_SEEDS") ?? 12);
const CYCLES = 30_000;

/** A loop of writes to peripherals, reads of them and short delays. */
function pokingProgram(random, device) {
  const addresses = [...device.registers.values()]
    .filter(({ name }) =>
      /^(T\d|TMR|PR\d|E?CCP|PIR|AD|SSP|[RT][CX](STA|REG)|SPBRG|TRIS|PORT|EE)/.test(name)
    )
    .map(({ address }) => address);
  const byte = () => random.pick([0, 1, 2, 4, 5, 11, 12, 0x28, 0x90, 0xFF, random.below(256)]);
  const steps = Array.from({ length: 300 }, (_, index) => [
    ["MOVLW", byte()],
    ["MOVFF", 0xFE8, random.pick(addresses)],
    ["MOVFF", random.pick(addresses), index % 0x60],
    ["MOVLW", 1 + random.below(30)],
    ["DECFSZ", 0xE8, 1, 0],
    ["BRA", -2],
  ]);
  return wordsOf([...steps.flat(), ["GOTO", 0]]);
}

Deno.test("random use of the peripherals gives the same state however the run is cut up", async () => {
  for (let seed = 0; seed < SEEDS; seed++) {
    const random = new Random(seed);
    const device = await loadDevice(random.pick(deviceNames()));
    const image = imageOfWords(pokingProgram(random, device));
    const [whole, cut] = [CYCLES, 7].map((slice) => {
      const simulator = new Simulator(device, image, { input: "hello" });
      while (simulator.cycles < CYCLES) {
        simulator.runFor(Math.min(slice, CYCLES - simulator.cycles));
        // Looking must change nothing.
        for (const timer of ["TMR0L", "TMR1L"]) simulator.read(timer);
      }
      return [simulator.cycles, simulator.output, simulator.readBytes(0, 0x1000)];
    });
    assertEquals(cut, whole, `seed ${seed} on the ${device.name}`);
  }
});

Deno.test("random bytes run as a program, with every check on", async () => {
  for (let seed = 0; seed < SEEDS; seed++) {
    const random = new Random(seed);
    const device = await loadDevice(random.pick(deviceNames()));
    const image = [{ address: 0, data: random.bytes(4096) }];
    const simulator = new Simulator(device, image, {
      extended: seed % 2 === 1,
      checks: seed % 4 < 2,
    });
    simulator.run({ maxCycles: CYCLES });
    assert(Number.isInteger(simulator.cycles) && simulator.pc % 2 === 0, `seed ${seed}`);
  }
});
