/** The PIC18 simulator. */

export type { Stop, StopReason, WarningKind } from "./core/system.ts";
export type { Frame } from "./debug/backtrace.ts";
export type { Access, Bytes, SimulatorOptions, Warning } from "./options.ts";
export type { AnalogValue } from "./peripherals/adc.ts";
export type { SerialEvent } from "./peripherals/board.ts";
export type { I2cDevice, SpiDevice } from "./peripherals/mssp.ts";
export type { Level } from "./peripherals/ports.ts";
export { Simulator, type Target } from "./simulator.ts";
