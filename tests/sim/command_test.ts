/** `pic18 run` as a process: its streams, exit status, files and complaints. */

import { writeObject } from "../../target/coff/mod.ts";
import { formatHex } from "../../target/hex.ts";
import { assert, assertEquals, assertMatch } from "../support/assert.ts";
import { PIC18 } from "../support/command.ts";
import { inTemporaryFolder } from "../support/judges.ts";
import { buildProgram } from "../support/program.ts";
import { assembled } from "./support.ts";

/** With no `input`, standard input stays open and silent. */
function run(files, args, input) {
  return inTemporaryFolder(async (cwd) => {
    for (const [name, contents] of Object.entries(files)) {
      await Deno.writeFile(`${cwd}/${name}`, await new Response(contents).bytes());
    }
    const child = new Deno.Command(Deno.execPath(), {
      args: [
        ...PIC18,
        "run",
        ...args.split(" "),
      ],
      cwd,
      stdin: "piped",
      stdout: "piped",
      stderr: "piped",
    }).spawn();
    const writer = child.stdin.getWriter();
    if (input !== undefined) {
      await writer.write(new TextEncoder().encode(input)).then(() => writer.close());
    }
    const { code, stdout, stderr } = await child.output();
    if (input === undefined) await writer.close();
    const text = (bytes) => new TextDecoder().decode(bytes);
    const written = Object.fromEntries(
      [...Deno.readDirSync(cwd)]
        .filter(({ name }) => !files[name]).map((
          { name },
        ) => [name, Deno.readTextFileSync(`${cwd}/${name}`)]),
    );
    return { code, stdout: text(stdout), stderr: text(stderr), written };
  });
}

async function hexOf(text) {
  return formatHex((await assembled(text)).image);
}

Deno.test("sources are built and run, with the UART on standard output and main's status", async () => {
  const source =
    '#include <stdio.h>\nint main(void) {\n  printf("hello %d\\n", N);\n  return 3;\n}';
  const args =
    "-p 18f4550 -DN=7 a.c --stats --clock 48MHz --coverage a.info --profile=p.txt --vcd a.vcd";
  const { code, stdout, stderr, written } = await run({ "a.c": source }, args);
  assertEquals([code, stdout], [3, "hello 7\n"]);
  assertMatch(
    stderr,
    /^ended: .*status 3\ncycles: \d+\nsimulated time: [\d.]+ us\nreturn stack peak/,
  );
  assertEquals(Object.keys(written).sort(), ["a.info", "a.vcd", "p.txt"]);
  assertMatch(written["a.info"], /SF:a.c\n[^]*DA:3,1/);
});

const ECHO = `load TXSTA, 0x20 | load RCSTA, 0x90
next btfss PIR1, RCIF | bra next | incf RCREG, w
wait btfss PIR1, TXIF | bra wait | movwf TXREG | bra next`;

Deno.test("standard input reaches the UART, and the run ends when it is used up", async () => {
  const { code, stdout, stderr } = await run(
    { "a.hex": await hexOf(ECHO) },
    "a.hex -p 18f4620",
    "HAL".repeat(9000),
  );
  assertEquals([code, stderr], [0, ""]);
  assert(stdout === "IBM".repeat(9000));
});

Deno.test("a program that never looks at its receiver does not wait for input", async () => {
  const files = { "a.hex": await hexOf("load RCSTA, 0x90 | clrwdt | bra $ - 2") };
  const { code, stderr } = await run(files, "a.hex -p 18f4620 --json");
  assertEquals([code, JSON.parse(stderr).reason], [0, "idle"]);
});

Deno.test("the cycle limit and warnings fail the run only under --strict", async () => {
  const files = {
    "busy.hex": await hexOf("incf 0, f | btg LATB, 0 | bra 0"),
    "wild.hex": await hexOf("nop"),
  };
  const results = await Promise.all(["busy.hex", "busy.hex --strict", "wild.hex --strict"]
    .map((args) => run(files, `${args} -p 18f4620 --max-cycles 1e4`)));
  assertEquals(results.map(({ code }) => code), [0, 124, 1]);
  assertMatch(results[0].stderr, /^ended: the cycle limit/);
  assertMatch(
    results[2].stderr,
    /^Warning: running into erased flash at 0x0002\n +cycle 1, in 0x0002/,
  );
});

Deno.test("a .hex takes its part and symbols from the .cof of the same build", async () => {
  const source = "int count = 5;\nint main(void) {\n  count++;\n  return count;\n}";
  const { program, image } = await buildProgram(source, "--opt=debug");
  const files = { "a.hex": formatHex(image), "a.cof": writeObject(program), "main.c": source };
  const { code, stdout } = await run(files, "a.hex --debug", "b 4\nrun\np count\nc\n");
  assertMatch(stdout, /Breakpoint 1, main \(\) at main.c:4\n4\t {2}return count;\n\$1 = 6\n/);
  assertEquals(code, 6);
  const stale = await run({ ...files, "a.hex": await hexOf("exit") }, "a.hex");
  assertMatch(stale.stderr, /cannot tell which part/);
});

Deno.test("a malformed file gets a message with its line or offset", async () => {
  const hex = await hexOf("nop | exit");
  const cof = writeObject((await assembled("nop | exit")).program);
  const files = {
    "good.hex": hex,
    "bad.hex": hex.replace("17FE", "17FF"),
    "cut.cof": cof.slice(0, 50),
    "in.txt": "0 RB0 1\n5ms RB0 maybe\n",
  };
  const cases = {
    "bad.hex": /^bad.hex:2:Error.*checksum/,
    "cut.cof": /^cut.cof:Error.*offset/,
    "good.hex --stimulus in.txt": /^in.txt:2:Error: expected 0, 1, z or pulses, not 'maybe'/,
  };
  for (const [args, pattern] of Object.entries(cases)) {
    const { code, stdout, stderr, written } = await run(files, `${args} -p 18f4620 --vcd a.vcd`);
    assertMatch(stderr, pattern);
    assertEquals([code, stdout, written], [1, "", {}]);
  }
});

Deno.test("a report is never written over an input", async () => {
  const files = { "a.hex": ":02000000FFD728\n:00000001FF\n", "in.txt": "0 RB0 1\n" };
  for (const report of ["--trace=a.hex", "--vcd in.txt"]) {
    const { code, stderr } = await run(files, `-p 18f4620 a.hex --stimulus in.txt ${report}`, "");
    assertEquals(code, 1);
    assertMatch(stderr, /will not be overwritten/);
  }
});
