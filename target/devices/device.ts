/** What the toolchain knows of one part. */

import { totalLength } from "../address_ranges.ts";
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
  /** In order of address. */
  readonly configuration: readonly ConfigurationByte[];
  /** Data addresses with neither RAM nor a register behind them. */
  readonly unimplementedRam: readonly AddressRange[];
  /** The regions of the stock linker script, in traditional mode. */
  readonly regions: readonly ScriptRegion[];
  readonly stack: Stack;
  /** Where the stack goes when a hardware debugger takes the top of its usual bank. */
  readonly debugStack: Stack;
  /** Constants for `__CONFIG` whose names do not follow from `configuration`. */
  readonly olderConstants: ReadonlyMap<string, number>;
  /** The macros of `pconfig.h`, such as `ADC_V5`, which select the peripheral library's code. */
  readonly peripherals: readonly string[];
  /** By signal, such as `TX1` or `CCP2`. A signal that software maps to a pin has no entry. */
  readonly pins: ReadonlyMap<string, Pin>;
}

export interface Pin {
  /** The port's letter. */
  readonly port: string;
  readonly bit: number;
  /** The signal is on `pin` instead, unless every bit of this configuration setting is set. */
  readonly alternative?: { readonly setting: string; readonly pin: Pin };
}

export interface ScriptRegion extends AddressRange {
  readonly kind: "CODEPAGE" | "ACCESSBANK" | "DATABANK";
  readonly name: string;
  readonly protected: boolean;
}

export interface Stack {
  readonly size: number;
  readonly region: string;
}

export interface Register {
  readonly name: string;
  readonly address: number;
  /** More than 1 for a group such as `TBLPTR`. */
  readonly size: number;
  /** Single bits and multi-bit fields. Several may cover the same bits. */
  readonly fields: readonly RegisterField[];
  /** Its name in the assembler's include file; absent if only C knows it. */
  readonly equate?: string;
}

export interface RegisterField {
  readonly name: string;
  readonly shift: number;
  readonly width: number;
  /** Its name in the include file, where all bits share one name space; absent if only C knows it. */
  readonly equate?: string;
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

export function ramSizeOf({ ram }: Device): number {
  return totalLength(ram);
}
