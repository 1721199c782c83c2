/** Definitions of objects: their storage, their section and their first value. */

import { InputError } from "../../base/diagnostics.ts";
import type { Location } from "../../base/source.ts";
import type { SectionChoice } from "../ir/ir.ts";
import type * as Syntax from "../parse/syntax.ts";
import { type Checker, newObject } from "./checker.ts";
import type { Declared } from "./declarations.ts";
import { checkInitializer, type InitialValue } from "./initializers.ts";
import { initializedPlace, placeOf } from "./places.ts";
import { staticImage } from "./static_image.ts";
import type { Expression, ObjectEntity, Statement, StaticImage } from "./tree.ts";
import {
  arrayOf,
  FAR,
  INVALID,
  isComplete,
  NEAR,
  ROM,
  sizeOf,
  spaceOf,
  spell,
  type Type,
  VOID,
  withQualifiers,
} from "./types.ts";

/** What a pointer to data memory can span. */
const MAX_RAM_OBJECT_SIZE = 0xFFFF;
/** Of all the initial values in one file. */
const MAX_DATA_SIZE = 0x800000;

export function declareLocal(c: Checker, declared: Declared, out: Statement[]): void {
  const { name, location, initializer } = declared;
  const storage = localStorage(c, declared);
  const object = newObject(name, localType(c, declared), location, storage);
  object.owner = c.function!.entity.name;
  object.scope = c.scope.lines;
  if (c.scope.names.has(name)) c.report(1505, location, `'${name}' is defined twice in one block`);
  c.scope.names.set(name, object);
  if (declared.storage === "static" || object.type.qualifiers & ROM) {
    return defineStatic(c, object, initializer, location);
  }
  if (!requireSize(c, object, initializer !== undefined)) return;
  if (initializer) {
    const { type, parts } = checkInitializer(c, object.type, initializer);
    object.type = type;
    const expression: Expression = { kind: "initialize", type: VOID, location, object, parts };
    out.push({ kind: "evaluate", location, expression });
  }
  if (storage === "static") giveFixedAddress(c, object);
  else c.function!.body.locals.push(object);
}

function localStorage(c: Checker, { storage, type, location }: Declared): ObjectEntity["storage"] {
  if (storage === "static" || storage === "auto") return storage;
  if (storage !== "overlay") return type.qualifiers & ROM ? "static" : c.dialect.localStorage;
  if (type.qualifiers & NEAR) c.report(1507, location, "an 'overlay' local cannot be 'near'");
  if (!c.options.extended) return storage;
  c.report(2100, location, "an 'overlay' local is 'auto' in extended mode");
  return "auto";
}

function localType(c: Checker, { name, type, storage, location }: Declared): Type {
  if ((storage ?? c.dialect.localStorage) === "static") return type;
  if (type.qualifiers & ROM) {
    c.report(1174, location, `local '${name}' lies in 'rom', so must be static or extern`);
    return INVALID;
  }
  if (type.qualifiers & NEAR && storage !== "overlay") {
    c.report(2102, location, `'near' is ignored on automatic variable '${name}'`);
  }
  return withQualifiers(type, type.qualifiers & ~(NEAR | FAR));
}

/** Makes a local or parameter static. It is still initialised each time that it is reached. */
export function giveFixedAddress(c: Checker, object: ObjectEntity): void {
  const section = c.sections.data("udata", object, true);
  object.storage = "static";
  object.definition = { section, size: sizeOf(object.type), near: section.access };
  c.objects.add(object);
}

/** Reports an object that cannot exist. An initialiser may yet give an array its length. */
export function requireSize(c: Checker, object: ObjectEntity, initialized: boolean): boolean {
  const { name, type, location } = object;
  const size = sizeOf(type);
  if (!isComplete(type) && !(type.kind === "array" && initialized)) {
    const text = `'${name}' has type '${spell(type)}', whose size is not known`;
    c.report(type.kind === "void" ? 1178 : 1165, location, text);
  } else if (spaceOf(type) === "ram" && size > MAX_RAM_OBJECT_SIZE) {
    const text = `'${name}' takes ${size} bytes of RAM: the limit is ${MAX_RAM_OBJECT_SIZE}`;
    c.report(1000, location, text);
  } else {
    return true;
  }
  object.type = INVALID;
  return false;
}

export function defineStatic(
  c: Checker,
  object: ObjectEntity,
  initializer: Syntax.Initializer | undefined,
  location: Location,
): void {
  if (initializer) {
    if (c.initialized.has(object)) {
      c.report(1505, location, `'${object.name}' is given a value twice`);
    }
    c.initialized.add(object);
    object.location = location;
    if (!requireSize(c, object, true)) return;
    defineWithValue(c, object, checkInitializer(c, object.type, initializer));
  } else if (!c.objects.has(object)) {
    object.location = location;
    defineTentatively(c, object);
  }
}

function defineWithValue(c: Checker, object: ObjectEntity, value: InitialValue): void {
  object.type = value.type;
  const size = value.size || 1;
  const { image, rest } = staticImage(value.parts, size);
  const [dynamic] = rest;
  if (dynamic && dynamic.value.type.kind !== "invalid") {
    const text = "the first value of a static object must be a constant or a fixed address";
    c.report(1214, dynamic.value.location, text);
  }
  // The definition that has a value is the one whose position counts.
  c.objects.delete(object);
  c.objects.add(object);
  place(c, object, sectionFor(c, object, "idata"), size, image);
}

/** A later declaration may still complete the type or give a value. */
function defineTentatively(c: Checker, object: ObjectEntity): void {
  // ISO C's zeros are initial data, except where a pragma has asked for a section without any.
  const zeroed = c.dialect.iso && !c.sections.isChosen("udata");
  const section = sectionFor(c, object, zeroed ? "idata" : "udata");
  c.objects.add(object);
  const finish = (): void => {
    if (c.initialized.has(object)) return;
    const { name, type, location } = object;
    if (type.kind === "array" && type.length === undefined) {
      c.tolerate(1165, location, `array '${name}' has no length, so is given one element`);
      object.type = arrayOf(type.element, 1);
    }
    if (!requireSize(c, object, false)) return;
    const size = sizeOf(object.type) || 1;
    place(c, object, section, size, zeroed ? staticImage([], size).image : undefined);
  };
  if (c.function) finish();
  else c.deferred.push(finish);
}

function sectionFor(c: Checker, object: ObjectEntity, kind: "udata" | "idata"): SectionChoice {
  return spaceOf(object.type) === "rom"
    ? c.sections.program("romdata")
    : c.sections.data(kind, object);
}

function place(
  c: Checker,
  object: ObjectEntity,
  section: SectionChoice,
  size: number,
  image: StaticImage | undefined,
): void {
  const near = section.kind === "romdata"
    ? !c.dialect.isFar(object.type) && (section.address ?? 0) < 0x10000
    : section.access;
  object.definition = { section, size, image, near };
  c.dataSize += image ? size : 0;
  if (c.dataSize <= MAX_DATA_SIZE) return;
  const text = `this file has too much initial data: the limit is ${MAX_DATA_SIZE} bytes`;
  throw new InputError(text, { code: 1000, location: object.location });
}

export function compoundLiteral(c: Checker, type: Type, list: Syntax.InitializerList): Expression {
  const isAutomatic = c.function && spaceOf(type) === "ram";
  const object = newObject("", type, list.location, isAutomatic ? "auto" : "static");
  requireSize(c, object, true);
  const value = checkInitializer(c, object.type, list);
  object.type = value.type;
  if (isAutomatic) return initializedPlace(c, object, value.parts);
  defineWithValue(c, object, value);
  return placeOf(c, object, list.location);
}
