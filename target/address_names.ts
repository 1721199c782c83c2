/** Names for addresses, from a part's registers and a program's symbols. */

import { CORE_REGISTERS } from "./core_registers.ts";
import { sizeOfType } from "./debug_info.ts";
import type { Device, Register } from "./devices/device.ts";
import type { AddressNames } from "./disassemble.ts";
import { isProgramSection, type ObjectSymbol, type Section } from "./object.ts";

const DATA_SPACE_SIZE = 0x1000;
const PREFERENCE = { external: 0, static: 1, label: 2 } as const;

/** Relocatable symbols have no address, except those in `section`, which is taken to lie at 0. */
export function addressNames(
  device: Device | undefined,
  symbols: readonly ObjectSymbol[] = [],
  section?: Section,
): Required<AddressNames> {
  const registers = registersByAddress(device);
  const data = new Map<number, string>([
    ...[...registers].map(([address, { name }]) => [address, name] as const),
    ...Object.entries(CORE_REGISTERS).map(([name, address]) => [address, name] as const),
  ]);
  const program = new Map<number, string>();
  for (const symbol of symbols.toSorted((a, b) => PREFERENCE[a.binding] - PREFERENCE[b.binding])) {
    const { name, section: home, value, type } = symbol;
    if (typeof home === "string" || home.address === undefined && home !== section) continue;
    const start = (home.address ?? 0) + value;
    if (isProgramSection(home)) {
      if (!program.has(start)) program.set(start, name);
    } else if (start >= 0 && !data.has(start)) {
      const end = Math.min(start + Math.max(1, type ? sizeOfType(type) : 0), DATA_SPACE_SIZE);
      for (let at = start; at < end && !data.has(at); at++) {
        data.set(at, withOffset(name, at - start));
      }
    }
  }
  return {
    program: (address) => program.get(address),
    data: (address) => data.get(address),
    bit: (address, bit) =>
      registers.get(address)?.fields.find(({ shift, width }) => shift === bit && width === 1)?.name,
  };
}

/** The one-byte register at each address, under the first of its names. */
export function registersByAddress(device: Device | undefined): Map<number, Register> {
  const registers = new Map<number, Register>();
  for (const register of device?.registers.values() ?? []) {
    if (register.size === 1 && !registers.has(register.address)) {
      registers.set(register.address, register);
    }
  }
  return registers;
}

export function withOffset(name: string, offset: number): string {
  return offset === 0 ? name : `${name}${offset > 0 ? "+" : ""}${offset}`;
}
