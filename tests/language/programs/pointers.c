/* Pointers and arrays, in both memories. */
#include "check.h"

int grid[3][4] = {{1, 2, 3, 4}, {5, 6, 7, 8}, {9, 10, 11, 12}};
short long triples[4] = {10, 20, 30, 40};
unsigned char large[600];
const rom long powers[] = {1, 1000, 1000000};
const far rom char distant[] = "far";
const rom char *const rom names[] = {"zero", "one", &distant[1]};
typedef char *text;
char word[] = "ram";
rom text placed = word;
volatile signed char one = 1, back = -1;

static int in_ram(void) {
  int (*row)[4] = grid + one;
  short long *p = &triples[3];
  void *any = p;
  unsigned i;
  CHECK((*row)[2] == 7 && row[one][back] == 8 && one[grid][3] == 8 && sizeof *row == 8);
  CHECK(p[back] == 30 && *(p - one) == 30 && p - triples == 3 && triples - p == -3);
  CHECK(*--p == 30 && *p-- == 30 && *(p += 2) == 40 && p == any && p > triples && p != 0);
  for (i = 0; i < sizeof large; i++) large[i] = i / 3;
  CHECK(large[599] == 199 && large[255 + one] == 85 && &large[300] - large == 300);
  CHECK((unsigned)&grid[1][1] - (unsigned)grid == 10 && (char *)(any + 1) == (char *)p + 1);
  return 0;
}

static int in_rom(void) {
  const rom long *p = powers;
  const far rom char *wide = names[one];
  static const rom char local[] = {4, 5};
  CHECK(sizeof(near rom char *) == 2 && sizeof wide == 3 && sizeof(far char *) == 2);
#ifdef __LARGE__
  CHECK(sizeof p == 3 && sizeof(void (*)(void)) == 3);
#else
  CHECK(sizeof p == 2 && sizeof(void (*)(void)) == 2);
#endif
  CHECK(p[one] == 1000 && *(p += 2) == 1000000 && p - powers == 2 && p[back] == 1000);
  CHECK(wide[2] == 'e' && wide == names[1] && *names[2] == 'a' && distant[one + 1] == 'r');
  CHECK("a\tb" "\x41\101"[one + 2] == 'A' && sizeof "ab" "c" == 4 && local[one] == 5);
  CHECK(placed[one] == 'a');
  return 0;
}

int main(void) {
  RUN(in_ram) RUN(in_rom)
  return 0;
}
