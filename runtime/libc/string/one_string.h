/* The functions that take one string or block, for a unit that has included `two_strings.h`. */

length_type COPY(strlen)(const first *text) {
  length_type length = 0;
  for (; *text != '\0'; text++) length++;
  return length;
}

first *COPY(memset)(first *to, u8 value, count_type count) {
  first *next = to;
  TIMES(count, *next++ = value)
  return to;
}

first *COPY(memchr)(const first *block, char wanted, count_type count) {
  for (; count != 0; count--, block++) {
    if (*block == wanted) return (first *)block;
  }
  return 0;
}

first *COPY(strchr)(const first *text, char wanted) {
  char c;
  for (; (c = *text) != wanted; text++) {
    if (c == '\0') return 0;
  }
  return (first *)text;
}

/* Changes the case of the 26 letters from `a`. */
static first *change_case(first *text, char a) {
  first *next;
  char c;
  for (next = text; (c = *next) != '\0'; next++) {
    if ((u8)(c - a) < 26) *next = c ^ 0x20;
  }
  return text;
}

first *COPY(strupr)(first *text) {
  return change_case(text, 'a');
}

first *COPY(strlwr)(first *text) {
  return change_case(text, 'A');
}
