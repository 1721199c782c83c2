/** The contents of program memory, configuration, ID locations and EEPROM: what a .hex holds. */

import { InputError } from "../base/diagnostics.ts";
import { locationIn } from "../base/source.ts";
import { findSetting } from "./devices/configuration.ts";
import type { Device } from "./devices/device.ts";
import { isProgramSection, type ObjectFile } from "./object.ts";

export interface Segment {
  address: number;
  data: Uint8Array;
}

/** Segments in address order, none overlapping. */
export type Image = readonly Segment[];

/** A linked program's image, with one segment for each section. */
export function imageOf(program: ObjectFile): Image {
  if (!program.linked) {
    throw new InputError("this is an object file, not a linked program", {
      location: locationIn(program.name),
      hint: "link it first",
    });
  }
  const sections = program.sections.filter(isProgramSection).sort((a, b) =>
    a.address! - b.address!
  );
  const image: Segment[] = [];
  let end = 0;
  for (const { address, data } of sections) {
    // Where overlay sections coincide, the first gives the bytes.
    const start = Math.max(address!, end);
    const rest = data.subarray(start - address!);
    if (rest.length === 0) continue;
    image.push({ address: start, data: rest });
    end = start + rest.length;
  }
  return image;
}

/** Whether the image's configuration turns XINST on; unknown if it leaves that byte out. */
export function selectsExtendedSet(image: Image, device: Device): boolean | undefined {
  const found = findSetting(device, "XINST");
  const contents = found && byteAt(image, found.byte.address);
  return contents === undefined ? undefined : (contents & found!.setting.mask) !== 0;
}

export function byteAt(image: Image, address: number): number | undefined {
  return image.map((segment) => segment.data[address - segment.address])
    .find((value) => value !== undefined);
}

/** The same bytes, with segments that touch made one. */
export function joinSegments(image: Image): Image {
  const runs: { address: number; end: number; chunks: Uint8Array[] }[] = [];
  for (const { address, data } of image) {
    if (runs.at(-1)?.end !== address) runs.push({ address, end: address, chunks: [] });
    runs.at(-1)!.chunks.push(data);
    runs.at(-1)!.end += data.length;
  }
  return runs.map(({ address, chunks }) => ({ address, data: concatenate(chunks) }));
}

export function concatenate(chunks: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(chunks.reduce((size, chunk) => size + chunk.length, 0));
  let at = 0;
  for (const chunk of chunks) {
    whole.set(chunk, at);
    at += chunk.length;
  }
  return whole;
}
