/* The part of C18's conversions from float to integer that both modes share. */

long __pic18_ftoi(float value);

/*
 * Gives the integer in the top bytes of the result. NaN and plus infinity become the largest signed
 * value, and minus infinity the smallest.
 */
unsigned long __c18_float_to_integer(unsigned long bits, unsigned char spare_bits) {
  union {
    unsigned long bits;
    float value;
  } number;

  if (bits == 0xFF800000UL) return 0x80000000UL;
  if ((bits & 0x7F800000UL) == 0x7F800000UL) return 0x7FFFFFFFUL;
  number.bits = bits;
  return (unsigned long)__pic18_ftoi(number.value) << spare_bits;
}
