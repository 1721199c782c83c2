/*
 * The functions that take two strings or blocks. A unit defines the memories of the `FIRST` and
 * `SECOND` arguments, the types `length_type`, `count_type` and `page_type` (a byte shorter), and
 * the names: `COPY(name)` for copies and comparisons, `SEARCH(name)` for searches, and `STRTOK`.
 * It defines `SAME_MEMORY` if the two can overlap.
 */
#include "core.h"

typedef FIRST char first;
typedef SECOND char second;

/* Counting in bytes makes the inner loop one instruction, and the outer one often folds away. */
#define TIMES(count, action)          \
  u8 low = count;                     \
  page_type pages = (count >> 8) + 1; \
  if (low != 0 || --pages != 0) {     \
    do {                              \
      do action;                      \
      while (--low != 0);             \
    } while (--pages != 0);           \
  }

first *COPY(memcpy)(first *to, const second *from, count_type count) {
  first *next = to;
  TIMES(count, *next++ = *from++)
  return to;
}

first *COPY(memmove)(first *to, const second *from, count_type count) {
#ifdef SAME_MEMORY
  if (to > from) {
    first *next = to + count;
    for (from += count; count != 0; count--) *--next = *--from;
    return to;
  }
#endif
  return COPY(memcpy)(to, from, count);
}

first *COPY(strcpy)(first *to, const second *from) {
  first *next = to;
  while ((*next++ = *from++) != '\0') {}
  return to;
}

first *COPY(strncpy)(first *to, const second *from, count_type count) {
  first *next = to;
  for (; count != 0; count--) {
    char c = *from;
    *next++ = c;
    if (c != '\0') from++;
  }
  return to;
}

static first *end_of(first *text) {
  while (*text != '\0') text++;
  return text;
}

first *COPY(strcat)(first *to, const second *from) {
  first *next = end_of(to);
  while ((*next++ = *from++) != '\0') {}
  return to;
}

first *COPY(strncat)(first *to, const second *from, count_type count) {
  first *next = end_of(to);
  char c;
  for (; count != 0 && (c = *from++) != '\0'; count--) *next++ = c;
  *next = '\0';
  return to;
}

/* As in C18, a comparison gives the difference of the first unequal bytes, wrapped to 8 bits. */
s8 COPY(memcmp)(const first *a, const second *b, count_type count) {
  for (; count != 0; count--) {
    char x = *a++, y = *b++;
    if (x != y) return x - y;
  }
  return 0;
}

s8 COPY(strcmp)(const first *a, const second *b) {
  for (;;) {
    char x = *a++, y = *b++;
    if (x != y) return x - y;
    if (x == '\0') return 0;
  }
}

s8 COPY(strncmp)(const first *a, const second *b, count_type count) {
  for (; count != 0; count--) {
    char x = *a++, y = *b++;
    if (x != y) return x - y;
    if (x == '\0') break;
  }
  return 0;
}

/* Passes the characters that are in `set`, or with `members` 0 those that are not. */
static first *skip(const first *text, const second *set, u8 members) {
  char c;
  for (; (c = *text) != '\0'; text++) {
    const second *member = set;
    while (*member != '\0' && *member != c) member++;
    if ((*member != '\0') != members) break;
  }
  return (first *)text;
}

length_type SEARCH(strspn)(const first *text, const second *set) {
  return skip(text, set, 1) - text;
}

length_type SEARCH(strcspn)(const first *text, const second *set) {
  return skip(text, set, 0) - text;
}

first *SEARCH(strpbrk)(const first *text, const second *set) {
  first *found = skip(text, set, 0);
  return *found != '\0' ? found : 0;
}

first *SEARCH(strstr)(const first *text, const second *wanted) {
  for (;; text++) {
    const first *a = text;
    const second *b = wanted;
    char c;
    do {
      if ((c = *b++) == '\0') return (first *)text;
    } while (c == *a++);
    if (*text == '\0') return 0;
  }
}

first *STRTOK(first *text, const second *separators) {
  static first *rest = 0;
  first *end;
  if (text == 0 && (text = rest) == 0) return 0;
  rest = 0;
  text = skip(text, separators, 1);
  if (*text == '\0') return 0;
  end = skip(text, separators, 0);
  if (*end != '\0') {
    *end = '\0';
    rest = end + 1;
  }
  return text;
}
