/** How a simulation is set up, and what it tells its user. */

import type { ObjectFile } from "../target/object.ts";
import type { AccessKind } from "./core/data_memory.ts";
import type { WarningKind } from "./core/system.ts";
import type { Frame } from "./debug/backtrace.ts";

export const DEFAULT_CLOCK_HZ = 4e6;

export interface SimulatorOptions {
  /** The linked program, for its symbols, lines and instruction set. */
  readonly program?: ObjectFile;
  /** Overrides the instruction set that the program, its configuration or its code implies. */
  readonly extended?: boolean;
  /** The oscillator's frequency after any PLL; a cycle takes four periods. The default is 4 MHz. */
  readonly clockHz?: number;
  /** The converter's default reference: 5 V, or 3.3 V on J parts. */
  readonly supplyVolts?: number;
  /** What RAM holds at power-on: one byte throughout (the default is 0), or seeded junk. */
  readonly ramFill?: number | { readonly seed: number };
  /** Bytes for the first UART, each delivered when the receiver has room for it. */
  readonly input?: Bytes;
  /** Also checks for uses of RAM that was never written, which makes the run much slower. */
  readonly checks?: boolean;
  /** Ends a run at any warning, other than that something is not modelled. */
  readonly stopOnWarning?: boolean;
  /** Gets the first UART's bytes, which then are not kept in `output`. */
  readonly onOutput?: (byte: number) => void;
  readonly onWarning?: (warning: Warning) => void;
}

/** A string stands for one byte for each character. */
export type Bytes = string | Iterable<number>;

export interface Warning {
  readonly kind: WarningKind;
  readonly text: string;
  readonly cycle: number;
  /** Innermost first. */
  readonly backtrace: readonly Frame[];
}

/** A read or write of a data address by the program. */
export interface Access {
  readonly kind: AccessKind;
  readonly address: number;
  readonly value: number;
  readonly cycle: number;
  readonly pc: number;
}
