/**
 * The `csmith.h` of one program, for a 16-bit `int`. Signed overflow wraps under both compilers, so
 * only division and shifts need guards, and the other operators stay in sight of the optimiser.
 */

const COMMON = `#include <stdint.h>
#define printf(...) ((void)0)
#define crc32_gentab() ((void)0)
#define transparent_crc(value, name, flag) mix(value)
static uint32_t crc32_context;
static void mix(uint32_t value) { crc32_context = (crc32_context << 5) + (crc32_context >> 3) + value; }

#ifdef __AVR__
#include <avr/interrupt.h>
#include <avr/sleep.h>
static void send(char letter) { loop_until_bit_is_set(UCSR0A, UDRE0); UDR0 = letter; }
static void finish(void) { send('\\n'); cli(); sleep_enable(); sleep_cpu(); }
/* Ends a program that is still running after four million cycles. */
ISR(TIMER1_OVF_vect) { finish(); }
static void platform_main_begin(void) { UCSR0B = _BV(TXEN0); TCCR1B = 3; TIMSK = _BV(TOIE1); sei(); }
static void platform_main_end(uint32_t sum, int flag) {
  int8_t shift;
  cli();
  send('=');
  for (shift = 28; shift >= 0; shift -= 4) send("0123456789ABCDEF"[sum >> shift & 15]);
  finish();
}
#else
volatile uint32_t checksum;
#define platform_main_begin() ((void)0)
#define platform_main_end(sum, flag) (checksum = (sum))
#endif
`;

const OPERATORS: Readonly<Record<string, string>> = {
  add: "+",
  sub: "-",
  mul: "*",
  div: "/",
  mod: "%",
  lshift: "<<",
  rshift: ">>",
};

export function headerFor(program: string): string {
  const names = new Set(program.match(/\bsafe_\w+/g));
  return `${COMMON}\n${[...names].map(safeOperation).join("\n")}\n`;
}

function safeOperation(name: string): string {
  const [, operation, type, bits] = /^safe_(\w+)_func_(u?int(\d+)_t)/.exec(name)!;
  const operator = OPERATORS[operation];
  if (operation === "unary_minus") return `#define ${name}(a) ((${type})-(${type})(a))`;
  if (operation === "div" || operation === "mod") {
    const isUnsafe = type[0] === "u" ? "b == 0" : "b == 0 || b == -1";
    return `static ${type} ${name}(${type} a, ${type} b) { return ${isUnsafe} ? a : a ${operator} b; }`;
  }
  const right = operation.endsWith("shift") ? `((b) & ${Number(bits) - 1})` : `(${type})(b)`;
  return `#define ${name}(a, b) ((${type})((${type})(a) ${operator} ${right}))`;
}
