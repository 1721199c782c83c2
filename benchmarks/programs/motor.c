/* Holds a modelled motor at a series of speeds with a fixed-point PID loop and a median filter. */

typedef struct {
  int proportional, integral, derivative;
  long sum;
  int last_error;
} Controller;

static rom const int targets[] = { 300, 900, 150, 600 };
static Controller controller = { 420, 60, 90, 0, 0 };
static int history[3] = { 0, 0, 0 };
static unsigned int noise = 1;

static long clamp(long value, long lowest, long highest) {
  if (value < lowest) return lowest;
  return value > highest ? highest : value;
}

static int median(int sample) {
  int a = history[0] = history[1], b = history[1] = history[2], c = history[2] = sample;
  if (a > b) {
    int held = a;
    a = b;
    b = held;
  }
  return c < a ? a : c > b ? b : c;
}

static int measure(int speed) {
  noise = noise & 1 ? (noise >> 1) ^ 0xB400 : noise >> 1;
  return speed + (int)(noise & 7) - 3;
}

static int step(Controller *pid, int error) {
  long drive;
  pid->sum = clamp(pid->sum + error, -6000, 6000);
  drive = (long)pid->proportional * error + pid->integral * pid->sum +
    (long)pid->derivative * (error - pid->last_error);
  pid->last_error = error;
  return clamp(drive / 256, 0, 1023);
}

int main(void) {
  unsigned char phase, tick;
  int speed = 0;
  for (phase = 0; phase < sizeof targets / sizeof targets[0]; phase++) {
    for (tick = 0; tick < 100; tick++) {
      int duty = step(&controller, targets[phase] - median(measure(speed)));
      speed += (duty - speed) / 6;
    }
    if (speed < targets[phase] - 10 || speed > targets[phase] + 10) return phase + 1;
  }
  return 0;
}
