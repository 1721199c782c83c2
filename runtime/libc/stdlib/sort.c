/* Sorting and searching. Shell's sort needs no recursion, which suits the short return stack. */
#include <stdlib.h>

static void swap(char *a, char *b, size_t size) {
  for (; size != 0; size--) {
    char byte = *a;
    *a++ = *b;
    *b++ = byte;
  }
}

void qsort(void *items, size_t count, size_t size, __comparison *compare) {
  char *start = items, *end = start + count * size;
  size_t gap = count;
  while (gap > 1) {
    size_t step;
    char *next;
    /* Odd gaps that shrink by about 3/8 rarely share a factor. */
    gap = (gap >> 2) + (gap >> 3) | 1;
    step = gap * size;
    for (next = start + step; next < end; next += size) {
      char *item = next;
      for (; (size_t)(item - start) >= step && compare(item - step, item) > 0; item -= step) {
        swap(item - step, item, size);
      }
    }
  }
}

void *bsearch(const void *key, const void *items, size_t count, size_t size,
              __comparison *compare) {
  while (count != 0) {
    char *middle = (char *)items + (count >> 1) * size;
    int order = compare(key, middle);
    if (order == 0) return middle;
    if (order > 0) {
      items = middle + size;
      count--;
    }
    count >>= 1;
  }
  return 0;
}
