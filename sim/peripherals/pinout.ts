/** Which pin carries which function. The database names most; the rest are where they usually are. */

import type { Device } from "../../target/devices/device.ts";
import { fieldPlaces } from "./board.ts";

// deno-fmt-ignore
const USUAL_PINS: Readonly<Record<string, string>> = {
  INT0: "RB0", INT1: "RB1", INT2: "RB2", INT3: "RB3", T0CKI: "RA4", T13CKI: "RC0",
  CCP1: "RC2", CCP2: "RC1", CCP3: "RG0", CCP4: "RG3", CCP5: "RG4", ECCP1: "RD4",
  AN0: "RA0", AN1: "RA1", AN2: "RA2", AN3: "RA3", AN4: "RA5", AN5: "RE0", AN6: "RE1", AN7: "RE2",
  AN8: "RB2", AN9: "RB3", AN10: "RB1", AN11: "RB4", AN12: "RB0",
};

export const PORT_LETTERS = [..."ABCDEFGHJKL"];

/** The names, such as `RC2`, of the pins that the database gives this function. */
function namedPins(device: Device, name: string): string[] {
  return fieldPlaces(device, name).flatMap(({ address, shift }) => {
    const letter = PORT_LETTERS.find((letter) =>
      device.registers.get(`PORT${letter}`)?.address === address
    );
    return letter ? [`R${letter}${shift}`] : [];
  });
}

const pinouts = new WeakMap<Device, Map<string, string | undefined>>();

/** The pin of a function, which may go by several names. */
export function pinOf(device: Device, ...names: string[]): string | undefined {
  let pinout = pinouts.get(device);
  if (!pinout) pinouts.set(device, pinout = new Map());
  const key = names.join();
  if (!pinout.has(key)) {
    const named = names.flatMap((name) => namedPins(device, name));
    const usual = names.map((name) => USUAL_PINS[name]).find(Boolean);
    const remapped = device.registers.has("PPSCON") && !/^(AN|INT0)/.test(key);
    pinout.set(
      key,
      named.find((pin) => pin === usual) ?? named[0] ?? (remapped ? undefined : usual),
    );
  }
  return pinout.get(key);
}

/** The pin of CCP2 or CCP3 where a configuration setting has moved it. */
export function movedCcpPin(
  device: Device,
  unit: string,
  setting: string | undefined,
): string | undefined {
  if (setting === undefined || ["ON", "DEFAULT", "PORTC"].includes(setting)) return undefined;
  const [, letter, bit] = /^(?:PORT|R)([A-E])(\d)$/.exec(setting) ?? [];
  if (letter) return `R${letter}${bit}`;
  return unit === "CCP2" ? device.registers.has("PORTF") ? "RE7" : "RB3" : undefined;
}
