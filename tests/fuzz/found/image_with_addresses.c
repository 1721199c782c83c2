/* A local's initial image holds zeros where addresses will go, and no string may share those. */
struct entry {
  char padding[12];
  const rom char *text;
};
#pragma romdata texts = 0x1234
const rom char text[] = "text";
#pragma romdata
const rom char *volatile empty = "";
volatile char length;

int main(void) {
  volatile struct entry entry = {{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12}, text};
  length = *entry.text;
  return *empty;
}
