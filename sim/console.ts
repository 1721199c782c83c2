/** Runs a program with its first UART joined to a stream of input, as `pic18 run` does. */

import type { Stop } from "./core/system.ts";
import { internalsOf, type Simulator } from "./simulator.ts";

export interface ConsoleHost {
  /**
   * More input: no bytes if none came in time, and `undefined` at its end. With `wait` it takes as
   * long as it must.
   */
  read(wait: boolean): Promise<Uint8Array | undefined>;
  /** Called now and then. Resolves to whether the user wants the run to end. */
  breathe(): Promise<boolean>;
  readonly maxCycles?: number;
  /** Goes on to `maxCycles` while outputs change, though the program has no more to do. */
  readonly followOutputs?: boolean;
}

/** How long a run goes on before its host may look for input and Ctrl-C. */
export const CYCLES_PER_BREATH = 1 << 22;

/** Input is asked for only when the receiver can take it, so the same input gives the same run. */
export async function runOnConsole(simulator: Simulator, host: ConsoleHost): Promise<Stop> {
  const { machine } = internalsOf(simulator);
  const { maxCycles = Infinity } = host;
  let open = true;
  let hungry = false;
  machine.peripherals.uarts.get(1)!.onHungry = () => {
    if (!open || hungry) return;
    hungry = true;
    machine.stop({ reason: "step" });
  };
  const feed = async (wait: boolean): Promise<boolean> => {
    const bytes = await host.read(wait);
    open = bytes !== undefined;
    hungry = open && bytes!.length === 0;
    if (bytes?.length) simulator.sendUart(bytes);
    return open && !hungry;
  };

  let coasting = false;
  for (;;) {
    const { clock } = machine;
    // However long a sleep is, it is one stretch.
    const quiet = machine.asleep || coasting ? clock.findNextAlarm() : 0;
    const until = Math.min(
      maxCycles,
      Math.max(clock.now + CYCLES_PER_BREATH, quiet === Infinity ? 0 : quiet),
    );
    let stop = machine.run({ until, throughIdle: coasting });
    const paused = stop.reason === "step" || stop.reason === "cycle-limit" && until < maxCycles;
    if (paused && hungry) await feed(false);
    if (stop.reason === "idle") {
      if (open && machine.awaitsInput && await feed(true)) continue;
      coasting = !!host.followOutputs && maxCycles < Infinity && clock.findNextAlarm() < maxCycles;
    }
    if (paused || stop.reason === "idle" && coasting) {
      if (!await host.breathe()) continue;
      stop = { reason: "requested" };
    }
    machine.drainUarts();
    return stop;
  }
}
