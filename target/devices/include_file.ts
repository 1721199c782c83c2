/** Renders a part's include file for the assembler. */

import { hex } from "../../base/hex_digits.ts";
import { lengthOf } from "../address_ranges.ts";
import { ID_LOCATIONS_START } from "../memory_map.ts";
import { configurationMasks } from "./configuration.ts";
import type { Device } from "./device.ts";

// deno-fmt-ignore
const OPERAND_NAMES = { FSR0: 0, FSR1: 1, FSR2: 2, FAST: 1, W: 0, A: 0, ACCESS: 0, BANKED: 1 };

/** The text of `p18f4550.inc` and its like. */
export function renderIncludeFile(device: Device): string {
  return [
    `; The registers, bits and configuration masks of the PIC${device.name}.`,
    "  NOLIST",
    `  IFNDEF __${device.name}`,
    `  MESSG "This include file is for the PIC${device.name}, which is not the selected part."`,
    "  ENDIF",
    ...[...equatesOf(device)].map(([name, value]) => `${name} EQU ${hex(value)}`),
    ...[..."ABCDE"].map((port) => `#define DDR${port} TRIS${port}`),
    "  __MAXRAM 0xFFF",
    ...device.unimplementedRam.map(({ start, end }) => `  __BADRAM ${hex(start)}-${hex(end - 1)}`),
    "  LIST\n",
  ].join("\n");
}

function equatesOf(device: Device): Map<string, number> {
  const equates = new Map(Object.entries(OPERAND_NAMES));
  for (const { equate, address, fields } of device.registers.values()) {
    if (equate === undefined) continue;
    if (!/^DDR[A-E]$/.test(equate)) equates.set(equate, address);
    for (const field of fields) {
      if (field.equate !== undefined) equates.set(field.equate, field.shift);
    }
  }
  for (const { name, address } of device.configuration) equates.set(`_${name}`, address);
  for (const [name, mask] of configurationMasks(device.configuration)) equates.set(name, mask);
  for (const [name, value] of device.olderConstants) equates.set(name, value);
  equates.set("_DEVID1", 0x3FFFFE).set("_DEVID2", 0x3FFFFF);
  const ids = device.regions.find(({ start }) => start === ID_LOCATIONS_START);
  for (let index = 0; ids !== undefined && index < lengthOf(ids); index++) {
    equates.set(`_IDLOC${index}`, ids.start + index);
  }
  return equates;
}
