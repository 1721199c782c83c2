/** Checks that the objects, the part and the configuration agree on processor and instruction set. */

import type { Diagnostics } from "../base/diagnostics.ts";
import { hex } from "../base/hex_digits.ts";
import { locationIn } from "../base/source.ts";
import { deviceNameOfProcessor } from "../target/devices/database.ts";
import type { Device } from "../target/devices/device.ts";
import { imageOf, selectsExtendedSet } from "../target/image.ts";
import type { ObjectFile } from "../target/object.ts";

export type Target = Pick<ObjectFile, "processor" | "extended">;

/** The processor and mode of the program. */
export function agreeOnTarget(
  objects: readonly ObjectFile[],
  device: Device | undefined,
  diagnostics: Diagnostics,
): Target {
  const specific = objects.find(({ processor }) => processor !== undefined);
  const processor = device?.processor ?? specific?.processor;
  // An object with only data suits either mode.
  const withCode = objects.filter(({ sections }) =>
    sections.some(({ kind, size }) => kind === "code" && size > 0)
  );
  const { extended } = withCode[0] ?? objects[0] ?? { extended: false };
  const complain = (object: ObjectFile | undefined, text: string, hint: string): void => {
    if (object) diagnostics.error(text, { location: locationIn(object.name), hint });
  };
  const stranger = objects.find((object) => (object.processor ?? processor) !== processor);
  if (stranger) {
    const wanted = `${device ? "the program" : specific!.name} is for ${partName(processor!)}`;
    const text = `this object is for ${partName(stranger.processor!)}, but ${wanted}`;
    complain(stranger, text, "build every file for the same part");
  }
  complain(
    withCode.find((object) => object.extended !== extended),
    `this object is for ${modeName(!extended)}, but ${withCode[0]?.name} is for ${
      modeName(extended)
    }`,
    "build every file with --extended, or none",
  );
  complain(
    objects.find(({ linked }) => linked),
    "this is a linked program, not an object",
    "give the objects that it was made from",
  );
  return processor === undefined ? { extended } : { processor, extended };
}

/** Only a warning, since MPLINK says nothing and a bootloader's configuration may be the real one. */
export function checkInstructionSet(
  program: ObjectFile,
  device: Device,
  diagnostics: Diagnostics,
): void {
  if (selectsExtendedSet(imageOf(program), device) !== !program.extended) return;
  const [is, should] = program.extended ? ["OFF", "ON"] : ["ON", "OFF"];
  diagnostics.warning(
    `the configuration has XINST = ${is}, but the code is for ${modeName(program.extended)} ` +
      "and will not run correctly",
    { hint: `use '#pragma config XINST = ${should}', or build for the other mode` },
  );
}

function partName(processor: number): string {
  const name = deviceNameOfProcessor(processor);
  return name ? `the PIC${name}` : `processor ${hex(processor)}`;
}

function modeName(extended: boolean): string {
  return extended ? "extended mode" : "non-extended mode";
}
