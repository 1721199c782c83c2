/** A COFF file's bytes, read with every offset checked. */

import { InputError } from "../../base/diagnostics.ts";
import { hex } from "../../base/hex_digits.ts";
import { locationIn } from "../../base/source.ts";
import { decodeName } from "../names.ts";
import { type Layout, readFields, type Values } from "./format.ts";

const MAX_NAME_LENGTH = 4096;

export class CoffInput {
  private readonly view: DataView;
  private strings: Uint8Array = new Uint8Array(0);
  private readonly decodedStrings = new Map<number, string>();
  private unclaimed: number;

  constructor(readonly name: string, readonly bytes: Uint8Array) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.unclaimed = bytes.length;
  }

  fail(text: string, at: number): never {
    throw new InputError(`damaged object file: ${text} (at offset ${hex(at)})`, {
      location: locationIn(this.name),
    });
  }

  /** Takes one of the file's tables. They cannot add up to more than the file, which bounds the work. */
  claim(what: string, at: number, size: number): Uint8Array {
    if (size > 0 && at + size > this.bytes.length) this.fail(`the file ends inside ${what}`, at);
    this.unclaimed -= size;
    if (this.unclaimed < 0) this.fail(`other parts of the file overlap ${what}`, at);
    return this.bytes.subarray(at, at + size);
  }

  /** A record inside a table that was claimed. */
  fields<L extends Layout>(at: number, layout: L): Values<L> {
    return readFields(this.view, at, layout);
  }

  /** Claims a block that starts with its length, of which `counted` bytes are that field itself. */
  claimCounted(what: string, at: number, counted: number): Uint8Array {
    if (at + 4 > this.bytes.length) this.fail(`the file ends before ${what}`, at);
    const length = Math.max(counted, this.view.getUint32(at, true));
    return this.claim(what, at + 4 - counted, length);
  }

  /** Returns the offset that follows the table. */
  claimStrings(at: number): number {
    if (at !== this.bytes.length) this.strings = this.claimCounted("the string table", at, 4);
    return at + this.strings.length;
  }

  /** The string at `offset` in the string table, which the record at `at` asks for. */
  string(offset: number, at: number): string {
    let text = this.decodedStrings.get(offset);
    if (text === undefined) {
      const rest = this.strings.subarray(offset, offset + MAX_NAME_LENGTH + 1);
      const length = rest.indexOf(0);
      if (length < 0) {
        this.fail(`a name is outside the string table or over ${MAX_NAME_LENGTH} bytes`, at);
      }
      text = decodeName(rest.subarray(0, length));
      this.decodedStrings.set(offset, text);
    }
    return text;
  }

  /** A name field: up to eight characters, or zero and an offset in the string table. */
  nameAt(at: number): string {
    if (this.view.getUint32(at) === 0) {
      const offset = this.view.getUint32(at + 4, true);
      return offset === 0 ? "" : this.string(offset, at);
    }
    const field = this.bytes.subarray(at, at + 8);
    return decodeName(field.includes(0) ? field.subarray(0, field.indexOf(0)) : field);
  }
}
