/* C18's calling convention to the byte, in both directions. convention.asm is the other side. */

#include <stdarg.h>

typedef struct {
  unsigned char first;
  unsigned second;
} Pair;

unsigned char seen[16], to_push[16], push_count, stack_change, frame_change;
unsigned long returned;
unsigned (*callback)(unsigned char, unsigned);

void take_mixed(char a, int b, short long c, long d, float e);
void take_list(unsigned char named, ...);
void take_pair(Pair pair, char after);
void take_pointers(char *data, near rom char *close, far rom char *distant);
unsigned char give1(void);
unsigned give2(void);
unsigned short long give3(void);
unsigned long give4(void);
float give_float(void);
Pair give_pair(void);
void call_mixed(void), call_list(void), call_pair(void), call_back(void);
void call_identity1(void), call_identity2(void), call_identity3(void), call_identity4(void);

unsigned long sum_mixed(unsigned char a, unsigned b, unsigned short long c, unsigned long d) {
  return d - c - b - a;
}

unsigned char identity1(unsigned char value) { return value; }
unsigned identity2(unsigned value) { return value; }
unsigned short long identity3(unsigned short long value) { return value; }
unsigned long identity4(unsigned long value) { return value; }
unsigned sum_pair(Pair pair) { return pair.second - pair.first; }
static unsigned difference(unsigned char a, unsigned b) { return b - a; }

unsigned long sum_list(unsigned char named, ...) {
  va_list list;
  unsigned long total = named;

  va_start(list, named);
  total += va_arg(list, unsigned);
  total += va_arg(list, unsigned short long);
  total += va_arg(list, unsigned long);
  va_end(list);
  return total;
}

#ifndef __EXTENDED18__
unsigned static_difference(static unsigned a, static unsigned char b) { return a - b; }
unsigned call_static(void);
void take_static(static unsigned a, static unsigned char b);
#endif

/* Whether the stack's top bytes were these, lowest address first. */
static char stack_was(const rom char *bytes, unsigned char count) {
  unsigned char index;

  for (index = 0; index < count; index++) {
    if (seen[16 - count + index] != (unsigned char)bytes[index]) return 0;
  }
  return 1;
}

static void will_push(const rom char *bytes, unsigned char count) {
  unsigned char index;

  for (index = 0; index < count; index++) to_push[index] = bytes[index];
  push_count = count;
}

static char came_back(unsigned long value, unsigned long mask) {
  return (returned & mask) == value && stack_change == 0 && frame_change == 0;
}

static int calls_out(void) {
  Pair pair;

  take_mixed(0x11, 0x2221, 0x333231, 0x44434241, 1.5);
  if (!stack_was("\0\0\xC0\x3F\x41\x42\x43\x44\x31\x32\x33\x21\x22\x11", 14)) return 1;
  take_list(0x11, (signed char)-2, (short long)0x333231, 0x44434241);
  if (!stack_was("\x41\x42\x43\x44\x31\x32\x33\xFE\xFF\x11", 10)) return 2;
  pair.first = 0x11;
  pair.second = 0x2221;
  take_pair(pair, 0x31);
  if (!stack_was("\x31\x11\x21\x22", 4)) return 3;
  take_pointers((char *)0x123, (near rom char *)0x4567, (far rom char *)0x189AB);
  if (!stack_was("\xAB\x89\x01\x67\x45\x23\x01", 7)) return 4;

  if (give1() != 0x81) return 5;
  if (give2() != 0x8281) return 6;
  if (give3() != 0x838281) return 7;
  if (give4() != 0x84838281) return 8;
  if (give_float() != 1.5) return 9;
  pair = give_pair();
  if (pair.first != 0x81 || pair.second != 0x8382) return 10;
  /* Each result must survive the calls that follow it. */
  if (give4() - give3() - give2() - give1() != 0x83FF7CFE) return 11;
  return 0;
}

static int calls_in(void) {
  will_push("\x41\x42\x43\x44\x31\x32\x33\x21\x22\x11", 10);
  call_mixed();
  if (!came_back(0x44434241 - 0x333231 - 0x2221 - 0x11, 0xFFFFFFFF)) return 21;
  call_list();
  if (!came_back(0x44434241 + 0x333231 + 0x2221 + 0x11, 0xFFFFFFFF)) return 22;
  will_push("\x81", 1);
  call_identity1();
  if (!came_back(0x81, 0xFF)) return 23;
  will_push("\x81\x82", 2);
  call_identity2();
  if (!came_back(0x8281, 0xFFFF)) return 24;
  will_push("\x81\x82\x83", 3);
  call_identity3();
  if (!came_back(0x838281, 0xFFFFFF)) return 25;
  call_pair();
  if (!came_back(0x8382 - 0x81, 0xFFFF)) return 26;
  callback = difference;
  call_back();
  if (!came_back(0x8281 - 0x83, 0xFFFF)) return 27;
  will_push("\x81\x82\x83\x84", 4);
  call_identity4();
  if (!came_back(0x84838281, 0xFFFFFFFF)) return 28;
  return 0;
}

int main(void) {
  unsigned (*volatile foreign)(void) = give2;
  int failed = calls_out();

  if (!failed) failed = calls_in();
  if (failed) return failed;
  if (foreign() != 0x8281) return 31;
  /* What assembly calls, C can still call. */
  if (sum_mixed(1, 2, 3, give4()) != 0x8483827B) return 32;
#ifndef __EXTENDED18__
  if (call_static() != 0x1223) return 33;
  take_static(0x2221, 0x31);
  if (seen[0] != 0x21 || seen[1] != 0x22 || seen[2] != 0x31) return 34;
#endif
  return 0;
}
