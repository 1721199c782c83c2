/* Turns a thermistor's readings into degrees in floating point, and keeps their statistics. */
#include <math.h>

#define BETA 3950.0
#define ROOM 298.15
#define FREEZING 273.15

static struct {
  unsigned char count;
  float mean, squares, lowest, highest;
} statistics = { 0, 0, 0, 1000, -1000 };

static float celsius(unsigned int reading) {
  float ratio = (float)reading / (1024 - reading);
  return 1 / (1 / ROOM + log(ratio) / BETA) - FREEZING;
}

static void record(float value) {
  float step = value - statistics.mean;
  statistics.mean += step / ++statistics.count;
  statistics.squares += step * (value - statistics.mean);
  if (value < statistics.lowest) statistics.lowest = value;
  if (value > statistics.highest) statistics.highest = value;
}

static int tenths(float value) {
  return value * 10 + 0.5;
}

int main(void) {
  unsigned int reading;
  for (reading = 256; reading <= 768; reading += 32) record(celsius(reading));
  if (tenths(statistics.lowest) != 22 || tenths(statistics.highest) != 520) return 1;
  if (tenths(statistics.mean) != 257) return 2;
  return tenths(sqrt(statistics.squares / statistics.count)) != 148 ? 3 : 0;
}
