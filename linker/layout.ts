/** Where each section and symbol of the objects ends up. */

import type { ObjectSymbol, Section } from "../target/object.ts";
import type { Group, Part } from "./groups.ts";

export class Layout {
  /** The groups that have been placed. */
  readonly addresses = new Map<Group, number>();
  private readonly parts = new Map<Section, Part>();

  constructor(readonly groups: readonly Group[]) {
    for (const group of groups) for (const part of group.parts) this.parts.set(part.section, part);
  }

  partOfSection(section: Section): Part {
    return this.parts.get(section)!;
  }

  partOf({ section }: ObjectSymbol): Part | undefined {
    return typeof section === "string" ? undefined : this.parts.get(section);
  }

  addressOfGroup(group: Group): number {
    return this.addresses.get(group)!;
  }

  addressOfPart({ group, offset }: Part): number {
    return this.addressOfGroup(group) + offset;
  }

  addressOf(symbol: ObjectSymbol): number {
    const part = this.partOf(symbol);
    return (part ? this.addressOfPart(part) : 0) + symbol.value;
  }
}
