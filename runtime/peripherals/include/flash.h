/* Reading, erasing and writing program memory. Writing does not erase first. */
#ifndef __FLASH_H
#define __FLASH_H

#include <pconfig.h>
#include <GenericTypeDefs.h>

#if defined(FLASH_V1_1)
#define FLASH_WRITE_BLOCK 8
#elif defined(FLASH_V1_3)
#define FLASH_WRITE_BLOCK 16
#elif defined(FLASH_V1_2)
#define FLASH_WRITE_BLOCK 32
#elif defined(FLASH_V1_4) || defined(FLASH_V1_5) || defined(FLASH_V2_1)
#define FLASH_WRITE_BLOCK 64
#elif defined(FLASH_V1_6)
#define FLASH_WRITE_BLOCK 128
#endif

#if defined(FLASH_V1_5) || defined(FLASH_V2_1)
#define FLASH_ERASE_BLOCK 1024
#elif defined(FLASH_V1_6)
#define FLASH_ERASE_BLOCK 128
#elif defined(FLASH_WRITE_BLOCK)
#define FLASH_ERASE_BLOCK 64
#endif

#define LoadFlashAddr(address) (TBLPTR = (unsigned short long)(address))
/* Reads the byte at TBLPTR, and advances it. */
#define TableRead(byte) { _asm TBLRDPOSTINC _endasm (byte) = TABLAT; }

void ReadFlash(auto unsigned long start, auto unsigned int count, auto unsigned char *buffer);
#ifdef FLASH_WRITE_BLOCK
/* Erases every block that holds an address from start up to, but not including, end. */
void EraseFlash(auto unsigned long start, auto unsigned long end);
/* Starts at the beginning of the block that holds start. */
void WriteBlockFlash(auto unsigned long start, auto unsigned char blocks,
    auto unsigned char *buffer);
void WriteBytesFlash(auto unsigned long start, auto unsigned int count, auto unsigned char *buffer);
#endif
#ifdef FLASH_V2_1
void WriteWordFlash(auto unsigned long address, auto unsigned int data);
#endif

#endif
