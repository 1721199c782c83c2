/** Objects as operands: naming them, finding their parts, and reading them. */

import type { Location } from "../../base/source.ts";
import { type Checker, invalid, newObject } from "./checker.ts";
import { convert } from "./conversions.ts";
import { binaryNode, constantOf } from "./fold.ts";
import type { Address, Entity, Expression, InitialPart, ObjectEntity, Place } from "./tree.ts";
import {
  integerType,
  type Member,
  qualified,
  sizeOf,
  spell,
  type Type,
  unqualified,
  VOID,
  wrap,
} from "./types.ts";

export function addressOf(c: Checker, entity: Entity, location: Location): Address {
  return { kind: "address", type: c.dialect.pointerTo(entity.type), location, entity, offset: 0 };
}

export function placeOf(c: Checker, entity: Entity, location: Location): Place {
  return { kind: "place", type: entity.type, location, address: addressOf(c, entity, location) };
}

/** The place of an unnamed local that gets its value on the spot. */
export function initializedPlace(
  c: Checker,
  object: ObjectEntity,
  parts: readonly InitialPart[],
): Place {
  const { location } = object;
  const last = addressOf(c, object, location);
  const effects: Expression[] = [{ kind: "initialize", type: VOID, location, object, parts }];
  const address: Expression = { kind: "sequence", type: last.type, location, effects, last };
  return { kind: "place", type: object.type, location, address };
}

export function memberOf(c: Checker, record: Expression, member: Member, at: Location): Place {
  const whole = record.kind === "place" ? record : {
    ...initializedPlace(c, newObject("", record.type, at, "auto"), [{ offset: 0, value: record }]),
    temporary: true,
  };
  return {
    kind: "place",
    type: qualified(member.type, whole.type.qualifiers),
    location: at,
    address: displaced(whole.address, member.offset),
    bits: member.bits,
    temporary: whole.temporary,
  };
}

/** A pointer plus a constant number of bytes, which joins a known address if there is one. */
export function displaced(pointer: Expression, bytes: number): Expression {
  if (bytes === 0) return pointer;
  if (pointer.kind === "address") {
    // A 16-bit count is signed, but a table in program memory may be longer than 32 KB.
    const offset = pointer.offset + bytes;
    const wraps = offset < 0 && offset + 0x10000 <= sizeOf(pointer.entity.type) &&
      sizeOf(pointer.type) === 2;
    return { ...pointer, offset: wraps ? offset + 0x10000 : offset };
  }
  const { type, location } = pointer;
  const stepType = integerType(sizeOf(type), true);
  if (pointer.kind === "binary" && pointer.op === "offset") {
    const { left, right } = pointer;
    if (left.kind === "address") return { ...pointer, left: displaced(left, bytes) };
    if (right.kind === "constant") {
      return {
        ...pointer,
        right: constantOf(wrap(right.value + bytes, stepType), stepType, location),
      };
    }
  }
  const step = constantOf(wrap(bytes, stepType), stepType, location);
  return binaryNode("offset", pointer, step, type, location);
}

/** The value of an operand: arrays and functions become pointers, and other places are read. */
export function valueOf(c: Checker, operand: Expression): Expression {
  if (operand.kind !== "place") return operand;
  const { type, location, address } = operand;
  switch (type.kind) {
    case "array":
      return pointerAt(c, address, type.element);
    case "function":
      return pointerAt(c, address, type);
    case "invalid":
      return invalid(location);
    case "record":
      if (type.record.complete) break;
      return c.fail(1165, location, `'${spell(type)}' has not been defined, so has no value`);
  }
  return { kind: "load", type: unqualified(type), location, place: operand };
}

export function pointerAt(c: Checker, address: Expression, target: Type): Expression {
  return convert(address, c.dialect.pointerTo(target));
}
