/** Random instruction sequences: against gpsim, and translated against interpreted. */

import { Simulator } from "../../sim/mod.ts";
import { internalsOf } from "../../sim/simulator.ts";
import { loadDevice } from "../../target/devices/mod.ts";
import { assert, assertEquals } from "../support/assert.ts";
import { judgedTest } from "../support/judges.ts";
import { runOnGpsim } from "../support/program.ts";
import { randomProgram } from "./random_programs.ts";
import { assembled, imageOfWords, translateNow } from "./support.ts";

const device = await loadDevice("18F4620");
const SEEDS = Number(Deno.env.get("PIC18_SIM_SEEDS") ?? 20);
const RAM_END = 0xF80;

function differences(ours, theirs) {
  return [...ours.keys()].filter((address) => ours[address] !== theirs[address]).slice(0, 5)
    .map((address) => `0x${address.toString(16)}: ${ours[address]} against ${theirs[address]}`);
}

judgedTest(
  ["gpsim"],
  "random instructions leave the same RAM, flags and cycles as on gpsim",
  async () => {
    for (let seed = 0; seed < SEEDS; seed++) {
      const extended = seed % 2 === 1;
      const image = imageOfWords(randomProgram(seed, 200, { extended, forGpsim: true }));
      const ours = new Simulator(device, image, { extended });
      let tableReads = 0;
      for (let reason = "step"; reason === "step"; { reason } = ours.step()) {
        const [low, high] = ours.readProgram(ours.pc, 2);
        if (high === 0 && low >> 2 === 2) tableReads++;
      }
      const theirs = await runOnGpsim({ device, image, program: { extended } });
      assertEquals(differences(ours.readBytes(0, RAM_END), theirs.ram), [], `seed ${seed}`);
      assertEquals(ours.w, theirs.status);
      // gpsim gives a table read one cycle instead of two, and stops before the last word.
      assertEquals(ours.cycles - tableReads - 1, theirs.cycles, `seed ${seed}`);
    }
  },
);

judgedTest(["gpsim"], "the timers count as on gpsim", async () => {
  const program = (pause) => {
    const samples = (register) => pause + ` | movff ${register}, POSTINC0 | nop`.repeat(40);
    return assembled(`
      lfsr 0, 0x100
      load T0CON, 0xC8 | movlw 240 | movwf TMR0L | nop | nop ${samples("TMR0L")}
      movff INTCON, POSTINC0
      load PR2, 20 | movlw 0x05 | movwf T2CON ${samples("TMR2")}
      movlw 0x01 | movwf T1CON | movlw 200 | movwf TMR1L ${samples("TMR1L")}
      movff TMR1H, POSTINC0
      exit`);
  };
  // A write takes effect at the end of its cycle in the data sheets, and at the start in gpsim.
  const { device, image } = await program(" | nop");
  const ours = new Simulator(device, image);
  ours.run();
  const { ram } = await runOnGpsim(await program(""));
  assertEquals(ours.readBytes(0x100, 122), ram.slice(0x100, 0x100 + 122));
});

Deno.test("translated code does exactly what the interpreter does, to the cycle", () => {
  for (let seed = 0; seed < 3 * SEEDS; seed++) {
    const extended = seed % 2 === 1;
    const words = randomProgram(seed, 400, { extended });
    const [plain, fast] = [0, 1].map(() =>
      new Simulator(device, imageOfWords(words), { extended, ramFill: { seed } })
    );
    translateNow(fast, words.length);
    for (let slice = 0, reason = ""; slice < 40 && reason !== "exit"; slice++) {
      const maxCycles = 20 + (seed * 7 + slice * 13) % 90;
      const [expected, actual] = [plain, fast].map((simulator) => {
        ({ reason } = simulator.run({ maxCycles }));
        const { cpu } = internalsOf(simulator).machine;
        return [reason, simulator.cycles, cpu.pc, cpu.hiddenState, cpu.memory.bytes];
      });
      assertEquals(actual, expected, `seed ${seed}`);
    }
    assertEquals(fast.warnings, plain.warnings);
  }
});

Deno.test("a long run with interrupts is the same whether or not it is translated", async () => {
  const { device, image } = await assembled(`
    bra main | org 8
    bcf INTCON, TMR0IF | movff 1, POSTINC2 | bcf FSR2H, 1 | retfie FAST
main load T0CON, 0xC0 | load INTCON, 0xA0 | lfsr 2, 0x100
loop rcall mix | btg LATB, 0 | bra loop
mix addwf 1, f | rlcf 2, f | xorwf 2, w | addlw 37 | bc done | incf 3, f
done return`);
  const [plain, fast] = [Infinity, 0].map((threshold) => {
    const simulator = new Simulator(device, image);
    internalsOf(simulator).machine.translator.threshold = threshold;
    simulator.run({ maxCycles: 300_000 });
    // A watcher that comes late must still see every access.
    let writes = 0;
    simulator.observe(({ kind }) => writes += kind === "write", [2]);
    simulator.run({ maxCycles: 50_000 });
    assert(writes > 3000);
    return [writes, simulator.cycles, simulator.readBytes(0, 0x1000)];
  });
  assertEquals(fast, plain);
});
