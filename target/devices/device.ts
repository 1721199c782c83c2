/** What the toolchain knows of one part. */

import type { AddressRange } from "../object.ts";

export interface Device {
  /** In upper case without "PIC", such as `18F4550`. */
  readonly name: string;
  /** COFF's number for the part. */
  readonly processor: number;
  readonly hasExtendedSet: boolean;
  /** Bytes of on-chip program memory, any configuration words at its top included. */
  readonly flashSize: number;
  readonly eepromSize: number;
  /** General-purpose RAM. */
  readonly ram: readonly AddressRange[];
  /** The access bank is the RAM below this address and the registers from 0xF00 plus it. */
  readonly accessSplit: number;
  /** By name; aliases and the names of register groups have entries of their own. */
  readonly registers: ReadonlyMap<string, Register>;
  readonly configuration: readonly ConfigurationByte[];
}

export interface Register {
  readonly name: string;
  readonly address: number;
  /** More than 1 for a group such as `TBLPTR`. */
  readonly size: number;
  /** Single bits and multi-bit fields. Several may cover the same bits. */
  readonly fields: readonly RegisterField[];
}

export interface RegisterField {
  readonly name: string;
  readonly shift: number;
  readonly width: number;
}

export interface ConfigurationByte {
  /** Such as `CONFIG1H`. */
  readonly name: string;
  readonly address: number;
  /** Its value when no setting is given. */
  readonly initial: number;
  readonly settings: readonly ConfigurationSetting[];
}

export interface ConfigurationSetting {
  readonly name: string;
  readonly mask: number;
  /** The bits for each value, already in place under `mask`. */
  readonly values: ReadonlyMap<string, number>;
}
