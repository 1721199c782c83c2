/** The peripherals at the level of registers and cycles, on parts of each design. */

import { assert, assertEquals, assertMatch } from "../support/assert.ts";
import { edgesOf, finished, gaps, simulated, warningsOf } from "./support.ts";

/** The cycles between the times that a flag is set, when it is cleared at once. */
async function periodOf(setup, flag, options) {
  const simulator = await simulated(`${setup} | nop | bra $ - 2`, options);
  const times = [];
  while (times.length < 3 && simulator.cycles < 2e5) {
    simulator.runFor(1);
    if (!simulator.read(flag)) continue;
    times.push(simulator.cycles);
    simulator.write(flag, 0);
  }
  // A two-cycle jump can hide the flag for a cycle.
  return Math.round((times[2] - times[0]) / 4) * 2;
}

Deno.test("each timer wraps at the period that its registers give", async () => {
  const cases = [
    ["load T0CON, 0xC8", "TMR0IF", 256],
    ["load T0CON, 0xC2", "TMR0IF", 2048],
    ["load PR2, 99 | load T2CON, 0x15", "TMR2IF", 1200],
    ["load PR4, 9 | load T4CON, 0x06", "TMR4IF", 160, "18F8722"],
    ["load PR6, 49 | load T6CON, 0x04", "TMR6IF", 50, "18F46K22"],
    ["load T5CON, 0x41", "TMR5IF", 16384, "18F46K22"],
    ["load CCPR1H, 1 | load CCPR1L, 243 | load CCP1CON, 11 | load T1CON, 1", "CCP1IF", 500],
    ["load CCPR2L, 99 | load CCP2CON, 11 | load T3CON, 0x19", "CCP2IF", 200],
    [
      "load CCPR1L, 9 | load CCP1CON, 11 | load CCPTMRS0, 2 | load T5CON, 1",
      "CCP1IF",
      10,
      "18F46K22",
    ],
  ];
  for (const [setup, flag, period, part] of cases) {
    assertEquals(await periodOf(setup, flag, { part }), period, setup);
  }
});

Deno.test("a write holds Timer0 for two cycles, and the high byte goes through a buffer", async () => {
  const simulator = await finished(`
    load T0CON, 0x88 | load TMR0H, 0x12 | movlw 0xFF | movwf TMR0L
    movff TMR0L, 0 | movff TMR0L, 1 | movff TMR0H, 2 | movff TMR0L, 3 | movff TMR0H, 4 | exit`);
  assertEquals([...simulator.readBytes(0, 5)], [0xFF, 0xFF, 0x12, 3, 0x13]);
});

Deno.test("in sleep only a timer with its own crystal counts", async () => {
  const text = "load T0CON, 0x88 | load T1CON, 0x0F | bsf PIE1, TMR1IE | sleep | exit";
  const simulator = await finished(text, { clockHz: 20e6 });
  assert(Math.abs(simulator.seconds - 2) < 1e-4);
  assert(simulator.read("TMR0L") < 10);
  const idle = await finished(
    "bsf OSCCON, IDLEN | load T0CON, 0xC8 | bsf INTCON, TMR0IE | sleep | exit",
  );
  assertEquals(idle.cycles, 4 + 256 + 1);
});

Deno.test("timers count edges on their pins", async () => {
  const simulator = await simulated("load T0CON, 0xF8 | load T1CON, 0x13 | bra $");
  simulator.run();
  for (let edge = 1; edge <= 11; edge++) {
    for (const pin of ["T0CKI", "RC0"]) simulator.setPin(pin, edge % 2);
  }
  assertEquals([simulator.read("TMR0L"), simulator.read("TMR1")], [5, 3]);
});

Deno.test("a port reads its pins and writes its latch", async () => {
  const simulator = await simulated(`
    setf ADCON1 | load TRISB, 0xF0 | load PORTB, 0x35 | movff PORTB, 0
    bcf INTCON2, RBPU | movff PORTB, 1 | bsf PORTB, 1 | exit`);
  simulator.setPin("RB7", 1);
  simulator.setPin("RB6", 0);
  simulator.run();
  assertEquals([...simulator.readBytes(0, 2), simulator.read("LATB")], [0x85, 0xB5, 0xB7]);
});

Deno.test("an input in analogue mode reads 0, and says why", async () => {
  const cases = [
    ["18F4550", "RB0", "load ADCON1, 3"],
    ["18F452", "RA2", "load ADCON1, 4"],
    ["18F1320", "RB0", "load ADCON1, 0x10"],
    ["18F45K20", "RB1", "load ANSELH, 0x1B"],
    ["18F46K22", "RC3", "load ANSELC, 0xF7"],
    ["18F46J50", "RB2", "load ANCON1, 1"],
    ["18F87J50", "RA1", "bsf WDTCON, ADSHR | load ANCON0, 2 | bcf WDTCON, ADSHR"],
  ];
  for (const [part, pin, digital] of cases) {
    const port = `PORT${pin[1]}`;
    const simulator = await simulated(`movff ${port}, 0 | ${digital} | movff ${port}, 1 | exit`, {
      part,
    });
    simulator.setPin(pin, 1);
    simulator.run();
    assertEquals([...simulator.readBytes(0, 2)], [0, 1 << pin[2]], part);
    assertEquals(warningsOf(simulator), [`${pin} is high but reads 0, as it is in analogue mode`]);
  }
});

Deno.test("INTx takes the chosen edge, wherever pin select routes it", async () => {
  const simulator = await simulated("load RPINR1, 18 | bcf INTCON2, INTEDG1 | bra $", {
    part: "18F46J50",
  });
  simulator.run();
  const flags = [["RB1", 1], ["RB1", 0], ["RC7", 1], ["RC7", 0]].map(([pin, level]) => {
    simulator.setPin(pin, level);
    return simulator.read("INT1IF");
  });
  assertEquals(flags, [0, 0, 0, 1]);
});

Deno.test("the change flag cannot be cleared until the port has been read", async () => {
  const simulator = await simulated(`
    bcf INTCON, RBIF | movff INTCON, 0 | movf PORTB, w | bcf INTCON, RBIF | movff INTCON, 1 | exit`);
  simulator.setPin("RB5", 1);
  simulator.run();
  assertEquals([...simulator.readBytes(0, 2)], [1, 0]);
});

Deno.test("PWM has its period and its ten-bit duty, on the pin that the part gives it", async () => {
  const start = "load PR2, 99 | load T2CON, 5 | bra $";
  const cases = [
    ["18F4620", "RC2", "clrf TRISC | load CCPR1L, 25 | load CCP1CON, 0x2C"],
    [
      "18F4620",
      "RB3",
      "config CCP2MX=PORTBE, WDT=OFF | clrf TRISB | load CCPR2L, 25 | load CCP2CON, 0x2C",
    ],
    ["18F46J50", "RB4", "clrf TRISB | load RPOR7, 14 | load CCPR1L, 25 | load CCP1CON, 0x2C"],
  ];
  for (const [part, pin, setup] of cases) {
    const simulator = await simulated(`${setup} | ${start}`, { part });
    const edges = edgesOf(simulator, pin);
    simulator.runFor(1400);
    assertEquals(gaps(edges.map(([cycle]) => cycle)), [102, 298, 102, 298, 102], part);
  }
});

Deno.test("compare drives its pin at the match, and capture latches every fourth edge", async () => {
  const simulator = await simulated(`
    bcf TRISC, 2 | load CCPR1H, 2 | load CCP1CON, 8 | load CCP2CON, 6 | load T1CON, 1 | bra $`);
  const edges = edgesOf(simulator, "CCP1");
  for (let edge = 1; edge <= 10; edge++) {
    simulator.after(100 * edge, () => simulator.setPin("RC1", edge % 2));
  }
  simulator.runFor(2000);
  assertEquals(edges, [[13 + 512, 1]]);
  assertEquals(["CCPR2", "CCP1IF", "CCP2IF"].map((name) => simulator.read(name)), [700 - 13, 1, 1]);
});

Deno.test("the converter scales, justifies and takes its time", async () => {
  const convert = "bsf ADCON0, GO | btfsc ADCON0, GO | bra $ - 2 | exit";
  const cases = [
    ["18F4620", "load ADCON2, 0x81 | load ADCON0, 0x05", 256],
    ["18F4620", "load ADCON2, 0x01 | load ADCON0, 0x05", 256 << 6],
    ["18F4620", "load ADCON2, 0x81 | load ADCON1, 0x10 | load ADCON0, 0x05", 512],
    ["18F452", "load ADCON1, 0x80 | load ADCON0, 0x49", 256],
    ["18F4553", "load ADCON2, 0x81 | load ADCON0, 0x05", 1024],
    ["18F46J50", "load ADCON1, 0x81 | load ADCON0, 0x05", 387],
  ];
  for (const [part, setup, result] of cases) {
    const simulator = await simulated(`${setup} | ${convert}`, { part });
    simulator.setAnalog(1, { volts: 1.25 });
    simulator.setAnalog(3, { volts: 2.5 });
    simulator.run();
    assertEquals(
      [simulator.read("ADRES"), simulator.read("ADIF")],
      [result, 1],
      `${part} ${setup}`,
    );
    assert(simulator.cycles > 28 && simulator.cycles < 42, `${simulator.cycles}`);
  }
});

Deno.test("a special event starts conversions for as long as they are wanted", async () => {
  const simulator = await simulated(`
    bra main | org 8 | bcf PIR1, ADIF | incf 0, f | btfss 0, 3 | retfie | exit
main load ADCON0, 1 | bsf PIE1, ADIE | load INTCON, 0xC0
    load CCPR2H, 1 | load CCP2CON, 11 | load T1CON, 1 | bra $`);
  assertEquals(simulator.run().reason, "exit");
  assertEquals(Math.floor(simulator.cycles / 257), 8);
});

Deno.test("a UART sends at its baud rate, from a buffer of one byte", async () => {
  const cases = [["0x20", "0", 16 * 26], ["0x24", "0", 4 * 26], ["0x20", "8", 4 * 26], [
    "0x24",
    "8",
    26,
  ]];
  for (const [status, baudControl, bit] of cases) {
    const simulator = await simulated(
      `
      load SPBRG2, 25 | load BAUDCON2, ${baudControl} | load TXSTA2, ${status} | load RCSTA2, 0x80
      movlw 'a'
next btfss PIR3, TX2IF | bra next | movwf TXREG2 | incf WREG, f | btfss WREG, 2 | bra next
      exit`,
      { part: "18F8722" },
    );
    const times = [];
    simulator.onSerial(({ cycle }) => times.push(cycle));
    simulator.run();
    assertEquals([simulator.uartOutput(2), simulator.output, gaps(times)[0]], [
      "abc",
      "",
      10 * bit,
    ]);
  }
});

Deno.test("a UART holds two bytes and then overruns, unless its input is paced", async () => {
  const text = `
    load RCSTA, 0x90 | load T0CON, 0xC3 | btfss INTCON, TMR0IF | bra $ - 2 | lfsr 0, 0x100
next btfss PIR1, RCIF | bra next | movff RCREG, POSTINC0 | bra next`;
  for (const [paced, received, overrun] of [[true, "abcd", 0], [false, "ab\0\0", 1]]) {
    const simulator = await simulated(text);
    simulator.sendUart("abcd", { paced });
    assertEquals(simulator.run().reason, "idle");
    assertEquals(String.fromCharCode(...simulator.readBytes(0x100, 4)), received);
    assertEquals([simulator.read("OERR"), simulator.warnings.length], [overrun, overrun]);
  }
});

Deno.test("SPI exchanges a byte in eight clocks, and refuses another meanwhile", async () => {
  const simulator = await simulated(`
    load SSPCON1, 0x21 | load SSPBUF, 0x40 | load SSPBUF, 0x50
    btfss SSPSTAT, BF | bra $ - 2 | movf SSPBUF, w | exit`);
  simulator.attachSpi((byte) => byte + 1);
  assertEquals(simulator.run().status, 0x41);
  assertEquals(["WCOL", "BF", "SSPIF"].map((name) => simulator.read(name)), [1, 0, 1]);
  assert(simulator.cycles >= 6 + 32 && simulator.cycles < 6 + 32 + 8);
});

Deno.test("I2C addresses a device, and gets no acknowledgement from nobody", async () => {
  const simulator = await simulated(`
    load SSPADD, 9 | load SSPCON1, 0x28
    bsf SSPCON2, SEN | rcall wait | load SSPBUF, 0x42 | rcall wait | movff SSPCON2, 0
    bsf SSPCON2, RSEN | rcall wait | load SSPBUF, 0xA1 | rcall wait | movff SSPCON2, 1
    bsf SSPCON2, RCEN | rcall wait | movff SSPBUF, 2 | bsf SSPCON2, PEN | rcall wait | exit
wait btfss PIR1, SSPIF | bra wait | bcf PIR1, SSPIF | return`);
  const events = [];
  simulator.attachI2c(0x50, { read: () => 0x77 });
  simulator.onSerial(({ kind }) => events.push(kind));
  assertEquals(simulator.run().reason, "exit");
  assertEquals([...simulator.readBytes(0, 3)], [0x40, 0, 0x77]);
  assertEquals(events, ["start", "sent", "start", "sent", "received", "stop"]);
});

const UNLOCK = "movlw 0x55 | movwf EECON2 | movlw 0xAA | movwf EECON2 | bsf EECON1, WR";

Deno.test("EEPROM is written only after the exact unlock sequence", async () => {
  const write = (unlock) => `
    load EEADRH, 1 | load EEADR, 2 | bsf EECON1, RD | incf EEDATA, f | bsf EECON1, WREN | ${unlock}
    btfsc EECON1, WR | bra $ - 2 | exit
    org 0xF00102 | db 41`;
  const simulator = await finished(write(UNLOCK));
  assertEquals([simulator.eeprom[0x102], simulator.read("EEIF")], [42, 1]);
  assert(simulator.seconds > 4e-3);
  for (const broken of ["movlw 0xAA", "bsf EECON1, WR"]) {
    const simulator = await simulated(write(UNLOCK.replace(broken, `movlb 0 | ${broken}`)));
    simulator.run();
    assertEquals(simulator.eeprom[0x102], 41);
    assertMatch(warningsOf(simulator).join(), /does not directly follow/);
  }
});

Deno.test("a program can erase and rewrite code that it has already run", async () => {
  for (const [part, control] of [["18F4620", 0x84], ["18F452", 0x84], ["18F46J50", 0x04]]) {
    const simulator = await finished(
      `
      call patched | movwf 0
      load TBLPTRH, 4 | load EECON1, ${control + 0x10} | ${UNLOCK}
      load TABLAT, 9 | tblwt*+ | load TABLAT, 0x0C | tblwt* | ${UNLOCK}
      call patched | exit
      org 0x400
patched retlw 6 | dw 0x1234`,
      { part },
    );
    assertEquals([simulator.read(0), simulator.w], [6, 9], part);
    assertEquals([...simulator.readProgram(0x402, 2)], [0xFF, 0xFF]);
    assert(simulator.seconds > 4e-3);
  }
});

Deno.test("a peripheral that is not modelled says so once, and keeps what is written", async () => {
  const simulator = await simulated("load UCON, 8 | load UCFG, 1 | movf UCON, w | exit", {
    part: "18F4550",
  });
  assertEquals(simulator.run().status, 8);
  assertEquals(warningsOf(simulator), ["USB is not modelled; UCON only holds what is written"]);
});

Deno.test("firmware gets past its wait for a CAN mode", async () => {
  const text = "load CANCON, 0x40 | btfss CANSTAT, 6 | bra $ - 2 | exit";
  const simulator = await simulated(text, { part: "18F2680" });
  assertEquals(simulator.run().reason, "exit");
  assertMatch(warningsOf(simulator).join(), /^CAN is not modelled/);
});

Deno.test("a byte for a UART that is switched off is not lost in silence", async () => {
  for (const [setup, bit] of [["nop", /TXEN is off/], ["bsf TXSTA, TXEN", /SPEN is off/]]) {
    const simulator = await simulated(`${setup} | load TXREG, 65 | exit`);
    simulator.run();
    assertEquals(simulator.output, "");
    assertMatch(warningsOf(simulator).join(), bit);
  }
});
