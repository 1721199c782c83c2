/* Draws digits and lines into a frame buffer, and shifts it out on two port pins. */
#include <p18cxxx.h>

#define WIDTH 48
#define PAGES 4
#define DATA LATBbits.LATB0
#define CLOCK LATBbits.LATB1

static rom const unsigned char font[10][3] = {
  { 0x1F, 0x11, 0x1F }, { 0x00, 0x1F, 0x00 }, { 0x1D, 0x15, 0x17 }, { 0x15, 0x15, 0x1F },
  { 0x07, 0x04, 0x1F }, { 0x17, 0x15, 0x1D }, { 0x1F, 0x15, 0x1D }, { 0x01, 0x01, 0x1F },
  { 0x1F, 0x15, 0x1F }, { 0x17, 0x15, 0x1F },
};

static unsigned char frame[PAGES][WIDTH];
static unsigned int lit;

static void clear(void) {
  unsigned char page, x;
  for (page = 0; page < PAGES; page++) {
    for (x = 0; x < WIDTH; x++) frame[page][x] = 0;
  }
}

static void plot(unsigned char x, unsigned char y) {
  frame[y >> 3][x] |= 1 << (y & 7);
}

static void line(signed char x, signed char y, signed char to_x, signed char to_y) {
  signed char step_x = x < to_x ? 1 : -1, step_y = y < to_y ? 1 : -1;
  int across = (to_x - x) * step_x, down = (to_y - y) * step_y, error = across - down;
  for (plot(x, y); x != to_x || y != to_y; plot(x, y)) {
    int doubled = 2 * error;
    if (doubled > -down) {
      error -= down;
      x += step_x;
    }
    if (doubled < across) {
      error += across;
      y += step_y;
    }
  }
}

static void number(unsigned char right, unsigned int value) {
  unsigned char column;
  do {
    right -= 4;
    for (column = 0; column < 3; column++) frame[0][right + column] = font[value % 10][column];
    value /= 10;
  } while (value);
}

static void shift_out(unsigned char byte) {
  unsigned char mask;
  for (mask = 0x80; mask; mask >>= 1) {
    DATA = (byte & mask) != 0;
    CLOCK = 1;
    if (DATA) lit++;
    CLOCK = 0;
  }
}

static unsigned int refresh(void) {
  unsigned char *byte;
  lit = 0;
  for (byte = frame[0]; byte < frame[0] + sizeof frame; byte++) shift_out(*byte);
  return lit;
}

int main(void) {
  TRISB = 0;
  clear();
  number(WIDTH, 1807);
  if (refresh() != 5 + 13 + 12 + 7) return 1;
  clear();
  line(0, 8, 47, 19);
  line(40, 31, 9, 22);
  line(2, 31, 5, 12);
  return refresh() != 48 + 32 + 20 ? 2 : 0;
}
