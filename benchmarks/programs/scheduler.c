/* Software timers in a sorted list, driven by Timer0's interrupt, that run callbacks from main. */
#include <p18cxxx.h>

typedef struct Timer {
  struct Timer *next;
  unsigned int due, period;
  void (*expire)(void);
} Timer;

static volatile unsigned int ticks = 0;
static Timer timers[3], *pending = 0;
static unsigned char blinks = 0, samples = 0;
static struct {
  unsigned lamp : 1;
  unsigned finished : 1;
} flags = { 0, 0 };

#pragma interrupt on_tick
void on_tick(void) {
  INTCONbits.TMR0IF = 0;
  ticks++;
}

#pragma code high_vector = 0x08
void enter_high(void) {
  _asm GOTO on_tick _endasm
}
#pragma code

static unsigned int now(void) {
  unsigned int copy;
  INTCONbits.GIE = 0;
  copy = ticks;
  INTCONbits.GIE = 1;
  return copy;
}

static void schedule(Timer *timer) {
  Timer **link = &pending;
  timer->due += timer->period;
  while (*link && (*link)->due <= timer->due) link = &(*link)->next;
  timer->next = *link;
  *link = timer;
}

static void start(Timer *timer, unsigned int period, void (*expire)(void)) {
  timer->due = 0;
  timer->period = period;
  timer->expire = expire;
  schedule(timer);
}

static void blink(void) {
  flags.lamp = !flags.lamp;
  LATBbits.LATB0 = flags.lamp;
  blinks++;
}

static void sample(void) {
  samples++;
}

static void finish(void) {
  flags.finished = 1;
}

int main(void) {
  TRISB = 0;
  start(&timers[0], 7, blink);
  start(&timers[1], 2, sample);
  start(&timers[2], 301, finish);
  /* The next tick comes as soon as the work is done, so that the cycles count no waiting. */
  T0CON = 0;
  INTCONbits.TMR0IE = 1;
  while (!flags.finished) {
    Timer *first = pending;
    if (first->due > now()) {
      INTCONbits.TMR0IF = 1;
      continue;
    }
    pending = first->next;
    first->expire();
    schedule(first);
  }
  return blinks != 42 || samples != 150 || ticks != 301;
}
