/** Finds a part by name or number, and loads its family's data on first use. */

import { InputError } from "../../base/diagnostics.ts";
import type { Location } from "../../base/source.ts";
import { nearestName } from "../../base/suggest.ts";
import { FAMILIES } from "./data/index.ts";
import type { Device } from "./device.ts";
import { parseFamily } from "./parse_family.ts";

const loaded = new Map<string, Promise<Device>>();

function familyOf(name: string): typeof FAMILIES[number] | undefined {
  return FAMILIES.find((family) => Object.hasOwn(family.processors, name));
}

function withoutPrefix(spelling: string): string {
  return spelling.trim().toUpperCase().replace(/^(PIC|P)/, "");
}

/** The database's name for `PIC18F4550`, `p18f4550` and the like, if it has the part. */
export function findDeviceName(spelling: string): string | undefined {
  const name = withoutPrefix(spelling);
  // A low-voltage part has an entry only where it differs from the ordinary one.
  return [name, name.replace(/^18L/, "18")].find((candidate) => familyOf(candidate) !== undefined);
}

/** Takes any spelling of the name. `location` is where the user gave it. */
export async function loadDevice(spelling: string, location?: Location): Promise<Device> {
  const name = findDeviceName(spelling);
  if (name === undefined) {
    const nearest = nearestName(withoutPrefix(spelling), deviceNames());
    const guess = nearest === undefined ? "" : `did you mean '${nearest}'? `;
    const hint = `${guess}'pic18 devices' lists the parts`;
    throw new InputError(`unknown part '${spelling}'`, { hint, location });
  }
  if (!loaded.has(name)) {
    const { load, processors } = familyOf(name)!;
    loaded.set(name, load().then((file) => parseFamily(file.default, name, processors[name])));
  }
  return await loaded.get(name)!;
}

export function deviceNames(): string[] {
  return FAMILIES.flatMap((family) => Object.keys(family.processors)).sort();
}

/** The part that has this number in COFF files. */
export function deviceNameOfProcessor(processor: number): string | undefined {
  return FAMILIES.flatMap((family) => Object.entries(family.processors))
    .find(([, number]) => number === processor)?.[0];
}
