/* flash.h. Table writes fill a block's holding registers, and a write cycle commits them. */

#include <flash.h>
#include <unlock.h>

#define FLASH_BYTE(address) (*(volatile far rom u8 *)(address))

void ReadFlash(u32 start, u16 count, u8 *buffer) {
  u24 address = start;
  for (; count != 0; count--) *buffer++ = FLASH_BYTE(address++);
}

#ifdef FLASH_WRITE_BLOCK

/* EECON1's bits. The J parts, which can write nothing but flash, ignore the first. */
#define PROGRAM_MEMORY 0x80
#define ONE_WORD 0x20
#define ERASE 0x10
#define WRITES_ENABLED 0x04

#define START_OF_BLOCK(address, size) ((u24)(address) & ~((u24)(size) - 1))

/* The processor stalls until the cycle is over. */
static void run_cycle(u24 address, u8 kind) {
  EECON1 = PROGRAM_MEMORY | WRITES_ENABLED | kind;
  TBLPTR = address;
  UNLOCKED(EECON1bits.WR, 1, Nop());
  EECON1 = PROGRAM_MEMORY;
  TBLPTRU = 0;
}

void EraseFlash(u32 start, u32 end) {
  u24 address;
  if (start >= end) return;
  for (address = START_OF_BLOCK(start, FLASH_ERASE_BLOCK); address < (u24)end;) {
    run_cycle(address, ERASE);
    address += FLASH_ERASE_BLOCK;
  }
}

/* The rest of each block is written as 0xFF, which changes nothing. */
void WriteBytesFlash(u32 start, u16 count, u8 *buffer) {
  u24 address = START_OF_BLOCK(start, FLASH_WRITE_BLOCK);
  u8 padding = (u8)start & (FLASH_WRITE_BLOCK - 1);
  while (count != 0) {
    u8 room = FLASH_WRITE_BLOCK;
    do {
      u8 byte = 0xFF;
      if (padding != 0) padding--;
      else if (count != 0) count--, byte = *buffer++;
      FLASH_BYTE(address++) = byte;
    } while (--room != 0);
    run_cycle(address - 1, 0);
  }
}

void WriteBlockFlash(u32 start, u8 blocks, u8 *buffer) {
  u16 count = (u16)blocks * FLASH_WRITE_BLOCK;
  WriteBytesFlash(START_OF_BLOCK(start, FLASH_WRITE_BLOCK), count, buffer);
}

#ifdef FLASH_V2_1
void WriteWordFlash(u32 address, u16 data) {
  u24 word = START_OF_BLOCK(address, 2);
  FLASH_BYTE(word) = data;
  FLASH_BYTE(word + 1) = HIGH_BYTE(data);
  run_cycle(word + 1, ONE_WORD);
}
#endif

#endif
