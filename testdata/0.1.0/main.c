/* Returns 42 if calls, data and arithmetic all survive the link, and else the failed check. */

struct reading {
  unsigned char channel : 3;
  unsigned char valid : 1;
  int value;
  struct reading *next;
};

extern unsigned int checksum(const rom char *text);
extern unsigned char swap_nibbles(unsigned char byte);

struct reading last = { 2, 1, -300, 0 };
struct reading first = { 5, 1, 1000, &last };
volatile long scale = 70000;

static int sum(struct reading *list) {
  int total = 0;
  for (; list; list = list->next) total += list->value;
  return total;
}

int main(void) {
  if (sum(&first) != 700 || last.channel != 2) return 1;
  if (checksum("PIC18") != 2286) return 2;
  if (swap_nibbles(0x3C) != 0xC3) return 3;
  if (scale / first.value != 70) return 4;
  return 42;
}
