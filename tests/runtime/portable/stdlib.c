/* Integers from text, sorting and searching, and jumps out of functions. */
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>

static const char *const texts[] = {
  "", "0", "-0", " \t12ab", "+7", "-32768", "0x1F", "0X", "0xg", "017", "089", "- 1", "z", "101",
};

static int by_value(const void *a, const void *b) {
  return *(const int *)a - *(const int *)b;
}

static void sort(int count) {
  static int items[40];
  int index, wanted;
  for (index = 0; index < count; index++) items[index] = (index * 37 + count) % 41;
  qsort(items, count, sizeof *items, by_value);
  for (index = 0; index < count; index++) printf("%d ", items[index]);
  for (wanted = -1; wanted < 42; wanted++) {
    int *found = bsearch(&wanted, items, count, sizeof *items, by_value);
    printf("%d,", found ? (int)(found - items) : -1);
  }
  putchar('\n');
}

static jmp_buf escape;

static int descend(int depth, int value) {
  if (depth == 0) longjmp(escape, value);
  return descend(depth - 1, value) + 1;
}

static void jump(void) {
  volatile int turns = 0;
  int kept = 1234;
  switch (setjmp(escape)) {
    case 0:
      turns++;
      descend(3, 0);
    case 1:
      if (turns++ < 50) descend(5, 1);
      descend(0, 256);
    case 256:
      printf("%d %d\n", turns, kept);
  }
}

int main(void) {
  static const int bases[] = { 0, 2, 8, 10, 16, 36 };
  int index, base;
  for (index = 0; index < 14; index++) {
    printf("%d %ld", atoi(texts[index]), atol(texts[index]));
    for (base = 0; base < 6; base++) {
      char *end;
      long value = strtol(texts[index], &end, bases[base]);
      printf(" %ld[%s]", value, end);
    }
    putchar('\n');
  }
  printf("%lu %d %ld\n", strtoul("4294967295", NULL, 10), abs(-5), labs(-100000L));
  printf("%d %d %ld %ld\n", div(7, -2).quot, div(7, -2).rem, ldiv(-70001L, 2).quot, ldiv(-70001L, 2).rem);
  for (index = 0; index <= 40; index += index < 5 ? 1 : 7) sort(index);
  jump();
  exit(EXIT_SUCCESS);
}
