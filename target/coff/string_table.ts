/** The strings of a COFF file that is being written. */

import { encodeName } from "../names.ts";
import { writeFields } from "./format.ts";

const LENGTH = { length: [0, 4] } as const;
const LONG_NAME = { offset: [4, 4] } as const;

export class StringTable {
  private readonly strings = new Map<string, { offset: number; bytes: Uint8Array }>();
  private size = 4;

  offsetOf(text: string): number {
    let string = this.strings.get(text);
    if (!string) {
      string = { offset: this.size, bytes: encodeName(text) };
      this.strings.set(text, string);
      this.size += string.bytes.length + 1;
    }
    return string.offset;
  }

  /** Fills the name field at the start of a section header or a symbol. */
  writeName(record: Uint8Array, name: string): void {
    if (/^[!-~]{1,7}$/.test(name)) record.set(encodeName(name));
    else writeFields(record, 0, LONG_NAME, { offset: this.offsetOf(name) });
  }

  encode(): Uint8Array {
    const table = new Uint8Array(this.size);
    writeFields(table, 0, LENGTH, { length: this.size });
    for (const { offset, bytes } of this.strings.values()) table.set(bytes, offset);
    return table;
  }
}
