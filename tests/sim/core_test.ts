/** The CPU: timing, addressing, the return stack, interrupts, resets, sleep and how a run ends. */

import { Simulator } from "../../sim/mod.ts";
import { deviceNames, loadDevice } from "../../target/devices/mod.ts";
import { EXIT_MARKER } from "../../target/encoding.ts";
import { assert, assertEquals, assertMatch } from "../support/assert.ts";
import { assembled, finished, imageOfWords, simulated, warningsOf, wordsOf } from "./support.ts";

Deno.test("each kind of instruction takes its cycles", async () => {
  const cases = {
    "nop": 1,
    "movff 1, 2": 2,
    "lfsr 0, 5": 2,
    "goto $ + 4": 2,
    "bz $ + 2": 1,
    "bnz $ + 2": 2,
    "tblrd*+": 2,
    "tblwt*": 2,
    "btfss 0, 0 | nop": 2,
    "btfsc 0, 0 | nop": 2,
    "btfsc 0, 0 | goto 0": 3,
    "rcall $ + 4 | bra $ + 4 | return": 6,
    "movlw 2 | addwf PCL, f | reset": 3,
  };
  for (const [text, cycles] of Object.entries(cases)) {
    assertEquals((await finished(`${text} | exit`)).cycles - 1, cycles, text);
  }
});

Deno.test("the exit marker ends the run only as an instruction of its own", async () => {
  const simulator = await simulated(`
    movff 0, ${EXIT_MARKER & 0xFFF} | btfsc 0, 0 | exit | btfsc 0, 0 | movff 0, ${
    EXIT_MARKER & 0xFFF
  }
    movlw 42 | exit`);
  assertEquals(simulator.run(), { reason: "exit", status: 42 });
});

Deno.test("flags win over a result that is sent to STATUS, and absent bits read 0", async () => {
  const simulator = await finished(`
    setf STATUS | movff STATUS, 0 | bcf STATUS, Z | clrf STATUS | movff STATUS, 1
    setf BSR | movff BSR, 2 | setf FSR0H | movff FSR0H, 3 | exit`);
  assertEquals([...simulator.readBytes(0, 4)], [0x1F, 0x1F, 0x0F, 0x0F]);
});

Deno.test("indirect addressing steps once, signs W, and cannot reach another FSR's window", async () => {
  const simulator = await finished(
    `
    lfsr 0, 0x1FF | incf POSTINC0, f | movlw 7 | movwf PREINC0 | movlw -2 | movff PLUSW0, 0
    lfsr 1, INDF0 | setf INDF1 | movff INDF1, 1 | exit`,
    { ramFill: 4 },
  );
  assertEquals([0x1FF, 0x201, 0, 1, "FSR0"].map((at) => simulator.read(at)), [5, 7, 5, 0, 0x201]);
});

Deno.test("reading PCL loads the latches, but ADDWF PCL does not", async () => {
  const simulator = await finished(`
    goto far | org 0x200
far movf PCL, w | movff PCLATH, 0 | load PCLATH, 3 | movlw 0 | addwf PCL, f
    org 0x310 | exit`);
  assertEquals([simulator.read(0), simulator.pc], [2, 0x312]);
});

Deno.test("the extended set indexes from FSR2", async () => {
  const simulator = await finished(
    `
    lfsr 2, 0x110 | pushl 5 | pushl 6 | incf [1], f | movss [1], [3] | movsf [2], 0x200
    movlw low helper | callw | exit
helper addfsr 0, 9 | subfsr 0, 2 | addulnk 2`,
    { extended: true },
  );
  assertEquals([...simulator.readBytes(0x10F, 3)], [7, 5, 7]);
  assertEquals([0x200, "FSR0", "FSR2"].map((at) => simulator.read(at)), [5, 7, 0x110]);
});

Deno.test("a bare image runs in the mode that its configuration, or else its code, implies", async () => {
  const code = "lfsr 2, 0x100 | dw 0x6805";
  const cases = [
    [`${code} | exit`, 0x005],
    [`${code} | rcall helper | exit\nhelper dw 0xE8C0`, 0x105],
    [`config XINST=ON, WDT=OFF | ${code} | exit`, 0x105],
  ];
  for (const [text, address] of cases) {
    const { device, image } = await assembled(text);
    const simulator = new Simulator(device, image);
    simulator.run();
    assertEquals(simulator.read(address), 0xFF, text);
  }
});

Deno.test("the program can read and rewrite the return stack", async () => {
  const simulator = await finished(`
    push | movff TOSL, 0 | movff STKPTR, 1 | movlw low away | movwf TOSL | return
away push | pop | movff STKPTR, 2 | exit`);
  assertEquals([...simulator.readBytes(0, 3)], [2, 1, 0]);
});

const TWO_LEVELS = `
    bra main
    org 0x08
    bcf INTCON3, INT1IF | movff 0, 1 | incf 0, f | movlw 0x11 | retfie FAST
    org 0x18
low_handler bcf INTCON3, INT2IF | nop | movff 0, 2 | incf 0, f | retfie
main bsf RCON, IPEN | load INTCON3, 0x58 | load INTCON, 0xC0 | movlw 0x99
ready nop | nop | exit`;

Deno.test("a high-priority interrupt breaks into a low one, and not the reverse", async () => {
  const simulator = await simulated(TWO_LEVELS);
  simulator.runUntil("ready");
  const { cycles, pc } = simulator;
  simulator.write("INT2IF", 1);
  simulator.step();
  assertEquals([simulator.pc, simulator.cycles - cycles, simulator.read("TOS")], [0x18, 2, pc]);
  assertEquals(simulator.read("INTCON"), 0x80);
  simulator.step();
  simulator.write("INT1IF", 1);
  simulator.step();
  assertEquals([simulator.pc, simulator.read("INTCON")], [0x08, 0x00]);
  assertEquals(simulator.backtrace().map(({ interrupted }) => interrupted), [false, true, true]);
  assertEquals(simulator.run(), { reason: "exit", status: 0x99 });
  assertEquals([...simulator.readBytes(0, 3), simulator.read("INTCON")], [2, 0, 1, 0xC0]);

  const both = await simulated(TWO_LEVELS);
  both.runUntil("ready");
  both.write("INTCON3", 0x5B);
  both.run();
  assertEquals([...both.readBytes(0, 3), both.stackPeaks.returnStack], [2, 0, 1, 1]);
});

Deno.test("without priorities, PEIE masks peripherals and all use the high vector", async () => {
  const simulator = await simulated(`
    bra main | org 8 | movf 0, w | exit
main clrf IPR1 | bsf PIE1, TMR2IE | bsf PIR1, TMR2IF | bsf INTCON, GIE
    incf 0, f | bsf INTCON, PEIE | incf 0, f | bra $`);
  assertEquals(simulator.run(), { reason: "exit", status: 1 });
});

Deno.test("each kind of reset leaves its mark in RCON, and RAM as it was", async () => {
  const again = "btfsc 0, 0 | bra done | incf 0, f | bsf RCON, POR | bsf RCON, BOR | clrf TRISB";
  const cases = [
    ["reset", undefined, 0x0F],
    ["bsf WDTCON, SWDTEN | bra $", undefined, 0x17],
    ["bra $", "mclr", 0x1F],
    ["sleep", "mclr", 0x1B],
    ["bra $", "brown-out", 0x1E],
    ["rcall $", undefined, 0x1F],
  ];
  for (const [cause, outside, rcon] of cases) {
    const simulator = await simulated(`${again} | ${cause}\ndone exit`);
    if (outside) simulator.after(100, () => simulator.reset(outside));
    assertEquals(simulator.run().reason, "exit");
    const state = ["RCON", "TRISB", "STKPTR"].map((name) => simulator.read(name));
    assertEquals(state, [rcon, 0xFF, cause === "rcall $" ? 0x80 : 0], cause);
    simulator.reset("power-on");
    assertEquals([simulator.read("RCON"), simulator.read(0)], [0x1C, 0]);
  }
});

Deno.test("the watchdog follows the configuration, and is off without one", async () => {
  const wakes = async (config, part) => {
    const simulator = await simulated(`${config} | sleep | exit`, { part });
    return simulator.run().reason === "exit" ? simulator.cycles - 1 : "never";
  };
  assertEquals(await wakes(""), "never");
  assertEquals(await wakes("config WDT=OFF"), "never");
  assertEquals(await wakes("config WDT=ON, WDTPS=4"), 16_000);
  assertEquals(await wakes("config WDT=ON, WDTPS=2", "18F452"), 36_000);
  assertEquals(await wakes("config WDTEN=NOSLP", "18F46K22"), "never");
  assertEquals(await wakes("config WDTEN=SWDTDIS, WDTPS=1, XINST=OFF", "18F87K22"), 4000);
});

Deno.test("an interrupt ends sleep, after the instruction that follows SLEEP", async () => {
  const simulator = await simulated(`
    bra main | org 8 | exit
main setf ADCON1 | load INTCON, 0x90 | sleep | movlw 5 | movlw 6`);
  assertEquals(simulator.run().reason, "idle");
  assert(simulator.asleep);
  simulator.after({ seconds: 86400 * 365 }, () => simulator.setPin("RB0", 1));
  assertEquals(simulator.run(), { reason: "exit", status: 5 });
  assert(simulator.cycles > 3e13);
});

Deno.test("a run ends when nothing more can happen, and not before", async () => {
  const handler = "bra main | org 8 | bcf INTCON, TMR0IF | retfie\nmain ";
  const cases = {
    "bra $": "idle",
    "nop | setf LATB | bra $ - 4": "idle",
    "config WDT=ON, WDTPS=1 | clrwdt | bra $ - 2": "idle",
    "btfss PORTC, 0 | bra $ - 2 | exit": "idle",
    "load T0CON, 0x88 | load T2CON, 4 | load CCP1CON, 12 | bra $": "idle",
    "clrf TRISB | btg LATB, 0 | bra $ - 2": "cycle-limit",
    "load T0CON, 0x88 | load INTCON, 0xA0 | bra $": "cycle-limit",
    "load T0CON, 0x83 | btfss INTCON, TMR0IF | bra $ - 2 | exit": "exit",
    "load T1CON, 0x31 | btfss TMR1H, 7 | bra $ - 2 | exit": "exit",
    "rcall pause | rcall pause | rcall pause | exit\npause decfsz 0, f | bra pause | return":
      "exit",
  };
  for (const [text, reason] of Object.entries(cases)) {
    const simulator = await simulated(handler + text.replace(/^config/, "nop | config"));
    assertEquals(simulator.run({ maxCycles: 1.5e6 }).reason, reason, text);
    assertEquals(warningsOf(simulator), [], text);
  }
});

Deno.test("skipping a waiting loop changes no cycle count", async () => {
  const text = `load T0CON, 0x80
wait nop | movf 0, w | btfss INTCON, TMR0IF | bra wait | exit`;
  const stepped = await simulated(text);
  while (stepped.step().reason === "step");
  assertEquals((await finished(text)).cycles, stepped.cycles);
});

Deno.test("an observer sees register accesses in order, with their cycles", async () => {
  const simulator = await simulated(
    "movlw 3 | movwf LATB | movwf 0 | bsf LATB, 7 | movff LATB, LATC | exit",
  );
  const seen = [];
  simulator.observe(({ kind, address, value, cycle }) => seen.push([kind, address, value, cycle]));
  simulator.run();
  assertEquals(seen, [
    ["write", 0xF8A, 3, 1],
    ["read", 0xF8A, 3, 3],
    ["write", 0xF8A, 0x83, 3],
    ["read", 0xF8A, 0x83, 4],
    ["write", 0xF8B, 0x83, 5],
  ]);
});

Deno.test("code that was built for one mode warns of a configuration for the other", async () => {
  const { device, image, program } = await assembled("config XINST=ON | exit");
  const simulator = new Simulator(device, image, { program: { ...program, extended: false } });
  assertMatch(warningsOf(simulator).join(), /XINST/);
});

Deno.test("every part prints through its first UART", async () => {
  for (const name of deviceNames()) {
    const device = await loadDevice(name);
    const set = (register, value) => [
      ["MOVLW", value],
      ["MOVFF", 0xFE8, device.registers.get(register).address],
    ];
    const text = [set("TXSTA", 0x20), set("RCSTA", 0x80), set("TXREG", 111), set("TXREG", 107)];
    const simulator = new Simulator(device, imageOfWords(wordsOf([...text.flat(), EXIT_MARKER])));
    simulator.run();
    assertEquals([simulator.output, warningsOf(simulator)], ["ok", []], name);
  }
});

Deno.test("an image that leaves room for a bootloader gets its vectors forwarded", async () => {
  const simulator = await simulated(`
    org 0x800 | bra main | org 0x808 | movlw 8 | exit
main load INTCON, 0x92 | bra $`);
  assertEquals(simulator.run(), { reason: "exit", status: 8 });
  assertMatch(warningsOf(simulator).join("\n"), /^the image starts at 0x0800[^\n]*$/);
});
