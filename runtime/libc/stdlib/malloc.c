/*
 * A first-fit allocator. The heap is a row of blocks, each after a word that holds its size and
 * whether it is taken. Free neighbours are joined when `malloc` next walks past them.
 */
#include "core.h"

#define TAKEN 0x8000
#define HEADER(block) (*(u16 *)(block))

extern u8 __heap[];
extern const u16 __heap_size;

static u8 started = 0;

static void *allocate(u16 size) {
  u8 *block, *next, *end = __heap + __heap_size;
  if (!started) HEADER(__heap) = __heap_size - 2;
  started = 1;

  for (block = __heap; block != end; block = next) {
    u16 room = HEADER(block);
    next = block + 2 + (room & ~TAKEN);
    if (room & TAKEN) continue;
    while (next != end && !(HEADER(next) & TAKEN)) next += 2 + HEADER(next);
    room = next - block - 2;
    if (room < size) continue;
    if (room - size >= 2) {
      HEADER(block + 2 + size) = room - size - 2;
      room = size;
    }
    HEADER(block) = room | TAKEN;
    return block + 2;
  }
  return 0;
}

static void release(void *block) {
  if (block) ((u8 *)block)[-1] &= 0x7F;
}

void *malloc(u16 size) {
  return allocate(size);
}

void free(void *block) {
  release(block);
}

void *calloc(u16 count, u16 size) {
  u32 total = (u32)count * size;
  u8 *block = total >> 16 ? 0 : allocate(total);
  if (block) {
    for (size = total; size != 0;) block[--size] = 0;
  }
  return block;
}

void *realloc(void *block, u16 size) {
  u16 held = block ? HEADER((u8 *)block - 2) & ~TAKEN : 0;
  u8 *moved;
  if (block && size <= held) return block;
  if ((moved = allocate(size)) == 0) return 0;
  while (held-- != 0) moved[held] = ((u8 *)block)[held];
  release(block);
  return moved;
}
