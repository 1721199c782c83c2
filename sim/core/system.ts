/** What the CPU and the peripherals may ask of the machine around them. */

export type StopReason =
  /** `main` returned or `exit` was called. */
  | "exit"
  /** The program can never do anything again unless its inputs change. */
  | "idle"
  | "cycle-limit"
  | "breakpoint"
  | "step"
  /** A check failed, and `stopOnWarning` is set. */
  | "warning"
  /** `Simulator.stop` was called. */
  | "requested";

export interface Stop {
  readonly reason: StopReason;
  /** The low byte of the exit status, when `reason` is `exit`. */
  readonly status?: number;
}

export type ResetKind = "power-on" | "brown-out" | "mclr" | "watchdog" | "instruction" | "stack";

export type WarningKind =
  | "return-stack"
  | "software-stack"
  | "uninitialised"
  | "absent-memory"
  | "erased-flash"
  | "bad-instruction"
  | "watchdog"
  /** A peripheral was used in a way that loses data or does nothing. */
  | "misuse"
  /** No fault of the program: the simulator lacks something that it uses. */
  | "not-modelled";

export interface System {
  /** Ends the run after the current instruction. */
  stop(stop: Stop): void;
  /** Resets the part after the current instruction. */
  requestReset(kind: ResetKind): void;
  sleep(): void;
  clearWatchdog(): void;
  /** Says it once for each `key`, which defaults to the instruction's address. */
  warn(kind: WarningKind, text: string, key?: string): void;
}
