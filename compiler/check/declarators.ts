/** Declarators: pointers, arrays and functions built on a base type. */

import { isBuiltIn, type Location } from "../../base/source.ts";
import { PROGRAM_MEMORY_END } from "../../target/memory_map.ts";
import type * as Syntax from "../parse/syntax.ts";
import { type Checker, newObject } from "./checker.ts";
import { checkInteger } from "./expressions.ts";
import { specifiedType, storageClass, withQualifierWords } from "./specifiers.ts";
import {
  arrayOf,
  FAR,
  INVALID,
  isComplete,
  NEAR,
  type ParameterType,
  PLACEMENT,
  RAM,
  ROM,
  sizeOf,
  spell,
  type Type,
  unqualified,
  withQualifiers,
} from "./types.ts";

const MAX_OBJECT_SIZE = PROGRAM_MEMORY_END;
/** Typedefs can build a type of any size. These bound the work of everything that walks one. */
const MAX_TYPE_DEPTH = 500;
const MAX_TYPE_PARTS = 10_000;

export function typeNameType(c: Checker, { specifiers, declarator }: Syntax.TypeName): Type {
  for (const word of specifiers.storage) {
    c.report(2072, specifiers.location, `'${word}' is ignored in a type name`);
  }
  return declaredType(c, specifiedType(c, specifiers), declarator);
}

export function declaredType(c: Checker, base: Type, declarator: Syntax.Declarator): Type {
  const { derivations, location } = declarator;
  let type = base;
  for (const derivation of derivations) {
    if (derivation.kind === "function") type = functionReturning(c, type, derivation, location);
    else if (type.kind === "invalid") continue;
    else if (derivation.kind === "array") type = checkedArray(c, type, derivation.length, location);
    else {
      type = withQualifierWords(
        c,
        checkedPointer(c, type, location),
        derivation.qualifiers,
        location,
      );
    }
  }
  if (derivations.length === 0 || partsLeft(type, 0, MAX_TYPE_PARTS) >= 0) return type;
  const limits = `${MAX_TYPE_DEPTH} levels and ${MAX_TYPE_PARTS} parts`;
  c.report(1000, location, `this type is nested too deeply: the limit is ${limits}`);
  return INVALID;
}

/** What remains of `budget` after each part of a type takes one. Negative if past a limit. */
function partsLeft(type: Type, depth: number, budget: number): number {
  if (budget < 0 || depth > MAX_TYPE_DEPTH) return -1;
  if (type.kind === "pointer") return partsLeft(type.target, depth + 1, budget - 1);
  if (type.kind === "array") return partsLeft(type.element, depth + 1, budget - 1);
  if (type.kind !== "function") return budget - 1;
  return (type.parameters ?? []).reduce(
    (left, parameter) => partsLeft(parameter.type, depth + 1, left),
    partsLeft(type.result, depth + 1, budget - 1),
  );
}

export function checkSize(c: Checker, size: number, location: Location): boolean {
  if (size <= MAX_OBJECT_SIZE) return true;
  c.report(1000, location, `this takes ${size} bytes: the limit is ${MAX_OBJECT_SIZE}`);
  return false;
}

function checkedPointer(c: Checker, target: Type, location: Location): Type {
  if (
    target.kind === "function" && target.parameters?.some(({ storage }) => storage === "static")
  ) {
    c.report(
      1175,
      location,
      "a function with a static parameter cannot be called through a pointer",
    );
  }
  return c.dialect.pointerTo(target);
}

function checkedArray(
  c: Checker,
  element: Type,
  lengthSyntax: Syntax.Expression | undefined,
  location: Location,
): Type {
  if (!isComplete(element)) {
    const code = element.kind === "void" ? 1177 : element.kind === "function" ? 1100 : 1165;
    c.report(code, location, `there can be no array of '${spell(element)}'`);
    return INVALID;
  }
  if (!lengthSyntax) return arrayOf(element, undefined);
  const length = c.dialect.promoting(() => checkInteger(c, lengthSyntax, "an array's length"));
  if (length === undefined) return INVALID;
  if (length < (c.dialect.iso ? 0 : 1)) {
    c.report(1516, location, `an array's length must be positive, and this is ${length}`);
    return INVALID;
  }
  return checkSize(c, length * sizeOf(element), location) ? arrayOf(element, length) : INVALID;
}

function functionReturning(
  c: Checker,
  given: Type,
  { parameters: list, variadic }: Syntax.FunctionDerivation,
  location: Location,
): Type {
  let result = unqualified(given);
  if (result.kind === "array" || result.kind === "function") {
    c.report(1100, location, `a function cannot return '${spell(result)}'`);
    result = INVALID;
  }
  if (given.qualifiers & RAM) c.report(1163, location, "a function cannot lie in 'ram'");
  const parameters = list && c.inScope(undefined, () => {
    const parameters = list.map((syntax) => parameterType(c, syntax));
    const isEmpty = list.length === 1 && parameters[0].type.kind === "void" &&
      !list[0].declarator.name;
    c.lastPrototypeScope = c.scope;
    return isEmpty ? [] : parameters.map((parameter, index) => {
      if (parameter.type.kind !== "void") return parameter;
      c.report(1178, list[index].declarator.location, "a parameter cannot be 'void'");
      return { type: INVALID };
    });
  });
  // `far` and `near` before a function's name place the function, not its result.
  return {
    kind: "function",
    qualifiers: given.qualifiers & (NEAR | FAR),
    result,
    parameters,
    variadic,
  };
}

export function parameterType(
  c: Checker,
  { specifiers, declarator }: Syntax.TypeName,
): ParameterType {
  const { name, location } = declarator;
  const type = adjustedParameter(
    c,
    declaredType(c, specifiedType(c, specifiers), declarator),
    location,
  );
  if (name) c.scope.names.set(name, newObject(name, type, location, "auto"));
  return { type, storage: parameterStorage(c, storageClass(c, specifiers), location) };
}

function adjustedParameter(c: Checker, type: Type, location: Location): Type {
  if (type.kind === "array") return c.dialect.pointerTo(type.element);
  if (type.kind === "function") return c.dialect.pointerTo(type);
  if (type.qualifiers & ROM) c.report(1173, location, "a parameter cannot lie in 'rom'");
  return withQualifiers(type, type.qualifiers & ~PLACEMENT);
}

function parameterStorage(
  c: Checker,
  word: string | undefined,
  location: Location,
): ParameterType["storage"] {
  if (word === "extern") c.report(1509, location, "a parameter cannot be 'extern'");
  if (word === "typedef") c.report(2072, location, "'typedef' is ignored on a parameter");
  // The library is built with stack parameters, whatever -sc option the program has.
  if (isBuiltIn(location.file)) return "auto";
  if (word !== "static" && word !== "overlay") return word === "auto" ? word : undefined;
  if (c.options.extended) {
    c.report(2101, location, `a '${word}' parameter is 'auto' in extended mode`);
    return "auto";
  }
  if (word === "overlay") c.report(2071, location, "an 'overlay' parameter is taken as 'static'");
  return "static";
}
