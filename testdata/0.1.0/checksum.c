unsigned int checksum(const rom char *text) {
  unsigned int sum = 0;
  while (*text) sum = sum + sum + *text++;
  return sum;
}
