/** What the environment says to a build. */

import type { CompileSettings } from "../driver/mcc18_options.ts";
import { splitPathList } from "../driver/paths.ts";

/** C18's own variable for header folders. */
export function includeFoldersOfEnvironment(): string[] {
  return splitPathList(Deno.env.get("MCC_INCLUDE") ?? "");
}

/** Those folders are searched after the command line's. */
export function withEnvironment(settings: CompileSettings): CompileSettings {
  const includeFolders = [...settings.includeFolders, ...includeFoldersOfEnvironment()];
  return { ...settings, includeFolders };
}

/** `SOURCE_DATE_EPOCH` fixes `__DATE__` and `__TIME__`, in UTC, so that builds repeat. */
export function buildTime(): Date {
  const seconds = Deno.env.get("SOURCE_DATE_EPOCH") ?? "";
  if (!/^\d{1,11}$/.test(seconds)) return new Date();
  // With no zone, the text is read as local time, which is how the macros show it.
  return new Date(new Date(Number(seconds) * 1000).toISOString().slice(0, -1));
}
