/** The chain of calls that led to an address, read from the return stack. */

import { hex } from "../../base/hex_digits.ts";
import type { Cpu } from "../core/cpu.ts";
import type { ProgramInfo } from "./program_info.ts";

export interface Frame {
  /** The innermost frame's instruction; in the others, an address within the call. */
  readonly address: number;
  readonly function?: string;
  readonly path?: string;
  readonly line?: number;
  /** It was interrupted here, rather than making a call. */
  readonly interrupted: boolean;
  /** FSR2 as this frame last had it. */
  readonly framePointer: number;
}

/** Innermost first. A function that ended by jumping to another has left no trace. */
export function backtrace(cpu: Cpu, info: ProgramInfo, pc: number): Frame[] {
  const frame = (address: number, framePointer: number, interrupted: boolean): Frame => {
    const { path, line } = info.lineAt(address) ?? {};
    const name = info.functionAt(address)?.name;
    return { address, function: name, path, line, interrupted, framePointer };
  };
  const { stack } = cpu;
  const frames = [frame(pc, cpu.memory.pointer(2), false)];
  for (let level = stack.depth; level > 0; level--) {
    const interrupted = stack.interrupted[level] === 1;
    const address = Math.max(0, stack.addresses[level] - (interrupted ? 0 : 2));
    frames.push(frame(address, stack.framePointers[level], interrupted));
  }
  return frames;
}

/** Such as `main at blink.c:12`, or `0x0104` where there are no symbols. */
export function describeFrame({ address, function: name, path, line }: Frame): string {
  if (path === undefined) return name ? `${name} at ${hex(address, 4)}` : hex(address, 4);
  return `${name ?? hex(address, 4)} at ${path}:${line}`;
}
