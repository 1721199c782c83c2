/** Recognises the names of the files that C18 installs for each part. */

import { renderCHeader } from "./c_header.ts";
import { findDeviceName } from "./database.ts";
import type { Device } from "./device.ts";
import { renderIncludeFile } from "./include_file.ts";
import { renderLinkerScript } from "./linker_script.ts";

export interface StockFile {
  /** The part that the file describes, which need not be the one that is being built for. */
  readonly deviceName: string;
  render(device: Device): string;
}

/** For a name such as `p18f452.h`, `P18F452.INC`, `18f452_g.lkr` or `18f4550i_e.lkr`. */
export function findStockFile(fileName: string): StockFile | undefined {
  const match = fileName.toLowerCase()
    .match(/^(?:p(18\w+)\.(h|inc)|(18[a-z\d]+?)(?:(_g)|(i)?(_e)?)\.lkr)$/);
  if (match === null) return undefined;
  const [, headerPart, extension, scriptPart, generic, debug, extended] = match;
  const deviceName = findDeviceName(headerPart ?? scriptPart);
  if (deviceName === undefined) return undefined;
  if (extension !== undefined) {
    return { deviceName, render: extension === "h" ? renderCHeader : renderIncludeFile };
  }
  const fixed = { debugger: debug !== undefined, extended: extended !== undefined };
  return {
    deviceName,
    render: (device) => renderLinkerScript(device, generic ? undefined : fixed),
  };
}
