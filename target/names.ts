/** Names inside binary files. We write UTF-8; Microchip's tools wrote the Windows code page. */

import { byteString, stringBytes } from "../base/source.ts";

const isAscii = (text: string): boolean => !/[\u0080-\uFFFF]/.test(text);

export function encodeName(name: string): Uint8Array {
  return isAscii(name) ? stringBytes(name) : new TextEncoder().encode(name);
}

export function decodeName(bytes: Uint8Array): string {
  const text = byteString(bytes);
  if (isAscii(text)) return text;
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}
