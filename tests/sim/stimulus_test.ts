/** The stimulus file, and the waveform and trace that show its effects. */

import { InputError } from "../../base/diagnostics.ts";
import { decodeSource } from "../../base/source.ts";
import { applyStimulus, trace, WaveRecorder } from "../../sim/mod.ts";
import { assert, assertEquals, assertMatch, assertThrows } from "../support/assert.ts";
import { Random } from "../support/random.ts";
import { edgesOf, simulated } from "./support.ts";

Deno.test("pins change at times given in cycles, in units, or after the line before", async () => {
  const simulator = await simulated("bra $", { clockHz: 8e6 });
  const text = `# a button
    1ms, rc3, HIGH
    +50 µs RC3 = z ; // let go
    100 RC3 pulses 2 10
    2.5ms stop`;
  applyStimulus(simulator, decodeSource("a.txt", new TextEncoder().encode(text)));
  const edges = edgesOf(simulator, "RC3");
  assertEquals([simulator.run().reason, simulator.cycles], ["requested", 5000]);
  assertEquals(edges, [[100, 1], [105, 0], [110, 1], [115, 0], [2000, 1], [2100, 0]]);
});

Deno.test("voltages and serial bytes reach the peripherals", async () => {
  const simulator = await simulated(
    `
    load RCSTA, 0x90 | load ADCON2, 0x80 | load ADCON0, 1 | bsf ADCON0, GO | lfsr 0, 0x100
    load SSP2CON1, 0x20 | clrf SSP2BUF | btfss SSP2STAT, BF | bra $ - 2 | movff SSP2BUF, POSTINC0
    load SSP1CON1, 0x28 | bsf SSP1CON2, SEN | rcall wait | load SSP1BUF, 0x91 | rcall wait
    bsf SSP1CON2, RCEN | rcall wait | movff SSP1BUF, POSTINC0
next btfss PIR1, RCIF | bra next | movff RCREG, POSTINC0 | bra next
wait btfss PIR1, SSPIF | bra wait | bcf PIR1, SSPIF | return`,
    { part: "18F8722" },
  );
  applyStimulus(simulator, `0 AN0 1250mV\n0 spi2 0x12\n0 i2c 0x48 0b11\n1ms uart "a#\\x01\\n" 7`);
  assertEquals(simulator.run().reason, "idle");
  assertEquals([...simulator.readBytes(0x100, 7)], [0x12, 3, 97, 35, 1, 10, 7]);
  assertEquals(simulator.read("ADRES"), 256);
});

Deno.test("a wrong stimulus line is refused with its place, and nothing is scheduled", async () => {
  const cases = [
    ["RB0 1", 1, /expected a time/],
    ["1.5 RB0 1", 1, /expected a time/],
    ["5", 2, /expected a pin/],
    ["5 RB9 1", 3, /has no pin or input named 'RB9'/],
    ["5 RB0 2", 7, /expected 0, 1, z or pulses/],
    ["5 RB0 1 1", 9, /unexpected '1'/],
    ["5 RB0 pulses 9 1", 16, /at least 2 cycles/],
    ["5 AN0 2.5", 7, /a voltage such as 2.5V/],
    ["5 AN0 2,5V", 9, /unexpected '5V'/],
    ["5 AN0 1024", 7, /a voltage/],
    ["5 uart2 1", 3, /has no uart2/],
    ['5 uart "abc', 8, /no closing quote/],
    ['5 uart "\\q"', 8, /unknown escape/],
    ["5 spi 256", 7, /expected a byte/],
    ["5 i2c 0xA0", 7, /seven-bit address/],
    ["5 reset hard", 9, /expected mclr/],
  ];
  const simulator = await simulated("bra $");
  for (const [line, column, pattern] of cases) {
    assertThrows(() => applyStimulus(simulator, `9 stop\n\n${line}`), ({ diagnostic }) => {
      assertMatch(diagnostic.text, pattern);
      assertEquals([diagnostic.location.line, diagnostic.location.column], [3, column], line);
      return true;
    });
  }
  assertEquals(simulator.run().reason, "idle");
});

Deno.test("a mangled stimulus file is either run or refused", async () => {
  const random = new Random(1);
  const sample =
    '0 RB0 1\n+1ms AN0 2.5V\n9 uart "a\\n" 5\n7 i2c 0x50 1\n8 RA4 pulses 3 9us\n9 reset\n';
  const simulator = await simulated("bra $");
  for (let round = 0; round < 2000; round++) {
    const at = random.below(sample.length);
    const junk = String.fromCharCode(...random.bytes(random.below(3)));
    try {
      applyStimulus(simulator, sample.slice(0, at) + junk + sample.slice(at + random.below(4)));
    } catch (error) {
      assert(error instanceof InputError && error.diagnostic.location.line > 0, error);
    }
    simulator.runFor(20);
  }
});

Deno.test("the waveform has pins, variables and serial bytes, in nanoseconds", async () => {
  const simulator = await simulated(
    `
    bcf TRISC, 0 | bsf LATC, 0 | load PRODL, 5 | load TXSTA, 0x20 | load RCSTA, 0x80 | movwf TXREG
    exit`,
    { clockHz: 40e6 },
  );
  const waves = new WaveRecorder(simulator, ["PROD"]);
  simulator.run();
  const text = waves.text();
  const code = (name) => new RegExp(`\\$var wire \\d+ (\\S+) ${name} `).exec(text)[1];
  const [pin, product, uart] = ["RC0", "PROD", "uart1_sent"].map(code);
  assert(text.startsWith("$timescale 1 ns $end\n") && text.includes(`\nz${pin}\n`));
  const end = `0${pin} #100 1${pin} #400 b101 ${product} #1100 b10000000 ${uart} #1300 `;
  assertEquals(text.replaceAll("\n", " ").slice(-end.length), end);
});

Deno.test("the trace gives each instruction's cycle, address, text and results", async () => {
  const simulator = await simulated("movlw 0x80 | addwf WREG, w | reset");
  const lines = [];
  trace(simulator, (line) => lines.push(line.trim().replace(/ +/g, " ")));
  simulator.run({ maxCycles: 3 });
  assertEquals(lines.filter((line) => !line.startsWith(";")), [
    "0 000000 MOVLW 0x80 W=80 -----",
    "1 000002 ADDWF WREG, W, ACCESS W=00 -VZ-C",
    "2 000004 RESET W=00 -VZ-C",
    "3 instruction reset",
  ]);
});
