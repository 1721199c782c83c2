/* Every combination of flags, width and precision with each integer and text conversion. */
#include <stdio.h>

static const char *const flags[] = { "", "-", "+", " ", "0", "#", "-+", "#0", "+0", "-0" };
static const char *const fields[] = { "", "1", "7", ".", ".3", "8.5" };
static const long values[] = { 0, 9, 255, 32767, -1, -32768 };

int main(void) {
  char format[16], text[8];
  int flag, field, value, count;
  signed char small;
  for (flag = 0; flag < 10; flag++) {
    for (field = 0; field < 6; field++) {
      const char *letter;
      for (letter = "duxXo"; *letter; letter++) {
        sprintf(format, "[%%%s%s%c]", flags[flag], fields[field], *letter);
        for (value = 0; value < (*letter == 'd' ? 6 : 4); value++) printf(format, (int)values[value]);
      }
      putchar('\n');
    }
  }
  printf("%ld %ld %lu %lx %lo %+12li\n", 2147483647L, -2147483647L - 1, 4294967295UL, 0xDEADBEEFUL,
         0xFFFFFFFFUL, 100000L);
  printf("%hhd %hhu %hhx %hd %hu %zu\n", 0x180, 0x1FF, -1, -5, 65535U, sizeof(char));
  printf("[%*d][%*d][%.*d][%.*d][%*.*s]\n", 5, 1, -5, 2, 4, 3, -1, 0, 6, 2, "abc");
  printf("[%c][%3c][%-3c][%%][%s][%6s][%-6s][%.2s][%.9s][%.0s]\n", 'a', 'b', 'c', "", "de", "fg", "hij",
         "kl", "m");
  printf("four%n and%hhn\n", &count, &small);
  printf("%d %d %d\n", count, small, printf("%300d", 1));
  count = snprintf(text, sizeof text, "%s-%d", "abcde", 12345);
  printf("%d %s %d\n", count, text, snprintf(NULL, 0, "%d", -100));
  count = snprintf(text, 1, "x");
  fprintf(stdout, "%d [%s]\n", count, text);
  fputs("no newline", stdout);
  fputc('!', stdout);
  putc('?', stdout);
  puts("");
  return fflush(stdout);
}
