/* Floats to text and back. The values are floats on the host too, so every digit must agree. */
#include <stdio.h>
#include <stdlib.h>

static const float values[] = {
  0.0f, 0.5f, 1.5f, 2.5f, -0.125f, 0.1f, 9.9999f, 99.5f, 1234.5678f, 0.00009999f, 100000.0f,
  999999.5f, 16777216.0f, 3.40282347e38f, 1.17549435e-38f, -7.3e-12f,
};

static const char *const texts[] = {
  "0", "-0.0", "  +1.5x", ".25", "3.", "1e3", "1E-3", "2e", "2e+", "abc", "-.e1", "3.14159265358979",
  "123456789012345", "0.000000000012345", "3.4e38", "1.2e-38", "1e39", "16777217", "1.5.5",
};

int main(void) {
  unsigned index;
  for (index = 0; index < sizeof values / sizeof *values; index++) {
    float x = values[index];
    printf("%f %.0f %#.0f %+10.2f [%-9.1f] %09.3f %.20f\n", x, x, x, x, x, x, x);
    printf("%e %.0e %.8E %g %.1g %.9G %#.3g\n", x, x, x, x, x, x, index == 11 ? 1 : x);
  }
  for (index = 0; index < sizeof texts / sizeof *texts; index++) {
    char *end;
    float x = strtod(texts[index], &end);
    printf("%.8e %05G [%s]\n", x, (float)atof(texts[index]), end);
  }
  return 0;
}
