/** What a command costs as a whole process, by GNU time. */

export interface Cost {
  /** Seconds on the clock. */
  readonly wall: number;
  /** Seconds of processor time over all threads, which other work on the machine changes little. */
  readonly processor: number;
  /** The peak resident size. */
  readonly megabytes: number;
}

const ROUNDS = 3;
/** GNU time counts in hundredths of a second, so a short command runs many times under it. */
const REPEATING = 'count=$1; shift; for i in $(seq "$count"); do "$@" || exit; done';

function costOfRound(command: readonly string[], cwd: string, repeats: number): Cost {
  const { success, stderr } = new Deno.Command("time", {
    args: ["-f", "%e %U %S %M", "sh", "-c", REPEATING, "sh", `${repeats}`, ...command],
    cwd,
    stdin: "null",
    stdout: "null",
  }).outputSync();
  const messages = new TextDecoder().decode(stderr).trim();
  if (!success) throw new Error(`'${command.join(" ")}' failed:\n${messages}`);
  const [wall, user, system, kilobytes] = messages.split("\n").at(-1)!.split(" ").map(Number);
  return {
    wall: wall / repeats,
    processor: (user + system) / repeats,
    megabytes: kilobytes / 1024,
  };
}

/** The least of a few rounds, so the first may fill Deno's caches. */
export function costOf(command: readonly string[], cwd: string, repeats = 1): Cost {
  const rounds = Array.from({ length: ROUNDS }, () => costOfRound(command, cwd, repeats));
  const least = (key: keyof Cost): number => Math.min(...rounds.map((round) => round[key]));
  return { wall: least("wall"), processor: least("processor"), megabytes: least("megabytes") };
}
