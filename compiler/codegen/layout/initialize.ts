/** Start-up code made for one program's data, in place of the library's walk over a table. */

import { groupBy } from "../../../base/group_by.ts";
import { FSR1, FSR2 } from "../../../target/instructions.ts";
import type { CodeOptions } from "../../options.ts";
import { type Byte, CORE, TABLE_POINTER } from "../machine/files.ts";
import { Op, withEffects } from "../machine/ops.ts";
import type { Routine } from "../machine/routine.ts";
import { INITIALIZER } from "../plan/names.ts";
import { ADDRESS_PARTS, type Symbols } from "../plan/symbols.ts";
import { Emitter } from "../select/emitter.ts";
import { append, type DataSection, newSection } from "./data_sections.ts";

const IMAGE = "__pic18_initial_data";
const ZERO_LOOP_WORDS = 6;
const COPY_LOOP_WORDS = 8;
const TABLE_SETUP_WORDS = 4;

/** A stretch of initialised RAM. */
interface Run {
  readonly address: number;
  readonly bytes: Byte[];
  readonly section: DataSection;
}

/** Turns the `idata` sections into `udata`, and returns the code and image that fill them. */
export function tailorInitializer(
  sections: readonly DataSection[],
  symbols: Symbols,
  options: CodeOptions,
  isFar: boolean,
): { routine: Routine; image?: DataSection } {
  const out = new Emitter();
  const runs = sections.filter(({ kind }) => kind === "idata").map((section) =>
    runOf(section, symbols)
  );
  const isZero = ({ bytes }: Run): boolean => bytes.every((byte) => byte === 0);
  const storeWords = ({ bytes }: Run): number =>
    bytes.length + new Set(bytes.filter((byte) => byte !== 0 && byte !== 0xFF)).size + 1;
  const copyGain = (run: Run): number =>
    isZero(run) ? 0 : storeWords(run) - COPY_LOOP_WORDS - run.bytes.length / 2;
  const worthCopying = runs.filter((run) => copyGain(run) > 0);
  const copied = worthCopying.reduce((sum, run) => sum + copyGain(run), 0) > TABLE_SETUP_WORDS
    ? worthCopying
    : [];

  const image = newSection(".initial_data", "romdata");
  append(image, IMAGE, 0);
  if (copied.length > 0) {
    out.moveAll(
      TABLE_POINTER.slice(0, isFar ? 3 : 2),
      ADDRESS_PARTS.map((part) => ({ symbol: IMAGE, offset: 0, part })),
    );
  }
  for (const run of runs) {
    const { address, bytes, section } = run;
    if (copied.includes(run)) {
      const base = image.size;
      for (const { variable, offset, size, name } of section.members) {
        const hidden = { sourceName: undefined, type: undefined, linkage: "internal" } as const;
        const copy = variable && { ...variable, ...hidden, name: `${name}_i` };
        append(image, `${name}_i`, size, copy, base + offset);
      }
      fill(out, address, bytes.length, () => {
        out.emit(new Op("TBLRD*+"));
        out.move(CORE.POSTINC0, CORE.TABLAT);
      });
    } else if (isZero(run) && bytes.length > ZERO_LOOP_WORDS) {
      fill(out, address, bytes.length, () => out.move(CORE.POSTINC0, 0));
    } else {
      // Equal bytes are stored together, from one load of W.
      const byValue = groupBy(bytes.keys(), (index) => bytes[index]);
      for (const index of [...byValue.values()].flat()) {
        out.move(symbols.fileAt(address + index), bytes[index]);
      }
    }
    section.kind = "udata";
  }
  if (copied.length > 0 && isFar) out.move(CORE.TBLPTRU, 0);
  out.emit(withEffects(new Op("RETURN"), { reads: FSR1 | FSR2 | CORE.TBLPTRU.resource }));
  const routine = {
    name: INITIALIZER,
    blocks: out.blocks,
    options,
    fixedFlow: false,
    stackBytes: 0,
  };
  return { routine, image: copied.length > 0 ? image : undefined };
}

function runOf(section: DataSection, symbols: Symbols): Run {
  const bytes: Byte[] = Array.from({ length: section.size }, () => 0);
  for (const { variable, offset } of section.members) {
    variable?.initial?.bytes.forEach((byte, index) => bytes[offset + index] = byte);
    for (const { value, offset: at } of variable?.initial?.addresses ?? []) {
      symbols.addressBytes(value.name, value.offset, value.width / 8).forEach((byte, index) =>
        bytes[offset + at + index] = byte
      );
    }
  }
  return { address: section.address!, bytes, section };
}

/** Runs `body` for each byte from `address` on. Allocation is over, so core registers count. */
function fill(out: Emitter, address: number, size: number, body: () => void): void {
  out.literal("LFSR", address, 0);
  out.repeat(size, body, [CORE.WREG, CORE.PRODL]);
}
