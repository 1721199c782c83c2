/** Everything that a programmer writes: program memory, ID locations, configuration and EEPROM. */

import { findSetting, settingValue } from "../../target/devices/configuration.ts";
import type { Device } from "../../target/devices/device.ts";
import type { Image } from "../../target/image.ts";
import {
  EEPROM_START,
  ID_LOCATIONS_END,
  ID_LOCATIONS_START,
  PROGRAM_MEMORY_END,
} from "../../target/memory_map.ts";

export class Flash {
  /** On-chip flash, extended by whatever the image places in external memory. */
  readonly bytes: Uint8Array;
  /** What `predecode` made of each word, or 0 if it has not been asked yet. */
  readonly decoded: Int32Array;
  /** Counts the times that a decoded instruction was forgotten. */
  revision = 0;
  readonly eeprom: Uint8Array;
  /** The addresses of the configuration bytes that the image gives. */
  private readonly given = new Set<number>();
  /** ID locations and configuration. */
  private readonly special = new Map<number, number>();

  constructor(private readonly device: Device, image: Image) {
    let size = device.flashSize;
    for (const { address, data } of image) {
      if (address < PROGRAM_MEMORY_END) size = Math.max(size, address + data.length);
    }
    size = Math.min(size + (size & 1), PROGRAM_MEMORY_END);
    this.bytes = new Uint8Array(size).fill(0xFF);
    this.decoded = new Int32Array(size / 2);
    this.eeprom = new Uint8Array(device.eepromSize).fill(0xFF);
    for (let id = ID_LOCATIONS_START; id < ID_LOCATIONS_END; id++) this.special.set(id, 0xFF);
    for (const { address, initial } of device.configuration) {
      if (address >= PROGRAM_MEMORY_END) this.special.set(address, initial);
    }
    for (const { address, data } of image) this.load(address, data);
  }

  /** Memory that the part lacks reads as 0. */
  read(address: number): number {
    return address < this.bytes.length ? this.bytes[address] : this.special.get(address) ?? 0;
  }

  word(address: number): number {
    return address < this.bytes.length ? this.bytes[address] | this.bytes[address + 1] << 8 : 0;
  }

  write(address: number, value: number): void {
    if (address < this.bytes.length) {
      this.bytes[address] = value;
      // The word before holds this one's length if it skips, and its contents if it has two words.
      this.forget(address - 2);
      this.forget(address);
    } else if (this.special.has(address)) this.special.set(address, value);
  }

  /** Has the instruction at `address` decoded afresh when it is next reached. */
  forget(address: number): void {
    if (!this.decoded[address >> 1]) return;
    this.decoded[address >> 1] = 0;
    this.revision++;
  }

  /** Whether the image holds any configuration. */
  get configured(): boolean {
    return this.given.size > 0;
  }

  /** The name of the value of the first of these configuration settings that the part has. */
  setting(...names: string[]): string | undefined {
    for (const name of names) {
      const found = findSetting(this.device, name);
      if (!found) continue;
      const { address, initial } = found.byte;
      return settingValue(found.setting, this.given.has(address) ? this.read(address) : initial);
    }
    return undefined;
  }

  private load(start: number, data: Uint8Array): void {
    for (const { address } of this.device.configuration) {
      if (address >= start && address < start + data.length) this.given.add(address);
    }
    if (start < PROGRAM_MEMORY_END) {
      this.bytes.set(data.subarray(0, PROGRAM_MEMORY_END - start), start);
    }
    for (
      let address = Math.max(start, PROGRAM_MEMORY_END);
      address < start + data.length;
      address++
    ) {
      if (address < EEPROM_START) this.write(address, data[address - start]);
      else this.eeprom[address - EEPROM_START] = data[address - start];
    }
  }
}
