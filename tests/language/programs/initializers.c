/* Initialisers of static and automatic objects, with C99's designators and compound literals. */
#include "check.h"

struct point { int x, y; };
struct shape { char name[4]; struct point corners[2]; union { char tag; long id; }; };
struct tail { char count; int items[]; };

int elided[][2] = {1, 2, {3}, 4};
char exact[3] = "abc", padded[6] = {"ab"};
struct shape square = {"sq", 1, 2, {3, 4}, 5};
struct shape picked = {.corners[1].y = 9, .id = 70000, .name = {[1] = 'b', 'c'}};
int sparse[] = {[4] = 1, 2, [1] = 3, [4] = 5};
int *inside = &elided[1][1] - 1, braced = {7};
unsigned address = (unsigned)&braced + 1;
struct point *literal = &(struct point){.y = 6};
const rom struct tail tail = {2, {10, 20}};
volatile int three = 3;

static int dirty_the_stack(void) {
  volatile unsigned char junk[60], i;
  for (i = 0; i < sizeof junk; i++) junk[i] = 0xEE;
  return 0;
}

static int area(const struct point *p) { return p->x * p->y; }

static int automatic(void) {
  int few[10] = {three, 2};
  char text[] = "long enough to be copied", empty[12] = "";
  struct point p = {three, three + 1};
  struct shape s = {.corners = {p, {.y = three}}, .tag = 1};
  int *pointers[] = {&braced, few, sparse + 1, 0, inside, &braced};
  int turn;
  CHECK(few[0] == 3 && few[1] == 2 && few[2] == 0 && few[9] == 0);
  CHECK(sizeof text == 25 && text[23] == 'd' && !text[24] && !empty[11]);
  CHECK(!s.name[0] && s.corners[0].y == 4 && s.corners[1].x == 0 && s.corners[1].y == 3);
  CHECK(*pointers[0] == 7 && *pointers[1] == 3 && *pointers[2] == 3 && !pointers[3]);
  for (turn = 0; turn < 2; turn++) {
    char again[3] = {1};
    CHECK(again[0]++ == 1 && again[2]++ == 0);
  }
  CHECK(area(&(struct point){three, 5}) == 15 && ((int[]){4, 5, 6, 7})[three] == 7);
  return 0;
}

int main(void) {
  CHECK(sizeof elided == 12 && elided[1][0] == 3 && elided[1][1] == 0 && elided[2][0] == 4);
  CHECK(exact[2] == 'c' && padded[1] == 'b' && padded[5] == 0);
  CHECK(square.corners[0].y == 2 && square.corners[1].x == 3 && square.id == 5);
  CHECK(picked.corners[1].y == 9 && picked.id == 70000 && picked.name[2] == 'c' && !picked.name[0]);
  CHECK(sizeof sparse == 12 && sparse[1] == 3 && sparse[4] == 5 && sparse[5] == 2);
  CHECK(*inside == 3 && address - 1 == (unsigned)&braced && literal->y == 6);
  CHECK(sizeof tail == 1 && tail.items[three - 2] == 20);
  RUN(dirty_the_stack) RUN(automatic)
  return 0;
}
