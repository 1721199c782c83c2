import { assertEquals } from "../support/assert.ts";
import { assertPasses, firmware } from "./support.ts";

for (
  const [part, n, directions] of [
    ["18F452", "", "TRISC == 0xBF"],
    ["18F14K50", "", "!TRISBbits.TRISB7"],
    ["18F8722", "2", "!TRISGbits.TRISG1"],
    ["18F46K22", "1", "TRISC == 0xFF"],
    ["18F46J50", "1", "TRISCbits.TRISC6"],
  ]
) {
  Deno.test(`USART${n} of the ${part} sends and receives`, async () => {
    const unit = n || 1;
    const simulator = await firmware(
      part,
      "usart.h",
      `
      char text[4] = "ram";
      Open${n}USART(USART_TX_INT_OFF & USART_RX_INT_ON & USART_ASYNCH_MODE & USART_EIGHT_BIT &
        USART_CONT_RX & USART_BRGH_HIGH & USART_ADDEN_OFF & USART_SYNC_SLAVE, 0x103);
      CHECK(_TXSTA${unit} == 0x26 && _RCSTA${unit} == 0x90 && _SPBRG${unit} == 3);
      CHECK(_RC${unit}IE && !_TX${unit}IE && ${directions});
      #if _HAS_BAUDCON${unit}
      CHECK(_SPBRGH${unit} == 1);
      baud${n}USART(BAUD_IDLE_RX_PIN_STATE_HIGH & BAUD_IDLE_CLK_LOW & BAUD_16_BIT_RATE &
        BAUD_WAKEUP_OFF & BAUD_AUTO_OFF);
      CHECK((_BAUDCON${unit} & 0x3B) == 0x08);
      #endif
      puts${n}USART(text);
      putrs${n}USART("rom");
      gets${n}USART(text, 2);
      CHECK(text[0] == 'x' && text[1] == 'y' && text[2] == 'm');
      while (!DataRdy${n}USART() || Busy${n}USART()) {}
      putc${n}USART(getc${n}USART());
      CHECK(Busy${n}USART() && !USART${n}_Status.FRAME_ERROR && !USART${n}_Status.OVERRUN_ERROR);
      while (Busy${n}USART()) {}
      Close${n}USART();
      CHECK(_RCSTA${unit} == 0 && !_TXSTA${unit}bits.TXEN && !_RC${unit}IE);`,
    );
    simulator.sendUart("xyz", { uart: +unit });
    assertPasses(simulator);
    assertEquals(simulator.uartOutput(+unit), "ram\0rom\0z");
  });
}

Deno.test("a USART takes its ninth bit from the status, and reports an overrun there", async () => {
  const simulator = await firmware(
    "18F4620",
    "usart.h",
    `
    OpenUSART(USART_TX_INT_OFF & USART_ASYNCH_MODE & USART_NINE_BIT & USART_ADDEN_OFF, 0);
    USART_Status.TX_NINE = 1;
    WriteUSART(0);
    CHECK(TXSTAbits.TX9 && TXSTAbits.TX9D && RCSTAbits.RX9);
    while (!RCSTAbits.OERR) {}
    CHECK(ReadUSART() == 'a' && USART_Status.OVERRUN_ERROR && USART_Status.TX_NINE);`,
  );
  simulator.after(1000, () => simulator.sendUart("abcd", { paced: false }));
  assertPasses(simulator);
});

/** Records what the firmware sends, and answers each byte with its number, from 1. */
function countingDevice(simulator, port) {
  const sent = [];
  simulator.attachSpi((byte) => sent.push(byte), port);
  return sent;
}

for (
  const [part, n, tris] of [["18F4620", "", "TRISC == 0xD7"], ["18F8722", "2", "TRISD == 0xAF"]]
) {
  const unit = n || 1;
  Deno.test(`SPI${n} of the ${part} exchanges bytes`, async () => {
    const simulator = await firmware(
      part,
      "spi.h",
      `
      unsigned char bytes[3] = { 7, 8, 0 };
      OpenSPI${n}(SLV_SSON, MODE_10, SMPMID);
      CHECK(_SSP${unit}CON1 == 0x34 && _SSP${unit}STAT == 0x40 && _SCK${unit}_TRIS);
      OpenSPI${n}(SPI_FOSC_16, MODE_01, SMPEND);
      CHECK(_SSP${unit}CON1 == 0x21 && _SSP${unit}STAT == 0x80 && ${tris});
      CHECK(WriteSPI${n}(6) == 0 && DataRdySPI${n}());
      putsSPI${n}(bytes);
      CHECK(ReadSPI${n}() == 4);
      getsSPI${n}(bytes, 2);
      CHECK(bytes[0] == 5 && bytes[1] == 6);
      OpenSPI${n}(SPI_FOSC_64, MODE_00, SMPMID);
      _SSP${unit}BUF = 9;
      CHECK(WriteSPI${n}(10) == -1);
      while (!DataRdySPI${n}()) {}
      CloseSPI${n}();
      CHECK(!_SSP${unit}CON1bits.SSPEN);`,
    );
    const sent = countingDevice(simulator, +unit);
    assertPasses(simulator);
    assertEquals(sent, [6, 7, 8, 0, 0, 0, 9]);
  });

  Deno.test(`Microwire${n} of the ${part} sends a command and reads on`, async () => {
    const simulator = await firmware(
      part,
      "mwire.h",
      `
      unsigned char bytes[2];
      OpenMwire${n}(MWIRE_FOSC_16);
      CHECK(_SSP${unit}CON1 == 0x31 && ${tris});
      CHECK(WriteMwire${n}(5) == 0 && ReadMwire${n}(6, 7) == 4);
      getsMwire${n}(bytes, 2);
      CHECK(bytes[0] == 5 && bytes[1] == 6);
      CloseMwire${n}();
      CHECK(!_SSP${unit}CON1bits.SSPEN);`,
    );
    const sent = countingDevice(simulator, +unit);
    assertPasses(simulator);
    assertEquals(sent, [5, 6, 7, 0, 0, 0]);
  });

  Deno.test(`I2C${n} of the ${part} drives a serial EEPROM`, async () => {
    const simulator = await firmware(
      part,
      "i2c.h",
      `
      unsigned char bytes[3] = { 0x81, 0x82, 0 };
      OpenI2C${n}(MASTER, SLEW_OFF);
      CHECK(_SSP${unit}CON1 == 0x28 && _SSP${unit}STAT == 0x80 && I2C${n}_SCL && I2C${n}_SDA);
      CHECK(EEByteWrite${n}(0xA0, 1, 0xF0) == 0 && EEAckPolling${n}(0xA0) == 0);
      CHECK(EEPageWrite${n}(0xA0, 2, bytes) == 0);
      CHECK(EERandomRead${n}(0xA0, 1) == 0xF0 && EECurrentAddRead${n}(0xA0) == 0x81);
      CHECK(EESequentialRead${n}(0xA0, 1, bytes, 3) == 0 && bytes[0] == 0xF0 && bytes[2] == 0x82);
      CHECK(EERandomRead${n}(0xB0, 1) == -2 && EEByteWrite${n}(0xB0, 1, 1) == -2);

      IdleI2C${n}();
      StartI2C${n}();
      bytes[0] = 2, bytes[1] = 0;
      CHECK(WriteI2C${n}(0xA0) == 0 && putsI2C${n}(bytes) == 0 && !DataRdyI2C${n}());
      RestartI2C${n}();
      CHECK(WriteI2C${n}(0xA1) == 0 && ReadI2C${n}() == 0x81);
      AckI2C${n}();
      CHECK(getsI2C${n}(bytes, 1) == 0 && bytes[0] == 0x82);
      NotAckI2C${n}();
      StopI2C${n}();
      CHECK(_SSP${unit}STATbits.P);
      CloseI2C${n}();
      CHECK(!_SSP${unit}CON1bits.SSPEN);`,
    );
    const memory = [0, 0, 0, 0];
    let address, expectsAddress;
    simulator.attachI2c(0x50, {
      start: (reading) => expectsAddress = !reading,
      write(byte) {
        if (expectsAddress) [address, expectsAddress] = [byte, false];
        else memory[address++] = byte;
      },
      read: () => memory[address++],
    }, +unit);
    assertPasses(simulator);
    assertEquals(memory, [0, 0xF0, 0x81, 0x82]);
  });
}

/** The registers of an MCP2510, which enters any mode at once. */
function canController(simulator) {
  const registers = new Uint8Array(0x80);
  let bytes = [];
  simulator.onPin("RC2", () => bytes = []);
  simulator.attachSpi((byte) => {
    const [command, address, mask] = bytes;
    const at = address + bytes.push(byte) - 3;
    if (command === 0x02 && bytes.length > 2) registers[at] = byte;
    if (command === 0x05 && bytes.length === 4) {
      registers[address] = registers[address] & ~mask | byte & mask;
    }
    if (command === undefined && byte >> 3 === 0x10) {
      for (const n of [0, 1, 2]) registers[0x30 + 16 * n] |= (byte >> n & 1) << 3;
    }
    registers[0x0E] = registers[0x0E] & 0x1F | registers[0x0F] & 0xE0;
    if (command !== 0xA0) return registers[at] ?? 0;
    const pending = (n) => (registers[0x30 + 16 * n] >> 3 & 1) << 2 + 2 * n;
    return registers[0x2C] & 3 | pending(0) | pending(1) | pending(2);
  });
  return registers;
}

Deno.test("the CAN functions lay out the controller's registers", async () => {
  const simulator = await firmware(
    "18F4620",
    "can2510.h",
    `
    unsigned char data[8] = { 1, 2 }, count;
    unsigned filters[2] = { 0x123, 0x7FF };
    unsigned long wide[4] = { 1, 2, 3, 0x1FFFFFFF }, identifier;
    CHECK(CAN2510Init(
      CAN2510_RESET & CAN2510_RXB0_STDMSG & CAN2510_RXB1_XTDMSG & CAN2510_RX0BF_INT &
        CAN2510_TX1_RTS & CAN2510_CLKOUT_2 & CAN2510_REQ_LOOPBACK,
      CAN2510_SJW_2TQ & CAN2510_BRG_5x & CAN2510_SAMPLE_1x & CAN2510_PH1SEG_4TQ &
        CAN2510_PROPSEG_2TQ & CAN2510_PH2SEG_5TQ & CAN2510_RX_NOFILTER,
      CAN2510_INT_RCV0 & CAN2510_INT_ERROR, SPI_FOSC_4, MODE_00, SMPMID) == 0);
    CHECK(CAN2510SetMsgFilterStd(CAN2510_RXB0, 0x700, filters) == 0);
    CHECK(CAN2510SetMsgFilterXtd(CAN2510_RXB1, 0xFFFF, wide) == 0);
    CAN2510SetSingleFilterStd(CAN2510_RXF1, 8);
    CAN2510SetSingleFilterXtd(CAN2510_RXF2, 9);
    CHECK(CAN2510ByteRead(0x20) == 0xE0 && CAN2510ByteRead(0x26) == 0xFF);
    CAN2510SetSingleMaskStd(CAN2510_RXM0, 16);
    CAN2510SetSingleMaskXtd(CAN2510_RXM1, 17);
    CHECK(CAN2510ReadMode() == CAN2510_MODE_LOOPBACK);
    CHECK(CAN2510WriteStd(0x123, CAN2510_PRI_HIGH, 2, data) == 0);
    CHECK(CAN2510WriteXtd(0x12345678, CAN2510_PRI_LOW, 1, data) == 1);
    CAN2510LoadRTRXtd(CAN2510_TXB2, 5, 3);
    CHECK(CAN2510ByteRead(0x54) == 5 && CAN2510ByteRead(0x55) == 0x43);
    CAN2510LoadRTRStd(CAN2510_TXB2, 8, 4);
    CAN2510SendBuffer(CAN2510_TXB2);
    CHECK(CAN2510WriteStd(1, 0, 0, data) == -1);

    CHECK(CAN2510DataRead(CAN2510_RXBX, &identifier, &count, data) == CAN2510_NO_DATA);
    CAN2510SequentialRead(data, 0x41, 6);
    CAN2510SequentialWrite(data, 0x71, 6);
    CAN2510BitModify(0x2C, 2, 2);
    CHECK(!CAN2510DataReady(CAN2510_RXB0) && CAN2510DataReady(CAN2510_RXB1));
    CHECK(CAN2510DataRead(CAN2510_RXBX, &identifier, &count, data) == CAN2510_XTDMSG);
    CHECK(identifier == 0x12345678 && count == 1 && data[0] == 1 && !CAN2510DataReady(2));
    CAN2510ByteWrite(0x2D, 0x0B);
    CAN2510BitModify(0x0E, 0x0E, CAN2510_TXB1_INT);
    CHECK(CAN2510ErrorState() == CAN2510_ERROR_PASSIVE_RX && CAN2510InterruptStatus() == 8);`,
  );
  const registers = canController(simulator);
  assertPasses(simulator);
  const from = (address, count) => [...registers.slice(address, address + count)];
  assertEquals(from(0x00, 12), [0x24, 0x60, 0, 0, 1, 0, 0, 0, 0, 8, 0, 9]);
  assertEquals(from(0x0C, 4), [0x05, 0x02, 0x48, 0x45]);
  assertEquals(from(0x18, 4), [0xFF, 0xEB, 0xFF, 0xFF]);
  assertEquals(from(0x20, 12), [2, 0, 0, 0, 0, 8, 0, 17, 0x04, 0x99, 0x44, 0x21]);
  assertEquals(from(0x30, 8), [0x0A, 0x24, 0x60, 0, 0, 2, 1, 2]);
  assertEquals(from(0x40, 7), [0x09, 0x91, 0xA8, 0x56, 0x78, 1, 1]);
  assertEquals(from(0x50, 6), [0x08, 1, 0, 0, 0, 0x44]);
  assertEquals([registers[0x60], registers[0x70]], [0x24, 0x40]);
});
