/** The addresses that a part's C header leaves to the linker. */

import type { ObjectFile, ObjectSymbol } from "../object.ts";
import type { Device } from "./device.ts";

/**
 * An absolute symbol for every register and for its `bits` twin. It has no sections: the linker
 * takes from it only the names that nothing else defines.
 */
export function registerObject(device: Device): ObjectFile {
  const symbols: ObjectSymbol[] = [];
  for (const { name, address: value } of device.registers.values()) {
    symbols.push(
      { name, section: "absolute", value, binding: "external" },
      { name: `${name}bits`, section: "absolute", value, binding: "external" },
    );
  }
  return {
    name: `p${device.name.toLowerCase()}.o`,
    processor: device.processor,
    extended: false,
    linked: false,
    sections: [],
    symbols,
  };
}
