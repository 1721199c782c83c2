/**
 * Initialisers, flattened to values at offsets.
 *
 * A stack of frames says which part of the object comes next. Left-out braces push frames as the
 * items call for them, and a designator builds the stack afresh.
 */

import type { Location } from "../../base/source.ts";
import type * as Syntax from "../parse/syntax.ts";
import { type Checker, isInvalid } from "./checker.ts";
import { interchangeable } from "./compatibility.ts";
import { coerce, INITIALIZATION } from "./conversions.ts";
import { checkSize } from "./declarators.ts";
import { checkInteger, checkValue, findMember } from "./expressions.ts";
import { stringLiteralBytes } from "./literals.ts";
import type { Expression, InitialPart } from "./tree.ts";
import {
  arrayOf,
  type ArrayType,
  INVALID,
  isAggregate,
  type Member,
  type RecordType,
  sizeOf,
  spell,
  type Type,
} from "./types.ts";

export interface InitialValue {
  /** With its length, if it is an array that had none. */
  readonly type: Type;
  /** More than the type's size if a trailing array member has been filled. */
  readonly size: number;
  readonly parts: InitialPart[];
}

interface Frame {
  readonly type: ArrayType | RecordType;
  readonly offset: number;
  /** The element or field that is being filled. */
  index: number;
}

export function checkInitializer(c: Checker, type: Type, syntax: Syntax.Initializer): InitialValue {
  const flattener = new Flattener(c);
  flattener.whole({ type, offset: 0 }, syntax);
  const { extent } = flattener;
  const parts = [...flattener.parts.values()];
  if (!checkSize(c, extent, syntax.location)) return { type: INVALID, size: 0, parts: [] };
  const complete = type.kind === "array" && type.length === undefined
    ? arrayOf(type.element, Math.ceil(extent / (sizeOf(type.element) || 1)))
    : type;
  return { type: complete, size: Math.max(extent, sizeOf(complete)), parts };
}

function isCharacterArray(type: Type): type is ArrayType {
  return type.kind === "array" && type.element.kind === "integer" && type.element.size === 1;
}

function isExhausted({ type, index }: Frame): boolean {
  return index >= (type.kind === "array" ? type.length ?? Infinity : type.record.fields.length);
}

function currentPart({ type, offset, index }: Frame): Member {
  if (type.kind === "array") {
    return { type: type.element, offset: offset + index * sizeOf(type.element) };
  }
  const field = type.record.fields[index];
  return { type: field.type, offset: offset + field.offset, bits: field.bits };
}

function advance(frame: Frame): void {
  const isUnion = frame.type.kind === "record" && frame.type.record.kind === "union";
  frame.index = isUnion ? Infinity : frame.index + 1;
}

class Flattener {
  /** By the bit at which each starts. */
  readonly parts = new Map<number, InitialPart>();
  /** The end of the last byte that has been mentioned. */
  extent = 0;
  /** The end of the last scalar or string that has a value. */
  private filled = 0;
  /** The strings that are still one part each. */
  private readonly wholeStrings: { offset: number; bytes: Uint8Array }[] = [];

  constructor(private readonly c: Checker) {}

  whole(target: Member, syntax: Syntax.Initializer): void {
    if (syntax.kind === "list") return this.braced(target, syntax);
    const { type } = target;
    const { location } = syntax;
    if (syntax.kind === "string" && isCharacterArray(type)) return this.string(target, syntax);
    const value = checkValue(this.c, syntax);
    if (!isAggregate(type) || isInvalid(value) || value.type.kind === "record") {
      return this.store(target, value);
    }
    if (syntax.kind === "string" && type.kind === "array" && type.element.kind === "integer") {
      return this.c.report(1216, location, `a string cannot fill '${spell(type)}'`);
    }
    this.c.tolerate(1213, location, `the value for '${spell(type)}' should be in braces`);
    this.unbraced([{ type, offset: 0, index: 0 }], syntax, value);
  }

  private braced(target: Member, list: Syntax.InitializerList): void {
    const { type, offset } = target;
    const { items, location } = list;
    if (items.length === 0 && !this.c.dialect.iso) {
      return this.c.report(1221, location, "a list of values cannot be empty", "write {0}");
    }
    if (type.kind === "invalid") return;
    this.mention(target);
    const [first, second] = items;
    const isString = first?.value.kind === "string" && first.designators.length === 0;
    if (!isAggregate(type) || isString && isCharacterArray(type)) {
      if (first) this.whole(target, first.value);
      if (second) this.tooMany(type, second.value.location);
      return;
    }
    const stack: Frame[] = [{ type, offset, index: 0 }];
    for (const { designators, value } of items) {
      if (designators.length > 0 && !this.designate(stack, designators, value.location)) return;
      while (stack.length > 1 && isExhausted(stack.at(-1)!)) {
        stack.pop();
        advance(stack.at(-1)!);
      }
      const top = stack.at(-1)!;
      if (isExhausted(top)) return this.tooMany(type, value.location);
      if (value.kind === "list") this.braced(currentPart(top), value);
      else this.unbraced(stack, value, checkValue(this.c, value));
      advance(stack.at(-1)!);
    }
  }

  /** Descends to the first part that the value can fill. */
  private unbraced(stack: Frame[], syntax: Syntax.Expression, value: Expression): void {
    for (let frame = stack.at(-1)!; !isExhausted(frame); frame = stack.at(-1)!) {
      const target = currentPart(frame);
      const { type, offset } = target;
      if (syntax.kind === "string" && isCharacterArray(type)) return this.string(target, syntax);
      if (!isAggregate(type) || interchangeable(type, value.type)) return this.store(target, value);
      stack.push({ type, offset, index: 0 });
    }
  }

  private designate(stack: Frame[], path: Syntax.Designator[], location: Location): boolean {
    stack.length = 1;
    return path.every((designator, depth) => {
      if (depth > 0) {
        const { type, offset } = currentPart(stack.at(-1)!);
        if (!isAggregate(type)) return this.misdesignated(type, location);
        stack.push({ type, offset, index: 0 });
      }
      const frame = stack.at(-1)!;
      const { type } = frame;
      if ("member" in designator) {
        if (type.kind !== "record") return this.misdesignated(type, location);
        const { text: name, location: at } = designator.member;
        return findMember(this.c, type, name, at) !== undefined && this.enterMember(stack, name);
      }
      const index = checkInteger(this.c, designator.index, "an element's index");
      if (index === undefined) return false;
      frame.index = index;
      return type.kind === "array" && index >= 0 && !isExhausted(frame) ||
        this.misdesignated(type, location);
    });
  }

  /** Moves to a member that is known to exist, through any anonymous records that hold it. */
  private enterMember(stack: Frame[], name: string): true {
    const frame = stack.at(-1)!;
    const { fields } = (frame.type as RecordType).record;
    frame.index = fields.findIndex((field) =>
      field.name ? field.name === name : (field.type as RecordType).record.members.has(name)
    );
    if (fields[frame.index].name) return true;
    const { type, offset } = currentPart(frame);
    stack.push({ type: type as RecordType, offset, index: 0 });
    return this.enterMember(stack, name);
  }

  private misdesignated(type: Type, location: Location): false {
    this.c.report(1218, location, `'${spell(type)}' has no such part`);
    return false;
  }

  private tooMany(type: Type, location: Location): void {
    this.c.report(1218, location, `there are too many values for '${spell(type)}'`);
  }

  private string(target: Member, syntax: Syntax.Expression & { kind: "string" }): void {
    const { location, pieces } = syntax;
    const { offset } = target;
    const all = stringLiteralBytes(this.c, pieces, location);
    const { length = all.length } = target.type as ArrayType;
    if (all.length - 1 > length) {
      const text = `the string has ${all.length - 1} characters, and only ${length} fit`;
      this.c.tolerate(1218, location, text);
    } else if (all.length > length) {
      this.c.report(2073, location, "the array has no room for the string's terminator");
    }
    this.mention(target);
    this.extent = Math.max(this.extent, offset + length);
    this.filled = Math.max(this.filled, offset + length);
    const part = { offset, bytes: all.subarray(0, length) };
    this.parts.set(offset * 8, part);
    this.wholeStrings.push(part);
  }

  /** Makes each character a part, so that a designator can replace one and leave the rest. */
  private splitStrings(): void {
    for (const { offset, bytes } of this.wholeStrings.splice(0)) {
      bytes.forEach((byte, index) => {
        const at = offset + index;
        this.parts.set(at * 8, { offset: at, bytes: Uint8Array.of(byte) });
      });
    }
  }

  private store(target: Member, given: Expression): void {
    const { type, offset, bits } = target;
    const value = coerce(this.c, given, type, INITIALIZATION);
    this.mention(target);
    this.parts.set(offset * 8 + (bits?.shift ?? 0), { offset, value, bits });
  }

  /** Notes that a part is being given a value, and drops whatever it was given before. */
  private mention({ type, offset, bits }: Member): void {
    const end = offset + (bits ? Math.ceil((bits.shift + bits.width) / 8) : sizeOf(type));
    if (offset < this.filled) this.splitStrings();
    if (!bits && this.parts.size > 0 && offset < this.filled) {
      for (let bit = offset * 8; bit < Math.min(end, this.filled) * 8; bit++) {
        this.parts.delete(bit);
      }
    }
    if (!isAggregate(type)) this.filled = Math.max(this.filled, end);
    this.extent = Math.max(this.extent, end);
  }
}
