/* can2510.h. Every operation is one or more SPI commands to the controller. */

#include <can2510.h>
#include <delays.h>
#include <units.h>

#if _HAS_SSP1CON1

enum Command {
  WRITE = 0x02, READ, BIT_MODIFY = 0x05, SEND = 0x80, READ_STATUS = 0xA0, RESET = 0xC0
};

enum Address {
  BFPCTRL = 0x0C, TXRTSCTRL, CANSTATUS, CANCTRL, MASK_0 = 0x20, CNF3 = 0x28, CNF2, CNF1, CANINTE,
  CANINTF, EFLG, TXB0CTRL = 0x30, RXB0CTRL = 0x60, RXB1CTRL = 0x70
};

/* A buffer is its control register, four bytes of identifier, a length and the data. */
#define TRANSMIT_BUFFER(number) (TXB0CTRL + ((number) << 4))
#define RECEIVE_BUFFER(number) (RXB0CTRL + ((number) << 4))
#define IDENTIFIER 1
#define LENGTH 5
#define DATA 6
#define MASK(number) (MASK_0 + ((number) << 2))
#define FILTER(number) ((number) + ((number) >= 3) << 2)

#define CHIP_SELECT 0x04
#define MODE_BITS 0xE0
#define EXTENDED 0x08
#define STANDARD_REMOTE 0x10
#define REMOTE 0x40
#define SEND_REQUESTED 0x08
#define MAX_LENGTH 8
#define FAILED (-1)

void CAN2510Enable(void) {
  LATC &= ~CHIP_SELECT;
}

void CAN2510Disable(void) {
  LATC |= CHIP_SELECT;
}

static void begin(u8 command, u8 address) {
  CAN2510Enable();
  WriteSPI(command);
  WriteSPI(address);
}

static void send_command(u8 command) {
  CAN2510Enable();
  WriteSPI(command);
  CAN2510Disable();
}

void CAN2510Reset(void) {
  send_command(RESET);
}

u8 CAN2510ReadStatus(void) {
  u8 status;
  CAN2510Enable();
  WriteSPI(READ_STATUS);
  status = ReadSPI();
  CAN2510Disable();
  return status;
}

void CAN2510SequentialRead(u8 *bytes, u8 address, u8 count) {
  begin(READ, address);
  getsSPI(bytes, count);
  CAN2510Disable();
}

void CAN2510SequentialWrite(u8 *bytes, u8 address, u8 count) {
  begin(WRITE, address);
  for (; count != 0; count--) WriteSPI(*bytes++);
  CAN2510Disable();
}

u8 CAN2510ByteRead(u8 address) {
  u8 value;
  CAN2510SequentialRead(&value, address, 1);
  return value;
}

void CAN2510ByteWrite(u8 address, u8 value) {
  CAN2510SequentialWrite(&value, address, 1);
}

void CAN2510BitModify(u8 address, u8 mask, u8 data) {
  begin(BIT_MODIFY, address);
  WriteSPI(mask);
  WriteSPI(data);
  CAN2510Disable();
}

void CAN2510SetMode(u8 mode) {
  CAN2510BitModify(CANCTRL, MODE_BITS, mode);
}

u8 CAN2510ReadMode(void) {
  return CAN2510ByteRead(CANSTATUS) & MODE_BITS;
}

/* A change of mode waits for the message on the bus to end. */
static s8 enter_mode(u8 mode) {
  u8 patience = 0;
  CAN2510SetMode(mode);
  while (CAN2510ReadMode() != mode) {
    if (--patience == 0) return FAILED;
  }
  return 0;
}

u8 CAN2510InterruptStatus(void) {
  return CAN2510ByteRead(CANSTATUS) & 0x0E;
}

void CAN2510InterruptEnable(u8 options) {
  CAN2510ByteWrite(CANINTE, ~options);
}

/* Bits 1 to 5 of EFLG are the states in order of gravity. */
u8 CAN2510ErrorState(void) {
  u8 state = CAN2510_ERROR_ACTIVE, flags = CAN2510ByteRead(EFLG) & 0x3E;
  while ((flags >>= 1) != 0) state++;
  return state;
}

/* An option clears bits, so the words are inverted to find what was asked for. */
s8 CAN2510Init(u24 buffer_options, u24 timing_options, u8 interrupts, u8 sync_mode, u8 bus_mode,
    u8 smp_phase) {
  u8 receiving = ~(u8)buffer_options, pins = ~(u8)(buffer_options >> 8);
  u8 control = ~(u8)(buffer_options >> 16);
  CAN2510Disable();
  TRISC &= ~CHIP_SELECT;
  OpenSPI(sync_mode, bus_mode, smp_phase);
  if (receiving & 0x80) {
    CAN2510Reset();
    Delay1KTCYx(2);
  }
  if (enter_mode(CAN2510_MODE_CONFIG) != 0) return FAILED;
  CAN2510ByteWrite(CNF1, ~(u8)timing_options);
  CAN2510ByteWrite(CNF2, (u8)(timing_options >> 8) ^ 0x3F);
  CAN2510ByteWrite(CNF3, ((u8)(timing_options >> 16) ^ 0x06) & 0x47);
  CAN2510ByteWrite(RXB0CTRL, (receiving ^ 0x04) & 0x64);
  CAN2510ByteWrite(RXB1CTRL, receiving << 5 & 0x60);
  CAN2510ByteWrite(BFPCTRL, pins << 2 & 0x3C | receiving >> 3 & 0x03);
  CAN2510ByteWrite(TXRTSCTRL, pins >> 4 & 0x07);
  CAN2510InterruptEnable(interrupts);
  CAN2510BitModify(CANCTRL, 0x07, ~control);
  return enter_mode(control & MODE_BITS);
}

static void write_standard(u8 address, u16 identifier) {
  u8 bytes[4];
  bytes[0] = identifier >> 3;
  bytes[1] = (u8)identifier << 5;
  bytes[2] = bytes[3] = 0;
  CAN2510SequentialWrite(bytes, address, sizeof bytes);
}

static void write_extended(u8 address, u32 identifier) {
  u16 top = identifier >> 16;
  u8 bytes[4];
  bytes[0] = top >> 5;
  bytes[1] = (u8)top << 3 & 0xE0 | EXTENDED | (u8)top & 0x03;
  bytes[2] = identifier >> 8;
  bytes[3] = identifier;
  CAN2510SequentialWrite(bytes, address, sizeof bytes);
}

void CAN2510SetSingleMaskStd(u8 number, u16 mask) {
  write_standard(MASK(number), mask);
}

void CAN2510SetSingleMaskXtd(u8 number, u32 mask) {
  write_extended(MASK(number), mask);
}

void CAN2510SetSingleFilterStd(u8 number, u16 filter) {
  write_standard(FILTER(number), filter);
}

void CAN2510SetSingleFilterXtd(u8 number, u32 filter) {
  write_extended(FILTER(number), filter);
}

/* Buffer 0 has filters 0 and 1, and buffer 1 has 2 to 5. They change only in configuration mode. */
#define SET_FILTERS(write) \
  u8 mode = CAN2510ReadMode(), number = buffer * 2; \
  if (enter_mode(CAN2510_MODE_CONFIG) != 0) return FAILED; \
  write(MASK(buffer), mask); \
  for (; number < 2 + buffer * 4; number++) write(FILTER(number), *filters++); \
  return enter_mode(mode)

s8 CAN2510SetMsgFilterStd(u8 buffer, u16 mask, u16 *filters) {
  SET_FILTERS(write_standard);
}

s8 CAN2510SetMsgFilterXtd(u8 buffer, u32 mask, u32 *filters) {
  SET_FILTERS(write_extended);
}

static void write_data(u8 buffer, u8 count, u8 *data) {
  if (count > MAX_LENGTH) count = MAX_LENGTH;
  CAN2510ByteWrite(TRANSMIT_BUFFER(buffer) + LENGTH, count);
  CAN2510SequentialWrite(data, TRANSMIT_BUFFER(buffer) + DATA, count);
}

void CAN2510LoadBufferStd(u8 buffer, u16 identifier, u8 count, u8 *data) {
  write_standard(TRANSMIT_BUFFER(buffer) + IDENTIFIER, identifier);
  write_data(buffer, count, data);
}

void CAN2510LoadBufferXtd(u8 buffer, u32 identifier, u8 count, u8 *data) {
  write_extended(TRANSMIT_BUFFER(buffer) + IDENTIFIER, identifier);
  write_data(buffer, count, data);
}

void CAN2510LoadRTRStd(u8 buffer, u16 identifier, u8 count) {
  write_standard(TRANSMIT_BUFFER(buffer) + IDENTIFIER, identifier);
  CAN2510ByteWrite(TRANSMIT_BUFFER(buffer) + LENGTH, REMOTE | count);
}

void CAN2510LoadRTRXtd(u8 buffer, u32 identifier, u8 count) {
  write_extended(TRANSMIT_BUFFER(buffer) + IDENTIFIER, identifier);
  CAN2510ByteWrite(TRANSMIT_BUFFER(buffer) + LENGTH, REMOTE | count);
}

void CAN2510SetBufferPriority(u8 buffer, u8 priority) {
  CAN2510BitModify(TRANSMIT_BUFFER(buffer), 0x03, priority);
}

/* The names of single buffers are numbers, and those of several are masks. */
void CAN2510SendBuffer(u8 buffers) {
  send_command(SEND | (buffers <= CAN2510_TXB2 ? 1 << buffers : buffers));
}

s8 CAN2510WriteBuffer(u8 buffer) {
  if (buffer > CAN2510_TXB2) return FAILED;
  CAN2510BitModify(TRANSMIT_BUFFER(buffer), SEND_REQUESTED, SEND_REQUESTED);
  return 0;
}

static s8 free_buffer(void) {
  u8 status = CAN2510ReadStatus();
  if (!(status & 0x04)) return CAN2510_TXB0;
  if (!(status & 0x10)) return CAN2510_TXB1;
  return status & 0x40 ? FAILED : CAN2510_TXB2;
}

static s8 send_at_priority(u8 buffer, u8 priority) {
  CAN2510SetBufferPriority(buffer, priority);
  CAN2510WriteBuffer(buffer);
  return buffer;
}

s8 CAN2510WriteStd(u16 identifier, u8 priority, u8 count, u8 *data) {
  s8 buffer = free_buffer();
  if (buffer == FAILED) return FAILED;
  CAN2510LoadBufferStd(buffer, identifier, count, data);
  return send_at_priority(buffer, priority);
}

s8 CAN2510WriteXtd(u32 identifier, u8 priority, u8 count, u8 *data) {
  s8 buffer = free_buffer();
  if (buffer == FAILED) return FAILED;
  CAN2510LoadBufferXtd(buffer, identifier, count, data);
  return send_at_priority(buffer, priority);
}

/* Bit n of the result is set if buffer n was asked about and holds a message. */
u8 CAN2510DataReady(u8 buffer) {
  return CAN2510ReadStatus() & (buffer + 1);
}

u8 CAN2510DataRead(u8 buffer, u32 *identifier, u8 *count, u8 *data) {
  u8 bytes[LENGTH], kind, ready = CAN2510DataReady(buffer);
  u16 standard;
  if (ready == 0) return CAN2510_NO_DATA;
  buffer = !(ready & 1);
  CAN2510SequentialRead(bytes, RECEIVE_BUFFER(buffer) + IDENTIFIER, sizeof bytes);
  standard = WORD_OF(bytes[0], bytes[1]) >> 5;
  if (bytes[1] & EXTENDED) {
    *identifier = (u32)(standard << 2 | bytes[1] & 0x03) << 16 | WORD_OF(bytes[2], bytes[3]);
    kind = bytes[4] & REMOTE ? CAN2510_XTDRTR : CAN2510_XTDMSG;
  } else {
    *identifier = standard;
    kind = bytes[1] & STANDARD_REMOTE ? CAN2510_STDRTR : CAN2510_STDMSG;
  }
  *count = bytes[4] & 0x0F;
  if (*count > MAX_LENGTH) *count = MAX_LENGTH;
  if (kind == CAN2510_XTDMSG || kind == CAN2510_STDMSG) {
    CAN2510SequentialRead(data, RECEIVE_BUFFER(buffer) + DATA, *count);
  }
  CAN2510BitModify(CANINTF, buffer + 1, 0);
  return kind;
}

#endif
