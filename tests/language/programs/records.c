/* Structures and unions, as objects and as values. */
#include "check.h"

struct pair { char a; int b; };
struct big { long a; char text[5]; struct pair pair; };
typedef union {
  unsigned word;
  struct { unsigned char low, high; };
  unsigned char bytes[2];
} word;
struct node { struct node *next; char value; };
enum colour { RED, GREEN = 5, BLUE };
enum wide { NEGATIVE = -1, LARGE = 200 };

const rom struct big stored = {70000, "rom", {1, 2}};
struct node last = {0, 2}, head = {&last, 1};
volatile char yes = 1;

static struct pair swapped(struct pair p) {
  struct pair result;
  result.a = p.b;
  result.b = p.a;
  return result;
}

static struct big advanced(char before, struct big b, char after) {
  b.a += before;
  b.pair.b += after;
  return b;
}

static int values(void) {
  struct pair p = {1, 2}, q;
  struct big a = stored, b, c;
  q = swapped(p);
  CHECK(q.a == 2 && q.b == 1 && swapped(q).b == 2 && (yes ? p : q).a == 1);
  c = b = advanced(1, a, 2);
  CHECK(a.a == 70000 && b.a == 70001 && c.pair.b == 4 && c.text[2] == 'm');
  CHECK(advanced(1, advanced(2, stored, 0), 0).a == 70003 && advanced(0, a, 0).text[yes] == 'o');
  a = yes ? stored : b;
  CHECK(a.pair.b == 2 && (!yes ? a : b).pair.b == 4 && (c = a).a == 70000);
  return 0;
}

int main(void) {
  word w;
  enum colour colour = BLUE;
  CHECK(sizeof(struct pair) == 3 && sizeof(struct big) == 12 && sizeof w == 2);
  CHECK((int)&((struct big *)0)->pair.b == 10);
  w.word = 0x1234;
  CHECK(w.low == 0x34 && w.high == 0x12 && w.bytes[yes] == 0x12);
  CHECK(head.next->value == 2 && !head.next->next);
  CHECK(colour == 6 && sizeof colour == 1 && sizeof(enum wide) == 2);
  return values();
}
