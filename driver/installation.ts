/** Recognises paths into an installation of C18, whose files are built in here. */

import { basename } from "./paths.ts";

const INSTALLATION =
  /(?:^|[\\/])(?:(?:mcc18|mplabc18|c18)(?:[\\/]+v?[\d.]+)?[\\/]+(?:h|lib|lkr|bin|src|mpasm)|mpasm ?suite|mpasmx)(?:[\\/]|$)/i;

export function isInInstallation(path: string): boolean {
  return INSTALLATION.test(path);
}

/** `clib.lib`, `p18f4550_e.lib` and their like. */
export function isStockLibrary(path: string): boolean {
  return /^(?:clib|p18l?[cf](?:\d\w+?|xx))(?:_e)?\.lib$/i.test(basename(path));
}
