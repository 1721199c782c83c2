/** Joins the objects' sections by name into the groups that are placed as one. */

import { type Diagnostics, InputError } from "../base/diagnostics.ts";
import { groupBy } from "../base/group_by.ts";
import { hex } from "../base/hex_digits.ts";
import { type Location, locationIn } from "../base/source.ts";
import { lineAt, type ObjectFile, type Section, type SectionHeader } from "../target/object.ts";

/** One object's share of a group. */
export interface Part {
  readonly object: ObjectFile;
  readonly section: Section;
  readonly group: Group;
  readonly offset: number;
}

/** A section of the linked program. `address` is set only if the source fixed it. */
export interface Group extends SectionHeader {
  size: number;
  readonly parts: Part[];
}

type Member = Pick<Part, "object" | "section">;

/** The compiler's temporaries. Interrupt handlers save them whether or not anything uses them. */
export const SCRATCH_SECTIONS: readonly string[] = [".tmpdata", "MATH_DATA"];

/** Placement takes the square of this. The largest real programs have a few hundred. */
const MAX_SECTIONS = 5000;

export function joinSections(objects: readonly ObjectFile[], diagnostics: Diagnostics): Group[] {
  const members = objects.flatMap((object) =>
    object.sections.map((section) => ({ object, section }))
  );
  const groups = [...groupBy(members, ({ section }) => section.name).values()].flatMap(
    splitByAddress,
  );
  if (groups.length > MAX_SECTIONS) {
    throw new InputError(`the program has more than the limit of ${MAX_SECTIONS} sections`, {
      location: locationIn(groups[MAX_SECTIONS][0].object.name),
    });
  }
  return groups.map((named) => join(named, diagnostics));
}

/** The source line that the byte at `offset` came from, or else its object. */
export function locate({ object, section }: Member, offset = 0): Location {
  const entry = lineAt(section, offset);
  return entry ? locationIn(entry.path, entry.line) : locationIn(object.name);
}

/** Assemblers give their symbols no types. */
export function isCompiled({ symbols }: ObjectFile): boolean {
  return symbols.some(({ type, function: info }) => type ?? info);
}

/** Absolute sections that only share a name stay apart. Relocatable ones follow the first of them. */
function splitByAddress(members: Member[]): Member[][] {
  const absolute = members.filter(({ section }) => section.address !== undefined);
  const relocatable = members.filter(({ section }) => section.address === undefined);
  if (absolute.length === 0 || absolute[0].section.overlay) return [[...absolute, ...relocatable]];
  return absolute.map((member, index) => index === 0 ? [member, ...relocatable] : [member]);
}

function join(members: readonly Member[], diagnostics: Diagnostics): Group {
  // Compilers emit empty sections freely, so those have no say in the attributes.
  const model = members.find(({ section }) => section.size > 0) ?? members[0];
  const { name, kind, access, overlay } = model.section;
  const { address } = members[0].section;
  const group: Group = { name, kind, access, overlay, address, size: 0, parts: [] };
  for (const member of members) {
    const { section } = member;
    const sameAddress = section.address === undefined || section.address === address;
    const agrees = section.kind === kind && section.access === access &&
      section.overlay === overlay;
    if (section.size > 0 && !(agrees && sameAddress)) {
      const other = agrees ? members[0] : model;
      diagnostics.error(`section '${name}' is ${describe(member)} but ${describe(other)}`, {
        location: locate(member),
        hint: "give both the same kind and attributes, or different names",
      });
    }
    const offset = overlay ? 0 : group.size + (kind === "code" ? group.size % 2 : 0);
    group.parts.push({ ...member, group, offset });
    if (section.size > 0) group.size = Math.max(group.size, offset + section.size);
  }
  return group;
}

function describe({ object, section: { kind, access, overlay, address } }: Member): string {
  const place = address === undefined ? "" : ` at ${hex(address)}`;
  return `${kind}${access ? " access" : ""}${overlay ? " overlay" : ""}${place} in ${object.name}`;
}
