/** Each simulated peripheral, driven from C through the C18 library. */

import { applyStimulus } from "../../sim/mod.ts";
import { assert, assertEquals } from "../support/assert.ts";
import { buildProgram, simulatorOf } from "../support/program.ts";
import { edgesOf, gaps, warningsOf } from "./support.ts";

/** Builds `body` as main, with `result` to leave numbers in. `prepare` gets the simulator first. */
async function ran(headers, body, prepare = () => {}, part = "18F4620") {
  const includes = ["p18cxxx", ...headers.split(" ")].map((name) => `#include <${name}.h>\n`);
  const source = `${includes.join("")}volatile unsigned result[4] = { 0 };
    int main(void) { ${body}; return result[0] & 0; }`;
  const simulator = simulatorOf(await buildProgram(source, `-p=${part}`));
  prepare(simulator);
  assertEquals(simulator.run({ maxCycles: 2e6 }), { reason: "exit", status: 0 });
  assertEquals(warningsOf(simulator), []);
  return Object.assign(simulator, {
    result: [0, 1, 2, 3].map((at) => simulator.read(`result[${at}]`)),
  });
}

function assertNear(actual, expected, slack) {
  assert(Math.abs(actual - expected) <= slack, `${actual} is not within ${slack} of ${expected}`);
}

Deno.test("timers.h: each timer counts through its prescaler", async () => {
  const { result } = await ran(
    "timers delays",
    `
    OpenTimer0(TIMER_INT_OFF & T0_16BIT & T0_SOURCE_INT & T0_PS_1_4);
    Delay1KTCYx(8); result[0] = ReadTimer0();
    OpenTimer1(TIMER_INT_OFF & T1_16BIT_RW & T1_SOURCE_INT & T1_PS_1_8 & T1_OSC1EN_OFF);
    Delay1KTCYx(8); result[1] = ReadTimer1();
    OpenTimer2(TIMER_INT_OFF & T2_PS_1_16 & T2_POST_1_1);
    Delay1KTCYx(2); result[2] = ReadTimer2();
    OpenTimer3(TIMER_INT_OFF & T3_16BIT_RW & T3_SOURCE_INT & T3_PS_1_2);
    WriteTimer3(1000); Delay1KTCYx(8); result[3] = ReadTimer3()`,
  );
  [2000, 1000, 125, 5000].forEach((expected, index) => assertNear(result[index], expected, 12));
});

Deno.test("portb.h: an edge on INT1 and a change on RB7 wake the part", async () => {
  const { result } = await ran(
    "portb",
    `
    ADCON1 = 15;
    OpenRB1INT(PORTB_CHANGE_INT_ON & FALLING_EDGE_INT & PORTB_PULLUPS_ON);
    INTCON3bits.INT1IF = 0; Sleep(); result[0] = PORTB; CloseRB1INT();
    OpenPORTB(PORTB_CHANGE_INT_ON & PORTB_PULLUPS_ON); INTCONbits.RBIF = 0;
    Sleep(); result[1] = PORTB`,
    (board) => applyStimulus(board, "1ms RB1 0\n2ms RB7 0"),
  );
  assertEquals(result, [0xFD, 0x7D, 0, 0]);
});

Deno.test("usart.h: both UARTs send and receive at their baud rates", async () => {
  const settings =
    "USART_TX_INT_OFF & USART_RX_INT_OFF & USART_ASYNCH_MODE & USART_EIGHT_BIT & USART_CONT_RX";
  const times = { uart1: [], uart2: [] };
  const simulator = await ran(
    "usart",
    `
    char text[4] = { 0 };
    Open1USART(${settings} & USART_BRGH_HIGH, 25);
    Open2USART(${settings} & USART_BRGH_LOW, 25);
    gets1USART(text, 3); puts2USART(text);
    while (!DataRdy2USART());
    Write1USART(Read2USART())`,
    (board) => {
      board.sendUart("abc");
      board.sendUart("z", { uart: 2 });
      board.onSerial(({ link, kind, cycle }) => {
        if ((kind === "sent") === (link === "uart2")) times[link].push(cycle);
      });
    },
    "18F8722",
  );
  assertEquals([simulator.output, simulator.uartOutput(2)], ["z", "abc\0"]);
  assertEquals(gaps(times.uart1), [1040, 1040]);
  for (const gap of gaps(times.uart2)) assertNear(gap, 4160, 40);
});

Deno.test("adc.h: conversions follow the channel", async () => {
  const { result } = await ran(
    "adc",
    `
    OpenADC(ADC_FOSC_32 & ADC_RIGHT_JUST & ADC_4_TAD, ADC_CH0 & ADC_INT_OFF & ADC_REF_VDD_VSS, ADC_8ANA);
    ConvertADC(); while (BusyADC()); result[0] = ReadADC();
    SetChanADC(ADC_CH5); ConvertADC(); while (BusyADC()); result[1] = ReadADC()`,
    (board) => applyStimulus(board, "0 AN0 3.75V\n0 AN5 77"),
  );
  assertEquals(result, [768, 77, 0, 0]);
});

Deno.test("pwm.h: the pin has the period and duty asked for", async () => {
  let edges;
  await ran(
    "pwm timers delays",
    `
    OpenTimer2(TIMER_INT_OFF & T2_PS_1_4 & T2_POST_1_1);
    SetDCPWM1(300); OpenPWM1(249); Delay1KTCYx(4)`,
    (board) => edges = edgesOf(board, "RC2"),
  );
  const rise = edges.findIndex(([, level]) => level === 1);
  assertEquals(gaps(edges.slice(rise + 2, rise + 5).map(([cycle]) => cycle)), [300, 700]);
});

const TIMER1 =
  "OpenTimer1(TIMER_INT_OFF & T1_16BIT_RW & T1_SOURCE_INT & T1_PS_1_1 & T1_OSC1EN_OFF)";

Deno.test("capture.h: two captures give a signal's period", async () => {
  const { result } = await ran(
    "capture timers",
    `
    ${TIMER1}; OpenCapture1(CAPTURE_INT_OFF & C1_EVERY_RISE_EDGE);
    while (!PIR1bits.CCP1IF); result[0] = ReadCapture1(); PIR1bits.CCP1IF = 0;
    while (!PIR1bits.CCP1IF); result[1] = ReadCapture1()`,
    (board) => applyStimulus(board, "1000 CCP1 pulses 2 1234"),
  );
  assertEquals(result[1] - result[0], 1234);
});

Deno.test("compare.h: the pin toggles at each match", async () => {
  let edges;
  await ran(
    "compare timers delays",
    `
    ${TIMER1}; OpenCompare1(COM_INT_OFF & COM_TOGG_MATCH, 5000); Delay10KTCYx(8)`,
    (board) => edges = edgesOf(board, "CCP1"),
  );
  assertNear(edges[0][0], 5000, 200);
  assertEquals(gaps(edges.map(([cycle]) => cycle)), [65536]);
});

Deno.test("spi.h: bytes go to a device and come back", async () => {
  const seen = [];
  const { result } = await ran(
    "spi",
    `
    OpenSPI(SPI_FOSC_16, MODE_00, SMPEND); WriteSPI(0x9F); result[0] = ReadSPI()`,
    (board) => board.attachSpi((byte) => 0x20 + seen.push(byte)),
  );
  assertEquals([seen, result[0]], [[0x9F, 0], 0x22]);
});

Deno.test("i2c.h: a serial EEPROM is written and read back", async () => {
  const memory = new Uint8Array(256);
  let address;
  const { result } = await ran(
    "i2c",
    `
    OpenI2C(MASTER, SLEW_OFF); SSPADD = 9;
    result[0] = EEByteWrite(0xA0, 0x30, 0x5A); EEAckPolling(0xA0);
    result[1] = EERandomRead(0xA0, 0x30);
    result[2] = EEByteWrite(0xB0, 0x30, 1) != 0`,
    (board) =>
      board.attachI2c(0x50, {
        start: (reading) => address = reading ? address : undefined,
        write: (byte) => void (address === undefined ? address = byte : memory[address++] = byte),
        read: () => memory[address++],
      }),
  );
  assertEquals([memory[0x30], ...result], [0x5A, 0, 0x5A, 1, 0]);
});

Deno.test("EEP.h: data EEPROM keeps what is written", async () => {
  const simulator = await ran(
    "EEP",
    `Write_b_eep(0x234, Read_b_eep(1) + 1); Busy_eep()`,
    (board) => board.eeprom[1] = 7,
  );
  assertEquals(simulator.eeprom[0x234], 8);
});

Deno.test("flash.h: blocks are erased and written, whatever their size on the part", async () => {
  for (const part of ["18F452", "18F4550", "18F4620", "18F46J50"]) {
    const simulator = await ran(
      "flash",
      `
      static unsigned char block[64];
      unsigned char i;
      for (i = 0; i < 64; i++) block[i] = i;
      EraseFlash(0x4000, 0x403F); WriteBytesFlash(0x4000, 64, block)`,
      undefined,
      part,
    );
    assertEquals([...simulator.readProgram(0x4000, 65)], [...Array(64).keys(), 0xFF], part);
  }
});

Deno.test("reset.h: tells a power-on from the watchdog, awake and asleep", async () => {
  const built = await buildProgram(`
    #include <p18cxxx.h>
    #include <reset.h>
    #include <stdio.h>
    #pragma config WDT = ON, WDTPS = 1
    void main(void) {
      if (isWDTTO()) { putchar('t'); ClrWdt(); return; }
      if (isPOR()) putchar('p');
      StatusReset();
      Sleep();
      if (isWDTWU()) putchar('w');
      ClrWdt();
      for (;;);
    }`);
  const simulator = simulatorOf(built);
  assertEquals([simulator.run({ maxCycles: 1e5 }).reason, simulator.output], ["exit", "pwt"]);
});
