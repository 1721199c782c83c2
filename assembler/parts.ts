/**
 * The parts that a source names, and their include files. Devices load asynchronously and a pass
 * does not wait: it gives up by throwing `PartNeeded`, and is run again once the part is here.
 */

import { InputError } from "../base/diagnostics.ts";
import type { SourceFile } from "../base/source.ts";
import { type Device, loadDevice, renderIncludeFile } from "../target/devices/mod.ts";
import { Code, FatalFault, LIMITS } from "./messages.ts";
import stackMacros from "./stack_macros.inc" with { type: "text" };

export const STACK_MACROS: SourceFile = { path: "<runtime>/p18macro.inc", text: stackMacros };

export class PartNeeded {
  constructor(readonly name: string) {}
}

export function isGenericPart(name: string): boolean {
  return /^(?:pic|p)?18[cf]xxx?$/i.test(name);
}

export class Parts {
  private readonly loaded = new Map<string, Device | InputError>();
  private readonly includeFiles = new Map<Device, SourceFile>();

  async load(name: string): Promise<void> {
    try {
      this.loaded.set(name.toUpperCase(), await loadDevice(name));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.loaded.set(name.toUpperCase(), error);
    }
  }

  /** The device, or why there is none of that name. */
  get(name: string): Device | InputError {
    const device = this.loaded.get(name.toUpperCase());
    if (device) return device;
    if (this.loaded.size < LIMITS.parts) throw new PartNeeded(name);
    const text = `the source names more than the limit of ${LIMITS.parts} parts`;
    throw new FatalFault(Code.TooLarge, text);
  }

  includeFile(device: Device): SourceFile {
    let file = this.includeFiles.get(device);
    if (!file) {
      file = {
        path: `<runtime>/p${device.name.toLowerCase()}.inc`,
        text: renderIncludeFile(device),
      };
      this.includeFiles.set(device, file);
    }
    return file;
  }
}
