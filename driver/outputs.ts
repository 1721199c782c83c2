/** The files and figures that a build leaves. */

import type { Diagnostics } from "../base/diagnostics.ts";
import { memoryUse, renderMap } from "../linker/mod.ts";
import { writeObject } from "../target/coff/mod.ts";
import { RETURN_STACK_LEVELS } from "../target/core_registers.ts";
import { hexFiles, type HexFormat } from "../target/hex.ts";
import { imageOf } from "../target/image.ts";
import { PROGRAM_MEMORY_END } from "../target/memory_map.ts";
import type { Output } from "./file_system.ts";
import type { LinkResult } from "./link.ts";
import { withExtension } from "./paths.ts";
import type { Workspace } from "./workspace.ts";

/** `used` is absent where it is not known, or recursion leaves it no bound. */
export interface Usage {
  readonly used?: number;
  readonly total: number;
}

/** What a program takes of its part. */
export interface ProgramUsage {
  readonly part?: string;
  /** Bytes, without configuration, ID locations and EEPROM. */
  readonly flash: Required<Usage>;
  /** Bytes, with all that is set aside for the software stack. */
  readonly ram?: Required<Usage>;
  /** Levels in the worst case, interrupts included. */
  readonly returnStack?: Usage;
  /** Bytes in the worst case. */
  readonly softwareStack?: Usage;
}

/** The .hex, .cof and .map that share the stem of `path`. */
export function programOutputs(
  { program, script }: LinkResult,
  path: string,
  diagnostics: Diagnostics,
  format: HexFormat = "INHX32",
): Output[] {
  return [
    ...hexFiles(imageOf(program), format, diagnostics)
      .map(({ extension, text }): Output => [withExtension(path, extension), text]),
    [withExtension(path, ".cof"), writeObject(program)],
    ...script ? [[withExtension(path, ".map"), renderMap(program, script)] as const] : [],
  ];
}

/** Writes all of the files or none, and never over one that the build has read. */
export function writeOutputs({ finder }: Workspace, outputs: readonly Output[]): void {
  finder.protectInputs(outputs.map(([path]) => path));
  finder.files.write(outputs);
}

/** After a failure, an earlier build's results must not pass for this one's. */
export function removeOutputs({ finder }: Workspace, paths: readonly string[]): void {
  for (const path of paths) if (!finder.hasRead(path)) finder.files.remove(path);
}

export function usageOf({ program, script, device, stackUse }: LinkResult): ProgramUsage {
  const part = device?.name;
  if (!script) {
    const used = imageOf(program).filter(({ address }) => address < PROGRAM_MEMORY_END)
      .reduce((sum, { data }) => sum + data.length, 0);
    return { part, flash: { used, total: device?.flashSize ?? PROGRAM_MEMORY_END } };
  }
  const { program: flash, data: { stack, ...ram } } = memoryUse(program, script);
  return {
    part,
    flash,
    ram,
    returnStack: stackUse && { used: stackUse.returnLevels, total: RETURN_STACK_LEVELS },
    softwareStack: stackUse && { used: stackUse.softwareBytes, total: stack },
  };
}

const USAGE_ROWS = [
  ["flash", "Flash", "bytes"],
  ["ram", "RAM", "bytes"],
  ["returnStack", "Return stack", "levels"],
  ["softwareStack", "Software stack", "bytes"],
] as const;

/** A line for each figure that is known. */
export function formatUsage(usage: ProgramUsage): string {
  return USAGE_ROWS.flatMap(([key, label, unit]) => {
    if (!usage[key]) return [];
    const { used, total } = usage[key];
    const figure = used === undefined
      ? `no known bound; there are ${total} ${unit}`
      : `${String(used).padStart(6)} of ${total} ${unit}${
        total > 0 ? ` (${Math.floor(100 * used / total)}%)` : ""
      }`;
    return [`${label.padEnd(15)}${figure}`];
  }).join("\n");
}
