/** Structures and unions. They have no padding, and a bit-field's unit is one byte. */

import type { Location } from "../../base/source.ts";
import type * as Syntax from "../parse/syntax.ts";
import type { Checker } from "./checker.ts";
import { sameLayout } from "./compatibility.ts";
import { checkSize, declaredType } from "./declarators.ts";
import { checkInteger } from "./expressions.ts";
import { specifiedType } from "./specifiers.ts";
import {
  type IntegerType,
  integerType,
  INVALID,
  isBool,
  isComplete,
  type Member,
  PLACEMENT,
  qualified,
  type RecordLayout,
  type RecordType,
  sizeOf,
  spell,
  type Type,
  withQualifiers,
} from "./types.ts";

export function recordType(c: Checker, syntax: Syntax.RecordSpecifier, alone: boolean): Type {
  const { kind, tag, members, location } = syntax;
  const earlier = tag === undefined
    ? undefined
    : members || alone
    ? c.scope.tags.get(tag)
    : c.lookUpTag(tag);
  if (earlier && (earlier.kind !== "record" || earlier.record.kind !== kind)) {
    c.report(1176, location, `'${tag}' is already the tag of '${spell(earlier)}'`);
    return INVALID;
  }
  const isRedefinition = members && earlier &&
    (earlier.record.complete || c.openRecords.has(earlier));
  const type = earlier && !isRedefinition ? earlier : newRecord(kind, tag);
  if (tag !== undefined && type !== earlier) c.scope.tags.set(tag, type);
  if (!members) return type;

  c.openRecords.add(type);
  const layout = new Layout(c, type.record);
  for (const member of members) layout.declare(member);
  layout.finish(location);
  c.openRecords.delete(type);
  if (!isRedefinition) return type;
  c.report(2907, location, `'${spell(type)}' is defined again`);
  if (!sameLayout(earlier.record, type.record)) return type;
  c.scope.tags.set(tag!, earlier);
  return earlier;
}

function newRecord(kind: RecordLayout["kind"], tag: string | undefined): RecordType {
  const record = { kind, tag, complete: false, size: 0, fields: [], members: new Map() };
  return { kind: "record", qualifiers: 0, record };
}

class Layout {
  /** Where the next member may start, in bits. */
  private next = 0;

  constructor(private readonly c: Checker, private readonly record: RecordLayout) {}

  declare({ specifiers, declarators }: Syntax.MemberDeclaration): void {
    const { c } = this;
    const base = specifiedType(c, specifiers);
    for (const word of specifiers.storage) {
      c.report(2072, specifiers.location, `'${word}' is ignored on a member`);
    }
    if (declarators.length === 0) this.addAnonymous(base, specifiers.location);
    for (const { declarator, width } of declarators) {
      const declared = declaredType(c, base, declarator);
      // A member lies wherever the whole does.
      const type = withQualifiers(declared, declared.qualifiers & ~PLACEMENT);
      if (width) this.addBitField(declarator, type, width);
      else this.addMember(declarator, type);
    }
  }

  finish(location: Location): void {
    this.record.size = checkSize(this.c, this.record.size, location) ? this.record.size || 1 : 1;
    this.record.complete = true;
  }

  /** Reserves bits from a multiple of `alignment`, and says where they start. */
  private allocate(bits: number, alignment: number): number {
    const start = Math.ceil(this.next / alignment) * alignment;
    if (this.record.kind === "struct") this.next = start + bits;
    this.record.size = Math.max(this.record.size, Math.ceil((start + bits) / 8));
    return start;
  }

  private addAnonymous(type: Type, location: Location): void {
    if (type.kind !== "record" || !type.record.complete || this.c.dialect.iso && type.record.tag) {
      return this.c.tolerate(1169, location, "a member with no name is left out");
    }
    const offset = this.allocate(sizeOf(type) * 8, 8) / 8;
    this.record.fields.push({ type, offset });
    for (const member of type.record.members.values()) {
      const { name, bits } = member;
      const lent = qualified(member.type, type.qualifiers & ~PLACEMENT);
      if (this.record.members.has(name!)) {
        this.c.tolerate(1513, location, `member '${name}' is declared again; the first one counts`);
      } else {
        this.record.members.set(name!, { name, type: lent, offset: offset + member.offset, bits });
      }
    }
  }

  private addMember({ name, location }: Syntax.Declarator, declared: Type): void {
    let type = declared;
    if (!isComplete(type) && type.kind !== "array") {
      const code = type.kind === "function" ? 1156 : type.kind === "void" ? 1178 : 1165;
      this.c.report(code, location, `member '${name}' cannot have type '${spell(type)}'`);
      type = INVALID;
    }
    this.add({ name, type, offset: this.allocate(sizeOf(type) * 8, 8) / 8 }, location);
  }

  private addBitField(declarator: Syntax.Declarator, type: Type, syntax: Syntax.Expression): void {
    const { c } = this;
    const { name, location } = declarator;
    const width = checkInteger(c, syntax, "a bit-field's width") ?? 1;
    const limit = c.dialect.iso ? sizeOf(type) * 8 : 8;
    if (type.kind !== "integer") {
      if (type.kind !== "invalid") c.report(1170, location, "a bit-field must be an integer");
      if (name) this.addMember(declarator, INVALID);
    } else if (width > limit || width < (name ? 1 : 0)) {
      c.report(1171, location, `a bit-field has 1 to ${limit} bits, not ${width}`);
      if (name) this.addMember(declarator, INVALID);
    } else {
      // Only --iso allows more than 8 bits. Such a field may span the bytes of one `long`.
      const fits = width > 0 && this.next % 8 + width <= (width > 8 ? 32 : 8);
      const start = this.allocate(width, fits ? 1 : 8);
      if (!name) return;
      const signed = type.enumeration ? type.enumeration.hasNegative : type.signed;
      const bits = { shift: start % 8, width, signed };
      this.add(
        { name, type: bitFieldType(type, width, signed), offset: start >> 3, bits },
        location,
      );
    }
  }

  private add(member: Member, location: Location): void {
    const { members, fields } = this.record;
    if (members.has(member.name!)) {
      this.c.report(1513, location, `member '${member.name}' is declared twice`);
    }
    members.set(member.name!, member);
    fields.push(member);
  }
}

/** A bit-field's value is as wide as its unit, or else as ISO C's promotions make it. */
function bitFieldType(declared: IntegerType, width: number, signed: boolean): Type {
  if (isBool(declared) || width > 16) return declared;
  const type = width <= 8 ? integerType(1, signed) : integerType(2, signed || width < 16);
  return qualified(type, declared.qualifiers);
}
