/** The PIC18 simulator, and the tools that work on one. */

export { runOnConsole } from "./console.ts";
export type { Stop, StopReason, WarningKind } from "./core/system.ts";
export { describeFrame, type Frame } from "./debug/backtrace.ts";
export { Debugger, type DebuggerHost } from "./debugger/debugger.ts";
export {
  type Access,
  type Bytes,
  DEFAULT_CLOCK_HZ,
  type SimulatorOptions,
  type Warning,
} from "./options.ts";
export type { AnalogValue } from "./peripherals/adc.ts";
export type { SerialEvent } from "./peripherals/board.ts";
export type { I2cDevice, SpiDevice } from "./peripherals/mssp.ts";
export type { Level } from "./peripherals/ports.ts";
export { formatSeconds, parseFrequency } from "./quantity.ts";
export { type FunctionProfile, type LineProfile, Profile } from "./reports/profile.ts";
export { trace } from "./reports/trace.ts";
export { WaveRecorder } from "./reports/waves.ts";
export { Simulator, type Target } from "./simulator.ts";
export { applyStimulus } from "./stimulus.ts";
