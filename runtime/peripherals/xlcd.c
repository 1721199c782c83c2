/* xlcd.h. The data lines are inputs, except while a byte is being written. */

#include <xlcd.h>
#include <units.h>

#if defined(BIT8)
#define DATA_LINES 0xFF
#elif defined(UPPER)
#define DATA_LINES 0xF0
#define TO_LINES(nibble) ((nibble) << 4)
#define FROM_LINES(port) ((port) >> 4)
#else
#define DATA_LINES 0x0F
#define TO_LINES(nibble) ((nibble) & 0x0F)
#define FROM_LINES(port) ((port) & 0x0F)
#endif

/* The levels of RS. */
#define COMMAND 0
#define CHARACTER 1

/* The controller's commands and its status bit. */
#define CLEAR_DISPLAY 0x01
#define ADVANCE_RIGHT 0x06
#define USE_FOUR_BITS 0x20
#define USE_EIGHT_BITS 0x30
#define SET_GLYPH_ADDRESS 0x40
#define SET_TEXT_ADDRESS 0x80
#define BUSY 0x80

/* Drives the data lines through one pulse of E. */
static void pulse_out(u8 lines) {
  TRIS_DATA_PORT &= (u8)~DATA_LINES;
  DATA_PORT = DATA_PORT & (u8)~DATA_LINES | lines;
  DelayFor18TCY();
  E_PIN = 1;
  DelayFor18TCY();
  E_PIN = 0;
}

static u8 pulse_in(void) {
  u8 port;
  DelayFor18TCY();
  E_PIN = 1;
  DelayFor18TCY();
  port = DATA_PORT;
  E_PIN = 0;
  return port;
}

static void write_byte(u8 kind, u8 byte) {
  RW_PIN = 0;
  RS_PIN = kind;
#ifdef BIT8
  pulse_out(byte);
#else
  pulse_out(TO_LINES(byte >> 4));
  pulse_out(TO_LINES(byte));
#endif
  TRIS_DATA_PORT |= DATA_LINES;
}

static u8 read_byte(u8 kind) {
  u8 byte;
  RW_PIN = 1;
  RS_PIN = kind;
  byte = pulse_in();
#ifndef BIT8
  byte = FROM_LINES(byte) << 4 | FROM_LINES(pulse_in());
#endif
  RW_PIN = 0;
  return byte;
}

u8 BusyXLCD(void) {
  return (read_byte(COMMAND) & BUSY) != 0;
}

u8 ReadAddrXLCD(void) {
  return read_byte(COMMAND) & (u8)~BUSY;
}

char ReadDataXLCD(void) {
  return read_byte(CHARACTER);
}

void WriteCmdXLCD(u8 command) {
  write_byte(COMMAND, command);
}

void WriteDataXLCD(char data) {
  write_byte(CHARACTER, data);
}

void SetCGRamAddr(u8 address) {
  write_byte(COMMAND, SET_GLYPH_ADDRESS | address);
}

void SetDDRamAddr(u8 address) {
  write_byte(COMMAND, SET_TEXT_ADDRESS | address);
}

void putsXLCD(char *string) {
  while (*string != 0) {
    while (BusyXLCD()) {}
    WriteDataXLCD(*string++);
  }
}

void putrsXLCD(const far rom char *string) {
  while (*string != 0) {
    while (BusyXLCD()) {}
    WriteDataXLCD(*string++);
  }
}

/* Until its width is set, the controller takes a command in one pulse and cannot be polled. */
static void set_width(u8 command) {
#ifdef BIT8
  pulse_out(command);
#else
  pulse_out(TO_LINES(command >> 4));
#endif
  DelayXLCD();
}

static void command_when_ready(u8 command) {
  while (BusyXLCD()) {}
  WriteCmdXLCD(command);
}

void OpenXLCD(u8 type) {
  u8 attempt;
  RW_PIN = 0;
  RS_PIN = 0;
  E_PIN = 0;
  TRIS_RW = OUTPUT;
  TRIS_RS = OUTPUT;
  TRIS_E = OUTPUT;
  DelayPORXLCD();
  /* Three of these reach a known state from any other. */
  for (attempt = 3; attempt != 0; attempt--) set_width(USE_EIGHT_BITS);
#ifndef BIT8
  set_width(USE_FOUR_BITS);
#endif
  TRIS_DATA_PORT |= DATA_LINES;
  command_when_ready(type);
  command_when_ready(DON & CURSOR_ON & BLINK_ON);
  command_when_ready(CLEAR_DISPLAY);
  command_when_ready(ADVANCE_RIGHT);
  while (BusyXLCD()) {}
}
