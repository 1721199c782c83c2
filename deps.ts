/** The one place that names outside packages. */

import * as untypedPath from "npm:deno-std@1.4.0/path/mod.js";

interface PathModule {
  basename(path: string, suffix?: string): string;
  dirname(path: string): string;
  extname(path: string): string;
  fromFileUrl(url: string | URL): string;
  isAbsolute(path: string): boolean;
  join(...parts: string[]): string;
  normalize(path: string): string;
  relative(from: string, to: string): string;
  resolve(...parts: string[]): string;
}

export const path: PathModule = untypedPath;
