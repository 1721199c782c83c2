/** Names inside binary files. We write UTF-8; Microchip's tools wrote the Windows code page. */

import { byteString, decodeNarrow, stringBytes } from "../base/source.ts";

const isAscii = (text: string): boolean => !/[\u0080-\uFFFF]/.test(text);

export function encodeName(name: string): Uint8Array {
  return isAscii(name) ? stringBytes(name) : new TextEncoder().encode(name);
}

export function decodeName(bytes: Uint8Array): string {
  const text = byteString(bytes);
  return isAscii(text) ? text : decodeNarrow(bytes);
}
