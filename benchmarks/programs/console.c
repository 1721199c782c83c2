/* A command console: splits lines, looks words up in a table in flash, and formats replies. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static char line[24], reply[32];
static int settings[4] = { 0, 0, 0, 0 };

static void set(char *rest) {
  unsigned char index = atoi(rest) & 3;
  settings[index] = atoi(strchr(rest, ' ') + 1);
  sprintf(reply, "%d=%d", (int)index, settings[index]);
}

static void dump(char *rest) {
  sprintf(reply, "%04X", settings[atoi(rest) & 3]);
}

static void total(char *rest) {
  long sum = 0;
  unsigned char i;
  for (i = 0; i < 4; i++) sum += settings[i];
  sprintf(reply, "%s %ld", rest, sum);
}

static rom const struct {
  char name[6];
  void (*run)(char *rest);
} commands[] = { { "set", set }, { "dump", dump }, { "total", total } };

static rom const struct {
  char line[16], reply[16];
} session[] = {
  { "set 1 30000", "1=30000" },
  { "set 2 -45", "2=-45" },
  { "set 3 12345", "3=12345" },
  { "dump 2", "FFD3" },
  { "total is", "is 42300" },
  { "reset now", "unknown" },
};

static void execute(void) {
  char *rest = strchr(line, ' ');
  unsigned char i;
  *rest++ = 0;
  for (i = 0; i < sizeof commands / sizeof commands[0]; i++) {
    if (strcmppgm2ram(line, commands[i].name) == 0) {
      commands[i].run(rest);
      return;
    }
  }
  strcpypgm2ram(reply, "unknown");
}

int main(void) {
  unsigned char i;
  for (i = 0; i < sizeof session / sizeof session[0]; i++) {
    strcpypgm2ram(line, session[i].line);
    execute();
    if (strcmppgm2ram(reply, session[i].reply) != 0) return i + 1;
  }
  return 0;
}
