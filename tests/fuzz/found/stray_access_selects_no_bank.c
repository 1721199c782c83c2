/* An access far outside its array, never made, says nothing of its neighbours' bank. */
#pragma udata access near_data
near signed char input;
#pragma udata
volatile long count = 1;

void step(void) {
  static int table[4] = {1, 2, 3, 4};
  unsigned n = input;
  unsigned char stray = 254;
  if (n >= 44 && n <= 76) ++table[stray];
  count++;
}

int main(void) {
  input = 1;
  step();
  return count != 2;
}
