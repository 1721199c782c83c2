/** The sections that a pass fills. Absolute assembly uses them too: each `org` opens one. */

import { hexDigits } from "../base/hex_digits.ts";
import type { LineEntry, RelocationType, SectionHeader } from "../target/object.ts";
import type { Line } from "./lines.ts";
import { Code, FatalFault, Fault, LIMITS } from "./messages.ts";
import type { Place } from "./value.ts";

export interface PendingRelocation {
  readonly offset: number;
  readonly type: RelocationType;
  readonly base: Place;
  readonly addend: number;
}

export class OutputSection {
  /** Where the next byte goes. Each reopening of an overlay starts again at 0. */
  offset = 0;
  size = 0;
  /** False while it holds only reserved space. */
  filled = false;
  readonly bytes: number[] = [];
  readonly relocations: PendingRelocation[] = [];
  readonly lines: LineEntry[] = [];

  constructor(readonly header: SectionHeader, readonly opened: Line, readonly packed = false) {}

  get inProgramMemory(): boolean {
    return this.header.kind === "code" || this.header.kind === "romdata";
  }

  /** Whether each statement's data is padded to whole words, which holds in EEPROM too. */
  get wordAligned(): boolean {
    return this.inProgramMemory && !this.packed;
  }

  /** The address if the section has one, else the offset. */
  get position(): number {
    return (this.header.address ?? 0) + this.offset;
  }

  /** Names the current position. */
  place(name = `_${this.header.name}_${hexDigits(this.offset, 4)}`): Place {
    const address = this.header.address === undefined ? undefined : this.position;
    return { name, section: this.header.name, offset: this.offset, address };
  }
}

export class Output {
  readonly sections = new Map<string, OutputSection>();
  current?: OutputSection;
  private origins = 0;
  private total = 0;

  open(header: SectionHeader, line: Line, packed = false): OutputSection {
    const old = this.sections.get(header.name);
    if (!old) {
      if (this.sections.size === LIMITS.sections) {
        throw new FatalFault(
          Code.TooLarge,
          `this is past the limit of ${LIMITS.sections} sections`,
        );
      }
      this.current = new OutputSection(header, line, packed);
      this.sections.set(header.name, this.current);
      return this.current;
    }
    this.current = old;
    const moved = header.address !== undefined && header.address !== old.header.address;
    const alike = packed === old.packed && header.access === old.header.access &&
      header.overlay === old.header.overlay && header.kind === old.header.kind;
    if (moved || !alike) {
      throw new Fault(
        moved && header.overlay ? Code.OverlayMoved : Code.SectionReopened,
        `section '${header.name}' already has another ${moved ? "address" : "type"}`,
        header.name,
        () => `it was opened at ${old.opened.file.path}:${old.opened.number}`,
      );
    }
    if (header.overlay) old.offset = 0;
    return old;
  }

  /** Opens an absolute code section, named as MPASM names them. */
  openAt(address: number, line: Line, packed = false): OutputSection {
    const name = `.org_${this.origins++}`;
    return this.open({ name, kind: "code", address, access: false, overlay: false }, line, packed);
  }

  append(section: OutputSection, bytes: readonly number[], line: Line): void {
    this.count(bytes.length);
    const last = section.lines.at(-1);
    if (section.inProgramMemory && (last?.line !== line.number || last.path !== line.file.path)) {
      section.lines.push({ offset: section.offset, path: line.file.path, line: line.number });
    }
    for (const byte of bytes) section.bytes.push(byte & 0xFF);
    section.size = section.offset += bytes.length;
    section.filled = true;
  }

  reserve(section: OutputSection, count: number, filler: number): void {
    this.count(count);
    if (section.header.kind !== "udata") {
      for (let index = 0; index < count; index++) section.bytes.push(filler);
    }
    section.offset += count;
    section.size = Math.max(section.size, section.offset);
  }

  private count(bytes: number): void {
    this.total += bytes;
    if (this.total <= LIMITS.outputBytes) return;
    const text = `the output is larger than the limit of ${LIMITS.outputBytes} bytes`;
    throw new FatalFault(Code.TooLarge, text);
  }
}
