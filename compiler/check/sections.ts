/** The current section of each kind, and which section a definition goes to. */

import { hexDigits } from "../../base/hex_digits.ts";
import type { Location } from "../../base/source.ts";
import type { SectionKind } from "../../target/object.ts";
import type { SectionChoice } from "../ir/ir.ts";
import type { CompileOptions } from "../options.ts";
import type { SectionDirective } from "../parse/syntax.ts";
import type { Reporter } from "../reporter.ts";
import type { ObjectEntity } from "./tree.ts";
import { FAR, NEAR } from "./types.ts";

/** What a resumed section must agree on, and the number of the complaint if it does not. */
const ATTRIBUTES = [["kind", 1054], ["overlay", 1052], ["access", 1055]] as const;

export class Sections {
  /** From `#pragma tmpdata`. */
  tmpSection?: string;
  private readonly current = new Map<SectionKind, SectionChoice>();
  private readonly known = new Map<string, SectionChoice>();

  constructor(
    private readonly objectName: string,
    private readonly options: CompileOptions,
    private readonly reporter: Reporter,
  ) {}

  select(directive: SectionDirective, address: number | undefined, location: Location): void {
    const { sectionKind: kind, name, access, overlay } = directive;
    if (name === undefined) {
      if (access) this.current.set(kind, this.unnamed(kind, true));
      else this.current.delete(kind);
      return;
    }
    const section: SectionChoice = { name, kind, access, overlay, named: true };
    if (address !== undefined) section.address = address;
    const earlier = this.known.get(name);
    if (earlier) {
      const clash = ATTRIBUTES.find(([attribute]) => earlier[attribute] !== section[attribute]);
      if (clash) {
        const text = `section '${name}' differs in '${clash[0]}' from its first pragma`;
        return this.reporter.report(clash[1], location, text);
      }
      if (address !== undefined && address !== earlier.address) {
        const text = `only the first pragma for section '${name}' may give its address`;
        this.reporter.report(1050, location, text);
      }
    } else {
      this.known.set(name, section);
    }
    this.current.set(kind, earlier ?? section);
  }

  /** The current section for code or `rom` data. */
  program(kind: "code" | "romdata"): SectionChoice {
    return this.current.get(kind) ?? this.unnamed(kind, false);
  }

  /** The section for an object in RAM. A `detached` one goes there whatever the pragmas say. */
  data(kind: "udata" | "idata", object: ObjectEntity, detached = false): SectionChoice {
    const { type: { qualifiers }, name, location } = object;
    const section = detached ? undefined : this.current.get(kind);
    if (!section) {
      const near = qualifiers & NEAR || this.options.nearData && !(qualifiers & FAR);
      return this.unnamed(kind, Boolean(near) && !this.options.extended);
    }
    if (section.access && !(qualifiers & NEAR) && !this.options.nearData) {
      const text = `'${name}' is in access section '${section.name}' but is not declared near`;
      this.reporter.report(2001, location, text);
    } else if (!section.access && qualifiers & NEAR) {
      const text = `'${name}' is declared near, but '${section.name}' is not an access section`;
      this.reporter.tolerate(
        1303,
        location,
        text,
        `write '#pragma ${kind} access ${section.name}'`,
      );
    }
    return section;
  }

  isChosen(kind: SectionKind): boolean {
    return this.current.has(kind);
  }

  get stringTable(): SectionChoice {
    return this.implicit(".stringtable", "romdata", false);
  }

  configuration(address: number): SectionChoice {
    const name = `.config_${hexDigits(address)}_${this.objectName}`;
    return { name, kind: "romdata", address, access: false, overlay: false, named: true };
  }

  /** A default section. Objects on the other side of the access bank from `-Oa` get their own. */
  private unnamed(kind: SectionKind, access: boolean): SectionChoice {
    const inRam = kind === "udata" || kind === "idata";
    const usual = inRam && this.options.nearData && !this.options.extended;
    const variant = access === usual ? "" : access ? "_near" : "_far";
    return this.implicit(`.${kind}${variant}_${this.objectName}`, kind, access);
  }

  private implicit(name: string, kind: SectionKind, access: boolean): SectionChoice {
    if (!this.known.has(name)) {
      this.known.set(name, { name, kind, access, overlay: false, named: false });
    }
    return this.known.get(name)!;
  }
}
