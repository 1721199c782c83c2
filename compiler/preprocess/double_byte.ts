/**
 * In Shift-JIS and GBK the second byte of a character may be 0x5C, which is not then a backslash.
 * No file says which encoding it has, and `é\n` in cp1252 looks just the same, so a file counts as
 * double-byte only if all of it is well formed and it holds some unmistakable text.
 */

import { stringBytes } from "../../base/source.ts";

const ENCODINGS = [
  {
    character: /([\x81-\x9F\xE0-\xEF][\x40-\x7E\x80-\xFC])|[\xA1-\xDF]|([\x80-\xFF])/g,
    evidence: /[\x81-\x9F][\x40-\xFC][\x81-\x9F\xE0-\xEF][\x40-\xFC]/,
  },
  {
    character: /([\x81-\xFE][\x40-\x7E\x80-\xFE])|([\x80-\xFF])/g,
    evidence: /[\xA1-\xFE]{8}/,
  },
];

/** The offsets of the 0x5C bytes that are the second half of a character. */
export function trailingBackslashes(text: string): ReadonlySet<number> {
  if (!/[\x81-\xFE]\\/.test(text) || isUtf8(text)) return new Set();
  for (const { character, evidence } of ENCODINGS) {
    if (!evidence.test(text)) continue;
    const offsets = new Set<number>();
    const wellFormed = text.matchAll(character).every(({ 1: pair, 2: stray, index }) => {
      if (pair?.endsWith("\\")) offsets.add(index + 1);
      return stray === undefined;
    });
    if (wellFormed) return offsets;
  }
  return new Set();
}

function isUtf8(text: string): boolean {
  return !new TextDecoder().decode(stringBytes(text)).includes("\uFFFD");
}
