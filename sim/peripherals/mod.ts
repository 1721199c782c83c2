/** Wires up every peripheral that a part has. */

import { type Converter, wireConverter } from "./adc.ts";
import { wireAnalogPins } from "./analog_pins.ts";
import type { Board } from "./board.ts";
import { wireCcps } from "./ccp.ts";
import { type Mssp, wireMssps } from "./mssp.ts";
import { wireOddTimers, wireTimer0 } from "./overflow_timer.ts";
import { wireEvenTimers } from "./period_timer.ts";
import { wirePinInterrupts } from "./pin_interrupts.ts";
import { Ports } from "./ports.ts";
import { OSCILLATOR_READY } from "./reset_values.ts";
import { wireSelfProgramming } from "./self_programming.ts";
import { wireSharedAddresses } from "./shared_addresses.ts";
import { type Uart, wireUarts } from "./uart.ts";
import { wireUnmodelled } from "./unmodelled.ts";

/** The peripherals that the outside world deals with. */
export interface Peripherals {
  readonly ports: Ports;
  readonly uarts: ReadonlyMap<number, Uart>;
  readonly mssps: ReadonlyMap<number, Mssp>;
  readonly converter: Converter | undefined;
}

export function wirePeripherals(board: Board, supplyVolts: number): Peripherals {
  const ports = new Ports(board);
  wireAnalogPins(board, ports, wireSharedAddresses(board));
  wirePinInterrupts(board, ports);
  wireTimer0(board, ports);
  const oddTimers = wireOddTimers(board, ports);
  const evenTimers = wireEvenTimers(board);
  const converter = wireConverter(board, supplyVolts);
  wireCcps(board, { ports, oddTimers, evenTimers, converter });
  wireSelfProgramming(board);
  for (const name of ["OSCCON", "OSCCON2"]) {
    const register = board.register(name);
    for (const bit of OSCILLATOR_READY) register?.readOnly(register.maskOf(bit));
  }
  wireUnmodelled(board);
  return { ports, uarts: wireUarts(board), mssps: wireMssps(board, evenTimers.get(2)), converter };
}
