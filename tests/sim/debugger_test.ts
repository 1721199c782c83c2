/** The debugger, the profile and the checks that speak of C lines, on a compiled program. */

import { Debugger, Profile } from "../../sim/mod.ts";
import { assert, assertEquals, assertMatch } from "../support/assert.ts";
import { buildProgram, simulatorOf } from "../support/program.ts";

const SOURCE = `#include <p18cxxx.h>
struct point { int x; unsigned mode:3; char name[6]; struct point *next; };
struct point origin = { -1, 5, "org", &origin };
volatile long ticks = 0;
volatile float ratio = 0.1;
int square(int n)
{
  int result = n * n;
  return result;
}
int factorial(int n)
{
  int below;
  if (n < 2)
    return 1;
  below = factorial(n - 1);
  return n * below;
}
#pragma interrupt tick
void tick(void)
{
  INTCONbits.TMR0IF = 0;
}
#pragma code vector = 8
void vector(void) { _asm goto tick _endasm }
#pragma code
int main(void)
{
  int i, total = 0;
  for (i = 1; i < 4; i++) {
    int twice = 2 * i;
    total += square(twice);
  }
  ticks += 0x1234;
  T0CON = 0xC8; INTCON = 0xA0;
  origin.x = factorial(4);
  if (ratio > 1)
    total = 0;
  return total;
}`;

const built = await buildProgram(SOURCE, "--opt=debug");

/** What the last command prints. */
async function after(commands, program = built) {
  let printed;
  const session = new Debugger(simulatorOf(program), {
    print: (line) => printed.push(line),
    breathe: () => Promise.resolve(false),
    sourceLine: (_, line) => SOURCE.split("\n")[line - 1]?.trim(),
    maxCycles: 1e5,
  });
  for (const command of commands.split("; ")) {
    printed = [];
    await session.execute(command);
  }
  return printed.join("\n");
}

Deno.test("break, step, next and finish move as in gdb", async () => {
  const cases = {
    "break square; run": "Breakpoint 1, square (n=2) at main.c:8\n8\tint result = n * n;",
    "b main.c:32 if i == 3; r; p twice": "$1 = 6",
    "until 36; set TMR0IF = 1; b tick; c; p TMR0IF": "$1 = 1",
    "b square; c 3; p n": "$1 = 6",
    "tb 32; c; step": "square (n=2) at main.c:8\n8\tint result = n * n;",
    "tb 32; c; next": "30\tfor (i = 1; i < 4; i++) {",
    "tb 32; c; next; ": "31\tint twice = 2 * i;",
    "tb square; c; finish": "Run till exit from square (n=2) at main.c:8\nmain () at main.c:32\n" +
      "32\ttotal += square(twice);",
    "until 16; next; p below": "$1 = 6",
    "b square; disable 1; until 34; p total": "$1 = 56",
  };
  for (const [commands, expected] of Object.entries(cases)) {
    assertEquals(await after(commands), expected, commands);
  }
  assertMatch(await after("run"), /^The program exited with status 56 after \d+ cycles\.$/);
  assertMatch(await after("until 37; set var ratio = 2.5; c"), /status 0/);
});

Deno.test("stepping passes over interrupts, and breakpoints in them still stop", async () => {
  assertMatch(await after("until 36; set TMR0IF = 1; step"), /^factorial \(n=4\)/);
  const trace = await after("until 36; b 22; set TMR0IF = 1; step; bt");
  assertMatch(
    trace,
    /^#0 {2}tick \(\) at main.c:22\n {4}<interrupt>\n#1 {2}main \(\) at main.c:36/,
  );
});

Deno.test("each frame of a recursion has its own variables, in every mode", async () => {
  for (const flags of ["", "--no-whole-program", "--extended"]) {
    const program = flags ? await buildProgram(SOURCE, `--opt=debug ${flags}`) : built;
    assertEquals((await after("until 15; bt", program)).split("\n").slice(0, 5), [
      "#0  factorial (n=1) at main.c:15",
      "#1  factorial (n=2) at main.c:16",
      "#2  factorial (n=3) at main.c:16",
      "#3  factorial (n=4) at main.c:16",
      "#4  main () at main.c:36",
    ], flags);
    assertEquals(await after("until 15; up 4; info locals", program), "i = 4\ntotal = 56", flags);
  }
});

Deno.test("whatis and ptype show types", async () => {
  assertEquals(await after("start; whatis &origin.name"), "type = char (*)[6]");
  assertMatch(
    await after("start; ptype origin"),
    /^type = struct \w+ \{ int x; .* mode : 3; .*\}$/,
  );
});

Deno.test("print shows C values and registers", async () => {
  const cases = {
    "p origin.next->name": '"org"',
    "p origin.name[1]": "114 'r'",
    "p/x origin.x": "0xFFFF",
    "p/t origin.mode": "101",
    "p ratio * 2": "0.2",
    "p (origin.x - 6) / 2 == -3 && !ticks": "1",
    "p &origin.name[2] - origin.name": "2",
    "p sizeof origin": "11",
    "p T0CON": "0xFF [ TMR0ON T08BIT T0CS T0SE PSA T0PS2 T0PS1 T0PS0 ]",
    "p INTCON2bits.INTEDG0": "1",
    "inject RC3 1; p PORTC.RC3": "1",
  };
  for (const [command, value] of Object.entries(cases)) {
    assertEquals(await after(`start; ${command}`), `$1 = ${value}`);
  }
  assertMatch(
    await after("start; p *origin.next"),
    /^\$1 = {x = -1, mode = 5, name = "org", next = 0x\w+}$/,
  );
});

Deno.test("a watchpoint shows whole values, and ends with its variable's function", async () => {
  assertMatch(
    await after("start; watch ticks; c"),
    /^Watchpoint 1: ticks\nOld value = 0\nNew value = 4660\n/,
  );
  assertMatch(await after("start; rwatch ratio; c"), /Value = 0.1\n.*main.c:37/);
  assertMatch(await after("until 9; watch result; finish"), /result\nIt is deleted/);
});

Deno.test("a mistaken command gets a message, whatever it is", async () => {
  const cases = {
    "braek": /unknown command.*'break'/,
    "di": /could be/,
    "b sqare": /did you mean 'square'/,
    "b other.c:3": /no code from 'other.c'/,
    "b 99": /no code at or after line 99/,
    "p twice": /no symbol or register is named 'twice'/,
    "p origin.mod": /did you mean 'mode'/,
    "p origin + 1": /a struct is not a number/,
    "p 1 / 0": /division by zero/,
    "p (1": /incomplete/,
    "p *0x5000": /outside the ram address space/,
    [`p ${"(".repeat(5000)}`]: /at most 500 tokens/,
    "watch 3": /not in memory/,
    "delete 7": /no breakpoint number 7/,
    "up 9": /no frame 9/,
    "x/99999 0": /at most/,
    "next -1": /expected a number/,
    "inject RB0": /expected 0, 1/,
    "c; c": /has ended/,
  };
  for (const [command, pattern] of Object.entries(cases)) {
    const printed = await after(`start; ${command}`);
    assertMatch(printed, /^Error: /, command);
    assertMatch(printed, pattern);
  }
});

Deno.test("the profile accounts for every cycle, and coverage for every line", () => {
  const simulator = simulatorOf(built);
  const profile = new Profile(simulator);
  simulator.run();
  const functions = Object.fromEntries(profile.functions().map((each) => [each.name, each]));
  assertEquals([functions.square.calls, functions.factorial.calls, functions.main.calls], [
    3,
    4,
    1,
  ]);
  const own = profile.functions().reduce((sum, { cycles }) => sum + cycles, 0);
  assertEquals(own + 2 * functions.tick.calls, simulator.cycles);
  assertEquals(functions.factorial.totalCycles >= functions.factorial.cycles, true);
  assert(functions.main.totalCycles >= functions.main.cycles + functions.square.totalCycles);
  const lcov = profile.lcov();
  for (const record of ["SF:main.c", "FNDA:3,square", "DA:8,3", "DA:15,1", "DA:38,0"]) {
    assert(lcov.includes(`\n${record}\n`), record);
  }
  assertEquals(lcov.match(/end_of_record/g).length, 1);
});

Deno.test("a software stack overflow names the line and the calls that led to it", async () => {
  const source = `char deep(char n) {
      volatile char room[40];
      room[n] = n;
      return n ? deep(n - 1) + room[n] : 0;
    }
    volatile char levels = LEVELS;
    int main(void) { return deep(levels); }`;
  for (const flags of ["", "-O-", "-ls", "--extended"]) {
    const [fits, overflows] = await Promise.all([4, 8].map(async (levels) => {
      const simulator = simulatorOf(await buildProgram(source, `-DLEVELS=${levels} ${flags}`));
      simulator.run({ maxCycles: 1e4 });
      return simulator;
    }));
    assertEquals(fits.warnings, [], flags);
    const peak = fits.stackPeaks.softwareStack;
    assert(peak >= 200 && peak < 240, `${flags}: ${peak}`);
    const [{ kind, backtrace }] = overflows.warnings;
    assertEquals(
      [kind, backtrace[0].function, backtrace[1].line],
      ["software-stack", "deep", 4],
      flags,
    );
  }
});

Deno.test("a variable that is used before it is set is named", async () => {
  const source = `struct { char set, unset; unsigned flag:1, other:1; } a, b;
    int main(void) {
      a.set = 1; a.flag = 1; b = a;
      if (b.set && b.flag)
        if (b.unset) return 1;
      return 0;
    }`;
  const simulator = simulatorOf(await buildProgram(source, "--opt=debug"), { checks: true });
  simulator.run();
  assertEquals(simulator.warnings.map(({ backtrace }) => backtrace[0].line), [5]);
  assertMatch(simulator.warnings[0].text, /^a branch depends on 'a'/);
});

Deno.test("an endless empty loop has its line, in a main that start-up runs straight into", async () => {
  const source = "void other(void) {}\nvoid main(void) {\n  *(char *)0xF8A = 1;\n  while (1);\n}";
  for (const flags of ["--opt=size", "--opt=debug"]) {
    const simulator = simulatorOf(await buildProgram(source, flags));
    simulator.run();
    const [{ function: name, line }] = simulator.backtrace();
    assertEquals([name, line], ["main", 4]);
  }
});
