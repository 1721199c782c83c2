/* xlcd.h. The data lines are inputs, except while a byte is being written. */

#include <delays.h>
#include <xlcd.h>
#include <units.h>

#define DATA_LINES 0x0F

/* The levels of RS. */
#define COMMAND 0
#define CHARACTER 1

/* The controller's commands and its status bit. */
#define CLEAR_DISPLAY 0x01
#define USE_FOUR_BITS 0x20
#define USE_EIGHT_BITS 0x30
#define SET_GLYPH_ADDRESS 0x40
#define SET_TEXT_ADDRESS 0x80
#define BUSY 0x80

static void put_on_lines(u8 lines) {
  DATA_PORT &= (u8)~DATA_LINES;
  DATA_PORT |= lines;
}

static void raise_enable(void) {
  DelayFor18TCY();
  E_PIN = 1;
  DelayFor18TCY();
}

static u8 pulse_in(void) {
  u8 port;
  raise_enable();
  port = DATA_PORT;
  E_PIN = 0;
  return port;
}

static void write_byte(u8 kind, u8 byte) {
  TRIS_DATA_PORT &= (u8)~DATA_LINES;
  put_on_lines(byte >> 4);
  if (kind == CHARACTER) RS_PIN = 1;
  RW_PIN = 0;
  if (kind == COMMAND) RS_PIN = 0;
  raise_enable();
  E_PIN = 0;
  put_on_lines(byte & DATA_LINES);
  raise_enable();
  E_PIN = 0;
  TRIS_DATA_PORT |= DATA_LINES;
}

static u8 read_byte(u8 kind) {
  u8 byte;
  RW_PIN = 1;
  RS_PIN = kind;
  byte = pulse_in();
  byte = (byte & DATA_LINES) << 4 | pulse_in() & DATA_LINES;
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

static void command_when_ready(u8 command) {
  while (BusyXLCD()) {}
  WriteCmdXLCD(command);
}

/* The commands and waits are C18's, down to the cursor that it leaves moving left. */
void OpenXLCD(u8 type) {
  DATA_PORT &= (u8)~DATA_LINES;
  TRIS_DATA_PORT &= (u8)~DATA_LINES;
  TRIS_RW = OUTPUT;
  TRIS_RS = OUTPUT;
  TRIS_E = OUTPUT;
  RW_PIN = 0;
  RS_PIN = 0;
  E_PIN = 0;
  DelayPORXLCD();
  /* Until its width is set, the controller takes each pulse as a command and cannot be polled. */
  WriteCmdXLCD(USE_EIGHT_BITS);
  Delay10KTCYx(5);
  WriteCmdXLCD(USE_EIGHT_BITS);
  Delay10KTCYx(1);
  WriteCmdXLCD(USE_EIGHT_BITS | USE_FOUR_BITS >> 4);
  while (BusyXLCD()) {}
  command_when_ready(type);
  command_when_ready(DOFF & CURSOR_OFF & BLINK_OFF);
  command_when_ready(DON & CURSOR_ON & BLINK_ON);
  command_when_ready(CLEAR_DISPLAY);
  command_when_ready(SHIFT_CUR_LEFT);
  command_when_ready(SET_TEXT_ADDRESS);
}
