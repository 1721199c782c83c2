/* A case that the operand cannot reach goes before the variables that it writes are promoted. */
volatile unsigned input = 2;

int main(void) {
  unsigned n = input;
  switch ((unsigned long)n) {
  case 0:
    break;
  case 100000L:
    n++;
  case 2:
    n += 2;
  }
  return n != 4;
}
