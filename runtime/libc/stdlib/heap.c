/* The heap: a quarter of the part's RAM, unless the program defines both of these itself. */

#define HEAP_SIZE (__PIC18_RAM_SIZE__ / 4)

unsigned char __heap[HEAP_SIZE];
const unsigned int __heap_size = HEAP_SIZE;
