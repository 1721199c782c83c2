/** The outside programs: csmith, and avr-gcc with simavr, which stand for ISO C with a 16-bit `int`. */

import { headerFor } from "./header.ts";

export const JUDGES = ["csmith", "avr-gcc", "simavr"];

const SHAPE = "--no-longlong --no-math64 --no-argc --no-packed-struct --concise --max-funcs 4 " +
  "--max-array-dim 2 --max-array-len-per-dim 4 --max-block-depth 3 --max-expr-complexity 6 " +
  "--max-struct-fields 5";

/** Runs commands in a folder that holds `files`. Gives what the last printed, if all succeed. */
function runAll(files: Record<string, string>, commands: readonly string[]): string | undefined {
  const cwd = Deno.makeTempDirSync({ prefix: "pic18-" });
  try {
    for (const [name, text] of Object.entries(files)) {
      Deno.writeTextFileSync(`${cwd}/${name}`, text);
    }
    let printed = "";
    for (const command of commands) {
      const [program, ...args] = command.split(" ");
      const { success, stdout, stderr } = new Deno.Command(program, { args, cwd }).outputSync();
      if (!success) return undefined;
      printed = new TextDecoder().decode(stdout) + new TextDecoder().decode(stderr);
    }
    return printed;
  } finally {
    Deno.removeSync(cwd, { recursive: true });
  }
}

export function generate(seed: number, options: readonly string[]): string {
  const platform = { "platform.info": "integer size = 2\npointer size = 2\n" };
  const program = runAll(platform, [["csmith --seed", seed, SHAPE, ...options].join(" ")]);
  if (!program) throw new Error(`csmith failed on seed ${seed}`);
  return program;
}

/** The program's checksum. It has none if it does not end, or is not valid C. */
export function checksumOnAvr(program: string, level = "-O0"): number | undefined {
  const printed = runAll({ "main.c": program, "csmith.h": headerFor(program) }, [
    `avr-gcc -mmcu=atmega128 -std=gnu99 -fwrapv -Werror=return-type ${level} main.c -o main.elf`,
    "timeout 20 simavr -m atmega128 -f 16000000 main.elf",
  ]);
  const digits = /=([\dA-F]{8})/.exec(printed ?? "")?.[1];
  return digits ? parseInt(digits, 16) : undefined;
}
