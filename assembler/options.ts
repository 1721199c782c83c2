/** What the assembler is told, and what it gives back. */

import type { SourceFile } from "../base/source.ts";
import type { Device } from "../target/devices/device.ts";
import type { HexFormat } from "../target/hex.ts";
import type { ObjectFile } from "../target/object.ts";

export type Radix = 8 | 10 | 16;

/** 0 shows everything, 1 hides messages, 2 hides warnings too. */
export type ErrorLevel = 0 | 1 | 2;

export interface AssembleOptions {
  readonly objectName: string;
  /** Absolute assembly gives a whole program, which needs no linker. */
  readonly mode: "relocatable" | "absolute";
  /** The part in any spelling, or `18cxx` for none in particular. The source may name it instead. */
  readonly processor?: string;
  readonly extended?: boolean;
  /** Text substitutions, as by `#define`. */
  readonly defines?: ReadonlyMap<string, string>;
  /** True unless set otherwise. */
  readonly caseSensitive?: boolean;
  /** The radix until the source sets one; 16 by default. */
  readonly radix?: Radix;
  readonly errorLevel?: ErrorLevel;
  /** Asks for a listing, which `onListing` receives even if there are errors. */
  readonly listing?: ListingOptions;
  /** Receives a table of where each symbol is defined and used. */
  readonly onCrossReference?: (text: string) => void;
  /** Finds a file of the project. The parts' own include files are built in. */
  readonly findInclude?: (name: string, from: SourceFile) => SourceFile | undefined;
}

export interface ListingOptions {
  /** True unless set otherwise. */
  readonly expandMacros?: boolean;
  readonly tabWidth?: number;
  readonly onListing: (text: string) => void;
}

export interface Assembly {
  /** After absolute assembly, a linked program. */
  readonly object: ObjectFile;
  /** Absent for the generic processor. */
  readonly device?: Device;
  /** The project's files that the source included. */
  readonly includes: readonly SourceFile[];
  /** What `list f=` asked for. */
  readonly hexFormat?: HexFormat;
}
